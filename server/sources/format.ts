import type { ItemKind, Items } from "../database/rows.js";

/** A tracker's state as the database holds it. */
export interface StateRows {
  /** All that is not an item: the repo's own facts, ETags, and how far reading has come. */
  readonly position: object;
  readonly items: Items;
}

/** How a source's states are stored. Unlike a state's own shape, this is a released format. */
export interface StateFormat<State = unknown> {
  /** What its histories are of, such as `repo`. */
  readonly kind: string;
  /** GitHub's id of what the state is about. Null until that has been read. */
  githubIdOf(state: State): string | null;
  idOf(kind: ItemKind, item: object): string;
  /** An item that has not changed must stay the same object. */
  toRows(state: State): StateRows;
  /** `subject` is today's name, which may differ from the stored one. Without rows, gives a state with nothing read. */
  fromRows(subject: string, rows: StateRows | null): State;
  /** Whether `state` has read further than `other`, or as far and more lately. */
  isAhead(state: State, other: State): boolean;
  /**
   * Joins two states that went separate ways, losing no past. Reading carries on from the position of `ahead`, which
   * is itself the result if `other` adds nothing.
   */
  merge(ahead: State, other: State): State;
}

/** Merges two records' states into the record that is ahead. If they are level, that is `preferred`. */
export function mergeRecords<Held extends { readonly state: unknown }>(
  format: StateFormat,
  preferred: Held,
  other: Held,
): Held {
  const [ahead, behind] = format.isAhead(preferred.state, other.state) ? [preferred, other] : [other, preferred];
  return { ...ahead, state: format.merge(ahead.state, behind.state) };
}
