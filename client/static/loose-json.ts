import { type ParseError, parse } from "jsonc-parser";
import { BurnlineError } from "../../shared/errors.js";

/** Reads JSON with comments and trailing commas. An error gives its line, never the text, which could hold a secret. */
export function parseLooseJson(text: string): Record<string, unknown> {
  // Many hosts answer for a missing file with the site's front page.
  if (/^\s*(<|$)/.test(text)) return {};
  const errors: ParseError[] = [];
  const keys = parse(text, errors, { allowTrailingComma: true });
  if (!errors[0]) return keys;
  const line = text.slice(0, errors[0].offset).split("\n").length;
  const message = `config.json is not valid JSON at line ${line}. Look there for a missing comma, quote or bracket.`;
  throw new BurnlineError("bad_config", message, { status: 500 });
}
