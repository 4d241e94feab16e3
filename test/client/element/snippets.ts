import { readFileSync } from "node:fs";

/** The first block of code in this language in the embedding guide, so that tests run what readers copy. */
export function snippet(language: string) {
  return readFileSync("docs/embedding.md", "utf8").split(`\`\`\`${language}\n`)[1].split("```")[0];
}
