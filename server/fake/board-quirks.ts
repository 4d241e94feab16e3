/** Ways in which a real project may differ from what GitHub documents. Set them on `board.quirks` at any time. */
export interface BoardQuirks {
  /**
   * What a value's `updatedAt` gives in place of its last change: its first setting, a day before the item was made,
   * or a year from now.
   */
  valueTimes?: "frozen" | "before-item" | "future";
  /** Saving a value that the item already holds counts as an edit. */
  equalValueCounts?: boolean;
  /** Changes of status leave no event while this is set. */
  noStatusEvents?: boolean;
  /** Timeline events have a null `project`. */
  eventsLackProject?: boolean;
  /** Edits leave the project's `updatedAt` alone while this is set. */
  projectMissesEdits?: boolean;
  /** Likewise the item's. */
  itemMissesEdits?: boolean;
  /** The project's `updatedAt` shows an edit only after this long. */
  updatedAtLagMs?: number;
  /** The list and its `totalCount` show additions and removals only after this long. `nodes(ids:)` knows at once. */
  listLagMs?: number;
  /** Ids of items that the list leaves out, though `nodes(ids:)` finds them. */
  unlisted?: readonly string[];
  /** Items that the token may not see are left out, even of `totalCount`. By default they are REDACTED. */
  omitsHidden?: boolean;
  /** A REDACTED item shows no field values. */
  redactsValues?: boolean;
  /** A page of items that has errors inside a 200. `github.fail` makes the HTTP call itself fail. */
  brokenPage?: BrokenPage;
}

export interface BrokenPage {
  /** From 1, at the page size of the query. */
  readonly page: number;
  /** What comes as null, with an error: the whole project, or each item, its content or its values. */
  readonly lost: "project" | "items" | "content" | "values";
  /** Counts down. Default: every time. */
  times?: number;
}
