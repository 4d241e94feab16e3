import type * as z from "zod";
import { HIDDEN, hideSecrets, quote } from "./faults.js";

type Issue = z.core.$ZodIssue;
type Path = readonly PropertyKey[];

const MAX_NAME_LENGTH = 80;
const MISPLACED = "cannot be set here. Move it to the top level of the config.";

/** An issue whose message is all that follows the key's name, such as "has no name." The value is not quoted. */
export const sentence = (message: string) => ({ code: "custom", message, params: { isSentence: true } }) as const;

export interface Wording {
  /** The name to call a top-level key by. */
  nameOf(key: string): string;
  /** Whether values under a top-level key must not be quoted. */
  isSecret(key: string): boolean;
  isTopLevel(key: string): boolean;
}

/** One line for each of zod's issues: the key, the value where it is safe to show, and the fix. */
export function describeIssues(issues: readonly Issue[], wording: Wording, parent: Path = []): string[] {
  return issues.flatMap((issue) => {
    const path = [...parent, ...issue.path];
    const line = (at: Path, text: string): string => `${spellPath(at, wording)} ${text}`;

    if (issue.code === "unrecognized_keys") {
      const isMisplaced = (key: string): boolean =>
        "isUnexplained" in issue && issue.isUnexplained === true && wording.isTopLevel(key);
      return issue.keys.map((key) => line([...path, key], isMisplaced(key) ? MISPLACED : issue.message));
    }
    if (issue.code === "custom" && issue.params?.isSentence) return line(path, issue.message);
    if (issue.code === "invalid_key") {
      const name = /^[\w -]+$/.test(String(path.at(-1))) ? String(path.at(-1)) : HIDDEN;
      return describeIssues(issue.issues, wording, path.with(-1, name));
    }
    // Of a union's alternatives, the one that the user meant is the one whose type the value has.
    const meant = issue.code === "invalid_union" && issue.errors.find((errors) => !errors.some(isWrongType));
    if (meant) return describeIssues(meant, wording, path);

    // Text where an object belongs is often a secret in the wrong place.
    const wantsObject = issue.code === "invalid_type" && ["object", "record"].includes(issue.expected);
    const problem =
      wantsObject || wording.isSecret(String(path[0])) ? "is not valid" : `cannot be ${quote(issue.input)}`;
    // The quoted value says which item of a list is meant, also where the list was one text.
    return line(typeof path.at(-1) === "number" ? path.slice(0, -1) : path, `${problem}. ${issue.message}`);
  });
}

const isWrongType = ({ code, path }: Issue): boolean =>
  path.length === 0 && (code === "invalid_type" || code === "invalid_value");

function spellPath([key, ...rest]: Path, { nameOf }: Wording): string {
  const safe = (name: PropertyKey): string => hideSecrets(String(name)).slice(0, MAX_NAME_LENGTH);
  const parts = rest.map((part) => (typeof part === "number" ? `[${part}]` : `.${safe(part)}`));
  return safe(nameOf(String(key))) + parts.join("");
}
