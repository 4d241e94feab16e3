import type { Line } from "../../../shared/digest/layout.js";
import type { Service } from "./service.js";

/** The stated limit is 28 kB, but bodies of 24 kB have been refused. */
const MAX_BYTES = 20_000;

const openUrl = (url: string): object => ({ type: "Action.OpenUrl", url });

/** A TextRun is plain text, whereas a TextBlock is read as Markdown. */
function block({ kind, link, text }: Line, spacing: "Medium" | "None"): object {
  const inlines = [
    kind === "item" && { text: "• " },
    link && { text: link.text, color: "Accent", selectAction: openUrl(link.url) },
    text && { text: link ? ` ${text}` : text, ...(kind === "heading" && { weight: "Bolder" }) },
  ];
  return {
    type: "RichTextBlock",
    spacing,
    inlines: inlines.flatMap((run) => (run ? { type: "TextRun", ...run } : [])),
  };
}

/** An Adaptive Card, for a Workflows webhook. */
export const teams: Service = {
  name: "Teams",
  format({ title, paragraphs: [first = [], ...rest], link, chartAlt }, { imageUrl }) {
    const paragraphs: (readonly Line[])[] = [[{ kind: "heading", text: title }, ...first], ...rest];
    const content = {
      type: "AdaptiveCard",
      version: "1.4",
      msteams: { width: "Full" },
      body: [
        ...paragraphs.flatMap((lines) => lines.map((line, index) => block(line, index === 0 ? "Medium" : "None"))),
        ...(imageUrl ? [{ type: "Image", url: imageUrl, altText: chartAlt }] : []),
      ],
      actions: link ? [{ ...openUrl(link.url), title: link.text }] : [],
    };
    const body = {
      type: "message",
      attachments: [{ contentType: "application/vnd.microsoft.card.adaptive", content }],
    };
    return Buffer.byteLength(JSON.stringify(body)) <= MAX_BYTES ? body : null;
  },
};
