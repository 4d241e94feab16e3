import { closest, distance } from "fastest-levenshtein";
import { BurnlineError } from "../../shared/errors.js";

export const HIDDEN = "(hidden)";
const MAX_QUOTED_LENGTH = 120;

/** GitHub's token prefixes, an old 40-digit token or the like, and a PEM key. */
export const SECRET_SHAPE = /(?:gh[pousr]_|github_pat_)[\w.-]+|\b[\da-f]{32,}\b|-----BEGIN.*/is;

/** A config that cannot be used. Its message lists every fault, and quotes no secret. */
export class ConfigError extends BurnlineError {
  override readonly name = "ConfigError";

  constructor(readonly faults: readonly string[]) {
    const heading = faults.length === 1 ? "The config has a fault:" : `The config has ${faults.length} faults:`;
    super("bad_config", [heading, ...faults].join("\n  - "), { status: 500 });
  }
}

/** Hides what looks like a secret, which can be pasted anywhere: a token, or a URL's password or parameters. */
export function hideSecrets(text: string): string {
  return text
    .replace(new RegExp(SECRET_SHAPE, "gis"), HIDDEN)
    .replace(/^(\s*[a-z+]+:\/\/)?.+@/is, `$1${HIDDEN}@`)
    .replace(/([?&#][\w-]+=).*/s, `$1${HIDDEN}`);
}

/** A value as a message may show it. An object could hold a secret under any key, so it is only named. */
export function quote(value: unknown): string {
  if (typeof value === "function") return "a function";
  if (Array.isArray(value)) return `[${value.slice(0, 10).map(quote).join(", ")}]`;
  if (typeof value === "object" && value !== null) return "an object";
  if (typeof value !== "string") return String(value);
  const text = hideSecrets(value);
  return JSON.stringify(text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}…` : text);
}

/** `a, b and c`. */
export const listed = (names: readonly string[]): string => new Intl.ListFormat("en-GB").format(names);

const bare = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, "");

/** The name that `typed` most likely misspells, if any is near. */
export function nearest(typed: string, names: readonly string[]): string | undefined {
  const word = bare(typed).slice(0, 100);
  const words = names.map(bare);
  if (word === "" || words.length === 0) return undefined;
  const best = closest(word, words);
  if (distance(word, best) <= Math.min(word.length - 2, Math.max(2, word.length / 3)))
    return names[words.indexOf(best)];
  if (word.length < 4) return undefined;
  return names[words.findIndex((other) => other.includes(word) || (other.length > 3 && word.includes(other)))];
}

export function didYouMean(typed: string, names: readonly string[]): string {
  const name = nearest(typed, names);
  return name ? `Did you mean ${name}? ` : "";
}
