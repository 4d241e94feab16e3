import type { Day } from "../calendar/day.js";
import { isWeightless } from "../count/issue.js";
import { hasCarriedOver } from "../count/people.js";
import type { Burndown, Range } from "../count/types.js";
import { formatAmount, formatNumber, formatRange, MONTHS, plural } from "../words.js";
import { likelyDone } from "./likely-done.js";
import type { Outlook } from "./types.js";

type Facts = Burndown & Omit<Outlook, "verdict">;

/** The one sentence on top of the chart. */
export function verdictOf(facts: Facts): string {
  const { length } = facts.without;
  return sentenceOf(facts) + (length > 0 ? ` (what-if: ${plural(length, "issue")} left out)` : "");
}

function sentenceOf(facts: Facts): string {
  const { totals, milestone, status, finished, review } = facts;
  const hasCarried = hasCarriedOver(facts);
  if (facts.carryOverUnknown) {
    const open = totals.open > 0 ? `, ${plural(totals.open, "issue")} still open` : "";
    const more = hasCarried ? "; more may have been carried over" : "; how much was carried over is unknown";
    return `${formatAmount(facts.progress.done, facts.unit)} done${carried(facts)}${open}${more}`;
  }
  if (facts.people.length === 0) {
    return facts.warnings.some(({ code }) => code === "pull_requests_left_out")
      ? "It holds only pull requests: switch on pullRequests to count them"
      : "No issues to count";
  }
  if (status === "done") {
    if (hasCarried) return soFar(facts);
    const left = milestone.kind === "sprint" && milestone.closed && facts.days.at(-1)?.remaining;
    if (left) return `Closed with ${formatAmount(left, facts.unit)} unfinished; nothing is open now`;
    const removed = milestone.kind === "sprint" && review.removed > 0;
    const cut = removed ? `, with ${formatAmount(review.removed, facts.unit)} removed` : "";
    // Calendar days for what has happened: a Sunday's finish is after a Friday's due date.
    return (finished ? `Done on ${spell(finished, facts)}${margin(facts.daysLate, "day")}` : "Done") + cut;
  }
  if (milestone.state === "closed") {
    const closed = `Closed${milestone.closed ? ` on ${spell(milestone.closed, facts)}` : ""}`;
    const open = `${closed} with ${plural(totals.open, "issue")} still open`;
    return milestone.kind === "sprint" || hasCarried ? `${open}: ${soFar(facts)}` : open;
  }
  return milestone.kind === "sprint" && milestone.due ? ofSprint(facts, milestone.due) : ofRelease(facts);
}

function ofRelease(facts: Facts): string {
  const { forecast, forecastNote, milestone, today, workingDaysLate } = facts;
  if (forecast?.p85) return `Likely by ${spell(forecast.p85, facts)} (85%)${margin(workingDaysLate, "working day")}`;
  if (forecast?.p50) return `Even odds by ${spell(forecast.p50, facts)}, but it could take more than five years`;
  const overdue = milestone.due && milestone.due < today ? `, and it was due on ${spell(milestone.due, facts)}` : "";
  if (forecast) return `Not converging: no finish in sight${overdue}`;
  return forecastNote?.code === "not_started"
    ? `Starts on ${spell(milestone.start, facts)}${overdue}`
    : `Too little has closed for a forecast${overdue}`;
}

function ofSprint(facts: Facts, due: Day): string {
  const { milestone, today, totals, unit, byDue, forecast } = facts;
  const day = spell(due, facts);
  const starts = milestone.start > today ? `Starts on ${spell(milestone.start, facts)}` : "";
  // Where only unsized issues are left, points have nothing to forecast.
  const hasAmount = byDue && totals.remaining > 0;
  if (starts && !hasAmount) return `${starts} with ${formatAmount(totals.remaining, unit)} planned${unsized(facts)}`;
  const expectsNoMore = hasAmount && !starts && byDue.high === totals.done;
  if (due < today || expectsNoMore) {
    const rest = forecast?.p85 ? `. What is open is likely done by ${spell(forecast.p85, facts)} (85%)` : "";
    return `${soFar(facts)}, ${plural(totals.open, "issue")} still open; it ${due < today ? "was" : "is"} due on ${day}${rest}`;
  }
  if (!byDue) return `${soFar(facts)}. Too little has closed for a forecast`;
  if (!hasAmount) return `${soFar(facts)}${unsized(facts)}. ${ofRelease(facts)}`;
  return (starts && `${starts}. `) + likelyAmount(facts, byDue, day) + carried(facts) + unsized(facts);
}

function likelyAmount({ totals, progress, unit, forecast }: Facts, byDue: Range, due: string): string {
  const { scope } = totals;
  const { low, likely, high } = likelyDone({ totals, progress }, byDue);
  const whole = formatAmount(progress.scope, unit);
  if (likely < progress.scope - 1e-6) {
    const range = low === high ? "" : ` (${formatRange({ low, high })})`;
    return `Likely ${formatNumber(likely)} of ${whole} done by ${due}${range}`;
  }
  const odds = `${Math.round(100 * (forecast?.onTime ?? 0))}% chance`;
  const more = byDue.likely > scope ? `, or ${formatNumber(byDue.likely)} with the work that usually joins` : "";
  const less = low < likely ? `; it could be only ${formatNumber(low)}` : "";
  return `Likely ${progress.scope === 1 ? "the" : "all"} ${whole} done by ${due} (${odds})${more || less}`;
}

/** "2 of 10 done, 8 carried over". */
function soFar(facts: Facts): string {
  const { done, scope } = facts.progress;
  const whole = facts.unit === "points" ? formatAmount(scope, "points") : formatNumber(scope);
  return `${formatNumber(done)} of ${whole} done${carried(facts)}`;
}

function carried({ progress, issues }: Facts): string {
  const weightless = issues.filter(({ review, unsized }) => unsized && review?.outcome === "carriedOver").length;
  const others = plural(weightless, "unsized issue");
  if (!progress.carriedOver) return weightless ? `, ${others} carried over` : "";
  return `, ${formatNumber(progress.carriedOver)} carried over${weightless ? `, plus ${others}` : ""}`;
}

function unsized({ upcoming }: Facts): string {
  const count = upcoming.filter(isWeightless).length;
  return count > 0 ? `; ${plural(count, "open issue")} ${count === 1 ? "has" : "have"} no size` : "";
}

function spell(day: Day, { today }: Facts): string {
  const year = day.slice(0, 4);
  return `${+day.slice(8)} ${MONTHS[+day.slice(5, 7) - 1]}${today.startsWith(year) ? "" : ` ${year}`}`;
}

function margin(days: number | null, unit: string): string {
  return days === null
    ? ""
    : days === 0
      ? ", on time"
      : `, ${plural(Math.abs(days), unit)} ${days > 0 ? "late" : "early"}`;
}
