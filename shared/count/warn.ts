import { shortIssueName } from "../issue-key.js";
import type { SnapshotIssue, Warning } from "../snapshot/types.js";
import { plural } from "../words.js";

export const warnIf = (condition: number | boolean, code: string, message: string, fix?: Warning["fix"]): Warning[] =>
  condition ? [{ code, message, ...(fix && { fix }) }] : [];

export const are = (count: number, noun: string): string => `${plural(count, noun)} ${count === 1 ? "is" : "are"}`;

/** "4 issues (#1, #2, #3, …)". */
export function naming(issues: readonly SnapshotIssue[]): string {
  const some = issues.slice(0, 3).map((issue) => shortIssueName(issue));
  return `${plural(issues.length, "issue")} (${some.join(", ")}${issues.length > some.length ? ", …" : ""})`;
}
