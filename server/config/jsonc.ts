import { isDeepStrictEqual } from "node:util";
import { getNodeValue, type Node, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import { hideSecrets } from "./faults.js";

const MAX_SYNTAX_FAULTS = 10;
const QUOTES = 'Keys and texts go in straight double quotes ("), and a comment starts with //.';
const BACKSLASH = "A backslash in JSON is written twice: \\\\d, not \\d.";
const UNCLOSED_TEXT = 'A text lacks its closing quote ("), or holds a raw tab or line break.';

const ADVICE: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  InvalidNumberFormat: "This number is malformed.",
  UnexpectedEndOfNumber: "This number is malformed.",
  PropertyNameExpected: "A key in double quotes is missing here.",
  ValueExpected: "A value is missing here, or there is a comma too many.",
  ColonExpected: "A colon is missing after the key.",
  CommaExpected: "A comma is missing before this, or a value needs quotes.",
  CloseBraceExpected: "A closing } is missing.",
  CloseBracketExpected: "A closing ] is missing.",
  EndOfFileExpected: "The config is one object in braces, and this stands outside it.",
  UnexpectedEndOfComment: "A comment lacks its closing */.",
  UnexpectedEndOfString: UNCLOSED_TEXT,
  InvalidCharacter: UNCLOSED_TEXT,
  InvalidUnicode: BACKSLASH,
  InvalidEscapeCharacter: BACKSLASH,
};

/** Advice by what stands at the error, where the parser knows only that it is not JSON. */
const ADVICE_BY_TEXT: readonly (readonly [RegExp, string])[] = [
  [/^(```|~~~)/, "This is a Markdown code fence. Delete the line."],
  [/^[+-]?(NaN|Infinity)\b/, "JSON has no NaN or Infinity. Give a number in digits, or leave the key out."],
  [/^(True|TRUE|False|FALSE|None|NULL|Null|undefined)\b/, "JSON spells its words true, false and null, in lower case."],
  [/^=/, "Put a colon between a key and its value, in place of the =."],
  [/^;\s*(["}\]]|$)/, "Put a comma between values, in place of the semicolon."],
];

/** The parser stops in the middle of 060, 60s or 1,5, and blames what follows. */
const IN_NUMBER = /:\s*-?\d[\d.,]*$/;
const NUMBER = "Write a number in plain digits, with no leading zero, unit or comma. Other values go in double quotes.";
const BRACKETS = "A list that opens with [ closes with ], and an object that opens with { closes with }.";

function adviceAt(text: string, { error, offset }: ParseError): string {
  const [code, rest] = [printParseErrorCode(error), text.slice(offset)];
  if (/^[\w%]/.test(rest) && IN_NUMBER.test(text.slice(0, offset).slice(-100))) return NUMBER;
  if (code === "CommaExpected" && /^[}\]]/.test(rest)) return `This bracket does not match. ${BRACKETS}`;
  return ADVICE_BY_TEXT.find(([pattern]) => pattern.test(rest))?.[1] ?? ADVICE[code] ?? QUOTES;
}

/** A text or a comment, which is left alone, or else a space that JSON does not know, as pasted from a web page. */
const ODD_SPACE = /"(?:\\.|[^"\\\r\n])*"|\/\/.*|\/\*[\s\S]*?\*\/|([^\S\r\n]|[\u200b\u2060])/g;

/** Parses JSON with comments and trailing commas. Faults give a position and never the text, which may be a secret. */
export function parseJsonc(written: string): { keys: unknown; faults: string[] } {
  try {
    return parse(written.replace(ODD_SPACE, (match, space) => (space ? " " : match)));
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return { keys: {}, faults: ["It is nested too deeply to be a config. Check that this is the right file."] };
  }
}

function parse(text: string): ReturnType<typeof parseJsonc> {
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const linesBefore = (offset: number): string[] => text.slice(0, offset).split(/\r\n?|\n/);

  // Only a line's first error is reported, as the others mostly follow from it.
  const faults = new Map<number, string>();
  for (const error of errors) {
    const lines = linesBefore(error.offset);
    const position = `line ${lines.length}, column ${Number(lines.at(-1)?.length) + 1}`;
    if (!faults.has(lines.length)) faults.set(lines.length, `${position} is not valid JSON. ${adviceAt(text, error)}`);
    if (faults.size === MAX_SYNTAX_FAULTS) break;
  }
  if (faults.size > 0) return { keys: {}, faults: [...faults.values()] };
  if (!tree) return { keys: {}, faults: ['It is empty. Write the config in it, such as { "repos": ["owner/name"] }.'] };
  return { keys: getNodeValue(tree), faults: repeatedKeys(tree, (offset) => linesBefore(offset).length) };
}

/** JSON lets the last of two equal keys win silently. */
function repeatedKeys(node: Node, lineAt: (offset: number) => number): string[] {
  const seen = new Map<string, Node>();
  const faults: string[] = [];
  for (const property of node.type === "object" ? (node.children ?? []) : []) {
    const [key, value] = property.children as [Node, Node];
    const earlier = seen.get(key.value);
    if (earlier && !isDeepStrictEqual(getNodeValue(earlier), getNodeValue(value))) {
      const lines = `line ${lineAt(earlier.offset)} and line ${lineAt(value.offset)}`;
      faults.push(`${hideSecrets(key.value)} is given twice, on ${lines}. Keep one.`);
    }
    seen.set(key.value, value);
  }
  return [...faults, ...(node.children ?? []).flatMap((child) => repeatedKeys(child, lineAt))];
}
