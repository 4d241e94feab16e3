import { markdownText } from "../sprint/review-markdown.js";
import type { Digest } from "./digest.js";
import { type Layout, type Line, layOut } from "./layout.js";
import { swapMarkup } from "./text.js";

/** The paragraphs and the link in Markdown as chats read it, where each newline breaks the line. */
export function chatMarkdown({ paragraphs, link }: Layout, escapeText = markdownText): string {
  const blocks = [...paragraphs, ...(link ? [[{ kind: "text", link, text: "" } as const]] : [])];
  // A bullet is not a list's dash, as the line after a list would become part of its last item.
  return blocks.map((lines) => lines.map((line) => spellLine(line, "•", escapeText)).join("\n")).join("\n\n");
}

/** A digest as a Markdown document, for a wiki, an issue or a workflow's summary. */
export function digestMarkdown(digest: Digest): string {
  const { title, paragraphs, link } = layOut(digest);
  const lines = paragraphs.flat().map((line, index, all) => {
    const isInList = line.kind === "item" && all[index - 1]?.kind === "item";
    return (isInList ? "\n" : "\n\n") + spellLine(line, "-", markdownText);
  });
  return `## ${markdownText(title)}${lines.join("")}${link ? `\n\n[${link.text}](${link.url})` : ""}\n`;
}

function spellLine({ kind, link, text }: Line, bullet: string, escapeText: (text: string) => string): string {
  // Discord shows a backslash in a link's text as it is.
  const words = [link && `[${swapMarkup(link.text)}](${link.url})`, escapeText(text)].filter(Boolean).join(" ");
  return kind === "heading" ? `**${words}**` : kind === "item" ? `${bullet} ${words}` : words;
}
