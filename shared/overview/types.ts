import type { Day } from "../calendar/day.js";
import type { Report } from "../report/types.js";
import type { ShownStatus } from "../report/wording.js";

/** A burndown in a few numbers. Both lines start at the left edge, and their values are evenly spaced. */
export interface Sparkline {
  /** Work that is not done, carry-over included, from the first day to the last. */
  readonly values: readonly number[];
  readonly ideal: readonly number[];
  /** Where each line ends, as a share of the width. */
  readonly end: number;
  readonly idealEnd: number;
}

/** What the overview keeps of a Report. It names no issue and no person. */
export interface Figures
  extends Pick<Report, "status" | "totals" | "review" | "progress" | "unit" | "verdict" | "today"> {
  /** `status` and `totals` are for programs. These three are for people, and never count carry-over as done. */
  readonly shownStatus: ShownStatus;
  readonly label: string;
  /** Null where it cannot be known. */
  readonly percent: number | null;
  readonly sparkline: Sparkline;
  /** Not all of the history could be read. */
  readonly estimate?: true;
}

export interface Problem {
  readonly code: string;
  readonly message: string;
}

/** One plan. It has all of the Figures or none. */
export interface OverviewRow extends Partial<Figures> {
  /** `owner/name`, or `projects/owner/N`. */
  readonly repo: string;
  /** Only an iteration has an `id`. */
  readonly milestone: {
    readonly number: number;
    readonly id?: string;
    readonly title: string;
    readonly due: Day | null;
  };
  readonly dormant?: true;
  readonly archived?: true;
  /** The figures of an earlier day, until today's are read. */
  readonly earlier?: Figures;
  /** When the figures were read from GitHub. */
  readonly readAt?: string;
  /** The plan has changed since then, or GitHub has not lately confirmed that it is the same. */
  readonly stale?: true;
  /** Why its figures could not be read. */
  readonly error?: Problem;
}

/** Says why a repo, a project or an `owner/*` has no rows, or not all of them. */
export interface OverviewNote extends Problem {
  /** Absent if the viewer may not know it. */
  readonly name?: string;
}

/** The reply of `/api/overview.json`. */
export interface Overview {
  readonly rows: readonly OverviewRow[];
  /** More rows or figures are on their way. */
  readonly loading: boolean;
  /** Not all repos are listed yet. */
  readonly listing: boolean;
  readonly errors: readonly OverviewNote[];
  /** The repos that have no open milestone. */
  readonly withoutPlans: readonly string[];
}

/** How many repos `?first=` may name. */
export const MAX_FIRST = 60;
