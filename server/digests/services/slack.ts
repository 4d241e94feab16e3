import type { Line } from "../../../shared/digest/layout.js";
import { swapEmphasis } from "../../../shared/digest/text.js";
import type { Service } from "./service.js";

const MAX_SECTION_LENGTH = 3000;

const entities = (text: string): string =>
  text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
/** Slack's mrkdwn has escapes for those three characters and no others. */
const literal = (text: string): string => entities(swapEmphasis(text));

function spell({ kind, link, text }: Line): string {
  const words = [link && `<${entities(link.url)}|${literal(link.text)}>`, literal(text)].filter(Boolean).join(" ");
  return kind === "heading" ? `*${words}*` : kind === "item" ? `• ${words}` : words;
}

export const slack: Service = {
  name: "Slack",
  format({ title, verdict, paragraphs: [first = [], ...rest], link, chartAlt }, { imageUrl }) {
    const paragraphs: (readonly Line[])[] = [[{ kind: "heading", text: title }, ...first], ...rest];
    if (link) paragraphs.push([{ kind: "text", link, text: "" }]);
    const texts = paragraphs.map((lines) => lines.map(spell).join("\n"));
    if (texts.some((text) => text.length > MAX_SECTION_LENGTH)) return null;
    return {
      // This is what a notification shows.
      text: literal(`${title}. ${verdict}`),
      unfurl_links: false,
      blocks: [
        // `verbatim` keeps Slack from finding links and mentions by itself.
        ...texts.map((text) => ({ type: "section", text: { type: "mrkdwn", verbatim: true, text } })),
        ...(imageUrl ? [{ type: "image", image_url: imageUrl, alt_text: literal(chartAlt) }] : []),
      ],
    };
  },
};
