import type { Day } from "../calendar/day.js";
import type { Range } from "../count/types.js";
import type { Warning } from "../snapshot/types.js";

export type Heat = "stuck" | "normal" | "hot";
export type Status = "done" | "on-track" | "at-risk" | "late" | "unknown";

/** Dates by which the milestone is 50, 85 and 95% likely to finish. A null date is beyond the horizon. */
export interface Forecast {
  p50: Day | null;
  p85: Day | null;
  p95: Day | null;
  /** The chance of making the due date, from 0 to 1; null without one. */
  onTime: number | null;
}

/** What a Report says about the future. */
export interface Outlook {
  status: Status;
  /** One plain sentence, such as "Likely by 14 March (85%), 3 working days late". */
  verdict: string;
  forecast: Forecast | null;
  /** For a sprint that is not yet past due: what `days[].done` will be on the due day. Work that joins later can take it past the scope. */
  byDue: Range | null;
  /** Why there is no forecast, why a date is missing from it, or what it leans on. A refusal is in `warnings` too. */
  forecastNote: Warning | null;
  /** The day on which a finished milestone finished. */
  finished: Day | null;
  /** Calendar days from the due day to the finish, or else to the 85% date. Negative is early. */
  daysLate: number | null;
  /** The same in working days. */
  workingDaysLate: number | null;
  /** Work a working day: finished so far, and needed from now to make the due date. */
  pace: { soFar: number | null; needed: number | null };
  /** How much must go for the due date to be 85% likely: 0 if it is already, null if that cannot be said. */
  cut: number | null;
}
