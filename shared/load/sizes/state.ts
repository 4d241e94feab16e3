import { type FieldSizes, type IssueSizes, type RepoState, type Size, sameJson } from "../../history/state.js";

/** An organisation has at most this many issue fields. */
export const MAX_FIELDS = 25;

export const isSameField = (a: unknown, b: string): boolean =>
  typeof a === "string" && a.trim().toLowerCase() === b.trim().toLowerCase();

/** What is known of this field. What was read for another is of no use. */
export const sizesOf = ({ sizes }: RepoState, field: string): FieldSizes =>
  sizes?.field === field ? sizes : { field, names: [], issues: {}, lists: {} };

export const presentSize = (known: IssueSizes | undefined): Size => known?.steps.at(-1)?.[1] ?? null;

export const toSize = (value: unknown): Size =>
  typeof value === "string" || Number.isFinite(value) ? (value as Size) : null;

export const withNames = (names: readonly string[], seen: readonly unknown[]): string[] =>
  [...new Set([...names, ...seen.filter((name) => typeof name === "string")])].slice(-2 * MAX_FIELDS);

/** Keeps the same object when nothing is new, which is how a quiet poll is recognised. */
export const withSizes = (state: RepoState, sizes: FieldSizes): RepoState =>
  sizes === state.sizes || sameJson(sizes, state.sizes) ? state : { ...state, sizes };

/** Whether an issue's field events are unread, or may have grown since. */
export function lacksEvents({ issues }: RepoState, sizes: FieldSizes, number: number): boolean {
  const issue = issues[number];
  return !!issue && !issue.goneAt && (sizes.issues[number]?.readAsOf ?? -1) < issue.updatedAt;
}
