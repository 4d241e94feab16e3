import { chatMarkdown } from "../../../shared/digest/markdown.js";
import { swapMarkup } from "../../../shared/digest/text.js";
import { markdownText } from "../../../shared/sprint/review-markdown.js";
import { colorOf, type Service } from "./service.js";

/** Under the 16,383 characters of a post, with room for the other fields. */
const MAX_TEXT_LENGTH = 12_000;

/** Mattermost rewrites Slack's `<!channel>` and `<address|text>` before it reads Markdown, so a backslash cannot stop them. */
const literal = (text: string): string => markdownText(text).replaceAll("\\<", "&lt;");

export const mattermost: Service = {
  name: "Mattermost",
  format(layout, { status, imageUrl }) {
    const text = chatMarkdown(layout, literal);
    if (text.length > MAX_TEXT_LENGTH) return null;
    const attachment = {
      fallback: swapMarkup(`${layout.title}. ${layout.verdict}`),
      title: swapMarkup(layout.title),
      title_link: layout.link?.url,
      text,
      color: colorOf(status),
      image_url: imageUrl,
    };
    return { attachments: [attachment] };
  },
};
