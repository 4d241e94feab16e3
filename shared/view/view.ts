import type { Day } from "../calendar/day.js";

/** The settings that a Report depends on, checked and in one spelling. */
export interface View {
  readonly timeZone: string;
  /** ISO weekday numbers in order; Monday is 1. */
  readonly offDays: readonly number[];
  /** `YYYY-MM-DD`, or two of them joined by `..`. */
  readonly holidays: readonly string[];
  readonly unit: "auto" | "points" | "issues";
  /** A case-blind pattern whose first group is a number or a key of `sizes`; null for the usual spellings. */
  readonly sizeLabel: string | null;
  /** Keys are lower case. */
  readonly sizes: Readonly<Record<string, number>>;
  readonly unsized: number;
  readonly pullRequests: boolean;
  readonly doneLabels: readonly string[];
  readonly dropLabels: readonly string[];
  readonly kind: "auto" | "sprint" | "release";
  readonly ideal: "current" | "planned";
  readonly start: Day | null;
  readonly due: Day | null;
  /** A day, meaning its end, or an ISO instant. */
  readonly asOf: string | null;
  readonly assignee: string | null;
  readonly label: string | null;
  /** `12`, or `owner/repo#12` in lower case. */
  readonly without: readonly string[];
}

/** View keys as people write them: day names, numbers in quotes, comma lists. Missing keys keep their defaults. */
export interface ViewSettings {
  /** An IANA name. Default `"UTC"`. */
  readonly timeZone?: string;
  /** Day names, or ISO numbers (Monday is 1). Default `["sat", "sun"]`. */
  readonly offDays?: readonly (string | number)[] | string;
  /** `"2026-12-25"` or `"2026-12-28..2026-12-31"`. */
  readonly holidays?: readonly string[] | string;
  /** Default `"auto"`: points if at least half the counted issues have a size. */
  readonly unit?: "auto" | "points" | "issues";
  /** A case-blind pattern whose first group is a number or a key of `sizes`. */
  readonly sizeLabel?: string | null;
  /** Points for named sizes. Default XS 1, S 2, M 3, L 5, XL 8, XXL 13. */
  readonly sizes?: Readonly<Record<string, number>> | string;
  /** Points for an issue without a size. Default 0. */
  readonly unsized?: number;
  /** Count pull requests too. Default `false`. */
  readonly pullRequests?: boolean;
  /** Labels that mean done while the issue is still open. */
  readonly doneLabels?: readonly string[] | string;
  /** An issue that is closed while it bears one of these is dropped, not done. */
  readonly dropLabels?: readonly string[] | string;
  /** Default `"auto"`: a sprint if it is due at most 35 days after its start. */
  readonly kind?: "auto" | "sprint" | "release";
  /** `"planned"` starts the ideal line from the work committed on the first day. Default `"current"`. */
  readonly ideal?: "current" | "planned";
  /** A what-if start date. */
  readonly start?: Day | null;
  /** A what-if due date. */
  readonly due?: Day | null;
  /** Report as of a day, meaning its end, or of an instant. */
  readonly asOf?: string | Date | null;
  /** Count only this person's issues; `"(none)"` for unassigned ones. */
  readonly assignee?: string | null;
  /** Count only issues with this label. */
  readonly label?: string | null;
  /** Issues to leave out as a what-if: `12`, or `"owner/repo#12"`. */
  readonly without?: readonly (string | number)[] | string | number;
}

/** The `assignee` that selects unassigned issues. No login can hold brackets. */
export const NOBODY = "(none)";

export const DEFAULT_VIEW: View = {
  timeZone: "UTC",
  offDays: [6, 7],
  holidays: [],
  unit: "auto",
  sizeLabel: null,
  sizes: { xs: 1, s: 2, small: 2, m: 3, medium: 3, l: 5, large: 5, xl: 8, xxl: 13 },
  unsized: 0,
  pullRequests: false,
  doneLabels: [],
  dropLabels: [],
  kind: "auto",
  ideal: "current",
  start: null,
  due: null,
  asOf: null,
  assignee: null,
  label: null,
  without: [],
};

/** Keys that make no sense in a config file. */
export const QUERY_ONLY_KEYS: readonly (keyof View)[] = ["start", "due", "asOf", "assignee", "label", "without"];
