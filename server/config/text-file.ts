import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import { errorCode } from "../base/error-code.js";

const NON_ASCII = /[\x80-\xff]+/g;
const PROBLEMS: Readonly<Record<string, string>> = {
  ENOENT: "There is no such file.",
  ENOTDIR: "There is no such file.",
  EACCES: "This user may not read the file.",
  EISDIR: "That is a folder, not a file.",
};

interface Text {
  readonly text: string;
  /** The encoding had to be guessed, and the result does not look like the guess. */
  readonly isDoubtful?: boolean;
}

/** Decodes what editors save: UTF-8 or UTF-16, with or without a byte-order mark, or else Windows-1252. */
function decode(bytes: Buffer): Text {
  const [first, second] = bytes;
  // Unless it streams, Node 20 reads Windows-1252 as Latin-1, and loses € and curly quotes.
  const as = (encoding: string, part = bytes): string => new TextDecoder(encoding).decode(part, { stream: true });
  // Without a mark, UTF-16 shows in the zero half of the first character, which is ASCII.
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return { text: as("utf-16le") };
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return { text: as("utf-16be") };
  if (isUtf8(bytes)) return { text: as("utf-8") };

  const raw = bytes.toString("latin1");
  const bytesOf = (run: string): Buffer => Buffer.from(run, "latin1");
  const runs = raw.match(NON_ASCII) ?? [];
  const valid = runs.filter((run) => isUtf8(bytesOf(run))).length;
  // Other code pages show as whole words of accented letters.
  const isDoubtful = valid > 0 || runs.some((run) => run.length > 3);
  if (2 * valid <= runs.length && !raw.startsWith("\xef\xbb\xbf")) return { text: as("windows-1252"), isDoubtful };
  // A UTF-8 file that an older editor has added to.
  const readRun = (run: string): string => as(isUtf8(bytesOf(run)) ? "utf-8" : "windows-1252", bytesOf(run));
  return { text: raw.replace(NON_ASCII, readRun), isDoubtful };
}

/** A file's text, or why it cannot be read. The reason leaves out the path, where a secret is easily put by mistake. */
export function readTextFile(path: string): Text | { problem: string } {
  try {
    return decode(readFileSync(path));
  } catch (error) {
    const code = errorCode(error);
    return { problem: PROBLEMS[code] ?? `The file cannot be read (${code}).` };
  }
}
