import { chatMarkdown } from "../../../shared/digest/markdown.js";
import { clip, swapMarkup } from "../../../shared/digest/text.js";
import { colorOf, type Service } from "./service.js";

/** In code points, each of which Discord may count as two of its 256 characters. */
const MAX_TITLE_LENGTH = 128;
const MAX_DESCRIPTION_LENGTH = 4096;

export const discord: Service = {
  name: "Discord",
  takesUpload: true,
  // Without it, Discord answers 204 even for a message that it then drops.
  query: { wait: "true" },
  format(layout, { status, imageUrl }) {
    const description = chatMarkdown(layout);
    if (description.length > MAX_DESCRIPTION_LENGTH) return null;
    const embed = {
      title: clip(swapMarkup(layout.title), MAX_TITLE_LENGTH),
      url: layout.link?.url,
      description,
      color: Number.parseInt(colorOf(status).slice(1), 16),
      image: imageUrl && { url: imageUrl },
    };
    return { allowed_mentions: { parse: [] }, embeds: [embed] };
  },
};
