import { readFileSync } from "node:fs";

const PROBLEMS: Readonly<Record<string, string>> = {
  ENOENT: "There is no such file.",
  ENOTDIR: "There is no such file.",
  EACCES: "This user may not read the file.",
  EISDIR: "That is a folder, not a file.",
};

/** Decodes what editors save: UTF-8 or UTF-16, with or without a byte-order mark, or else Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes;
  // Without a mark, UTF-16 shows in the zero half of the first character, which is ASCII.
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return new TextDecoder("utf-16le").decode(bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    // Unless it streams, Node 20 and 22 read this encoding as Latin-1, and lose € and curly quotes.
    return new TextDecoder("windows-1252").decode(bytes, { stream: true });
  }
}

/** A file's text, or why it cannot be read. The reason leaves out the path, where a secret is easily put by mistake. */
export function readTextFile(path: string): { text: string } | { problem: string } {
  try {
    return { text: decodeText(readFileSync(path)) };
  } catch (error) {
    const code = (error as NodeJS.ErrnoException).code ?? "";
    return { problem: PROBLEMS[code] ?? `The file cannot be read (${code}).` };
  }
}
