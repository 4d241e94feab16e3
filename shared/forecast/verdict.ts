import type { Day } from "../calendar/day.js";
import type { Burndown } from "../report/types.js";
import { plural } from "../words.js";
import type { Outlook } from "./types.js";

const MONTHS = "January February March April May June July August September October November December".split(" ");

/** The one sentence on top of the chart. */
export function verdictOf({ today, totals, milestone }: Burndown, outlook: Omit<Outlook, "verdict">): string {
  const { status, forecast, forecastNote, finished, daysLate, workingDaysLate } = outlook;
  const spell = (day: Day): string =>
    `${+day.slice(8)} ${MONTHS[+day.slice(5, 7) - 1]}${day.slice(0, 4) === today.slice(0, 4) ? "" : ` ${day.slice(0, 4)}`}`;
  const margin = (days: number | null, unit: string): string =>
    days === null ? "" : days === 0 ? ", on time" : `, ${plural(Math.abs(days), unit)} ${days > 0 ? "late" : "early"}`;

  if (totals.open + totals.closed === 0) return "No issues to count";
  // Calendar days for what has happened: a Sunday's finish is after a Friday's due date.
  if (status === "done") return finished ? `Done on ${spell(finished)}${margin(daysLate, "day")}` : "Done";
  if (milestone.state === "closed") {
    return `Closed${milestone.closed ? ` on ${spell(milestone.closed)}` : ""} with ${plural(totals.open, "issue")} still open`;
  }
  if (forecast?.p85) return `Likely by ${spell(forecast.p85)} (85%)${margin(workingDaysLate, "working day")}`;
  if (forecast?.p50) return `Even odds by ${spell(forecast.p50)}, but it could take more than five years`;
  const overdue = milestone.due && milestone.due < today ? `, and it was due on ${spell(milestone.due)}` : "";
  if (forecast) return `Not converging: no finish in sight${overdue}`;
  return forecastNote?.code === "not_started"
    ? `Starts on ${spell(milestone.start)}${overdue}`
    : `Too little has closed for a forecast${overdue}`;
}
