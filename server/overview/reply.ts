// Turns what the overview knows into the JSON for one viewer.
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Overview, OverviewNote, OverviewRow } from "../../shared/overview/types.js";
import { batches } from "../database/rows.js";
import type { Entry } from "./entry.js";
import { type Failure, problemOf } from "./failure.js";
import { type List, WITHDRAWN } from "./list.js";
import type { ListedPlan } from "./records.js";

export interface Moment {
  readonly now: number;
  readonly reportTime: number;
  readonly maxStaleMs: number;
}

/** A list, and those of its entries that a viewer may see. */
export interface VisibleList {
  readonly list: List;
  readonly entries: readonly Entry[];
  /** Whether the viewer may know that this owner or project is on offer. */
  readonly isNamed: boolean;
}

/** An open page starts each listing sooner after it is due than this. */
const LATE_MS = 30_000;
/** Rows count as stale once their next listing is this late, or however rare listings are, their last this old. */
const OVERDUE_MS = 10 * 60_000;
const MAX_UNCONFIRMED_MS = 30 * 60_000;

/** Other requests get their turn every few hundred repos. */
export async function overviewText(lists: readonly VisibleList[], moment: Moment): Promise<string> {
  const rows: string[] = [];
  const errors: OverviewNote[] = [];
  const withoutPlans: string[] = [];
  const { now } = moment;
  const listing = lists.some(({ list }) => !list.isListed && mayGoOn(list.failure, now));
  let loading = listing || lists.some(({ list }) => isCatchingUp(list, now));
  for (const visible of lists) {
    const { list, entries } = visible;
    let isWaiting = false;
    for (const batch of batches(entries)) {
      for (const entry of batch) {
        const { listed, failure } = entry;
        const isConfirmed = isConfirmedLately(entry, now);
        if (listed.plans.length > 0 && !isConfirmed && now - list.confirmedAt(entry) > moment.maxStaleMs) continue;
        const isRefused = failure?.accessGone && (listed.plans.length > 0 || listed.error?.code === WITHDRAWN);
        const problem = isRefused ? failure : listed.error;
        if (problem) errors.push({ name: listed.repo, ...problemOf(problem) });
        else if (listed.plans.length === 0) withoutPlans.push(listed.repo);
        if (isRefused) {
          isWaiting ||= now >= failure.retryAt && listed.plans.length > 0;
          continue;
        }
        const today = entry.dayAt(moment.reportTime);
        const { text, isCurrent } = rowsOf(entry, { today, isConfirmed, reportTime: moment.reportTime });
        if (text) rows.push(text);
        isWaiting ||= !isCurrent && mayGoOn(failure, now);
      }
      await nextTurn();
    }
    loading ||= isWaiting && mayGoOn(list.pause, now);
    errors.push(...notesOf(visible, isWaiting));
  }
  const rest: Omit<Overview, "rows"> = { loading, listing, errors: withoutRepeats(errors), withoutPlans };
  return `{"rows":[${rows.join()}],${JSON.stringify(rest).slice(1)}`;
}

/** False for work that keeps failing, between its tries. */
const mayGoOn = (failure: Failure | undefined, now: number): boolean =>
  !failure || failure.isExpectedToPass || now >= failure.retryAt;

/** A routine listing does not count, or an overview in which nothing changes would never be the same twice. */
const isCatchingUp = ({ failure, runningSince, dueAt }: List, now: number): boolean =>
  failure ? mayGoOn(failure, now) : (runningSince ?? now) > dueAt + LATE_MS;

function isConfirmedLately(entry: Entry, now: number): boolean {
  const { list, listed } = entry;
  if (list.failure || listed.error || now - list.confirmedAt(entry) > MAX_UNCONFIRMED_MS) return false;
  return now < Math.max(list.header?.nextAt ?? 0, listed.confirmedAt) + OVERDUE_MS;
}

interface RowsMoment extends Pick<Moment, "reportTime"> {
  readonly today: number;
  readonly isConfirmed: boolean;
}

interface Rows {
  /** Their JSON, with commas between them. */
  readonly text: string;
  readonly isCurrent: boolean;
  /** What they were made from. */
  readonly inputs: readonly unknown[];
}

const rowsByEntry = new WeakMap<Entry, Rows>();

/** Few repos change between two replies, so each one's text is kept. */
function rowsOf(entry: Entry, moment: RowsMoment): Rows {
  const { listed, readings, failure, reportedAt } = entry;
  const inputs = [listed, readings, failure, reportedAt, moment.today, moment.isConfirmed];
  const known = rowsByEntry.get(entry);
  if (known?.inputs.every((input, index) => input === inputs[index])) return known;
  const text = listed.plans.map((plan) => JSON.stringify(rowOf(entry, plan, moment))).join();
  const rows = {
    text,
    isCurrent: listed.plans.every((plan) => entry.stateOf(plan, moment.today) === "current"),
    inputs,
  };
  rowsByEntry.set(entry, rows);
  return rows;
}

function rowOf(entry: Entry, plan: ListedPlan, { today, isConfirmed, reportTime }: RowsMoment): OverviewRow {
  const { listed, failure } = entry;
  const state = entry.stateOf(plan, today);
  const reading = entry.readingOf(plan);
  return {
    repo: listed.repo,
    milestone: plan.milestone,
    ...(entry.isDormant(plan, today) && { dormant: true }),
    ...(listed.archived && { archived: true }),
    ...(reading && (state === "missing" ? { earlier: reading.figures } : reading.figures)),
    // In a replay, the time that people see stands still.
    ...(reading && { readAt: new Date(Math.min(reading.askedAt, reportTime)).toISOString() }),
    ...(reading && (state !== "current" || !isConfirmed) && { stale: true }),
    ...(failure && state !== "current" && { error: problemOf(failure) }),
  };
}

function notesOf({ list, isNamed }: VisibleList, isWaiting: boolean): OverviewNote[] {
  const { scope, failure, header, pause } = list;
  const name = list.isWildcard ? `${scope.subject}/*` : scope.subject;
  const listProblem = failure ?? header?.refusal;
  if (!isNamed) {
    // A message from GitHub's client names the owner.
    const message = "Some repositories could not be listed, so rows may be missing. The server's log has the cause.";
    return listProblem ? [{ code: "not_listed", message }] : [];
  }
  if (!listProblem && header && list.entries.size === 0) {
    return [{ name, code: "no_repos", message: "No repository with issues was found. Check the spelling." }];
  }
  // The call that failed may have been about a repo that this viewer may not see.
  const anyRepo = new RegExp(`\\b${scope.subject}/[\\w.-]*[\\w-]`, "gi");
  return [listProblem, isWaiting && pause].flatMap((problem) =>
    problem ? { name, code: problem.code, message: problem.message.replace(anyRepo, name) } : [],
  );
}

const withoutRepeats = (notes: readonly OverviewNote[]): OverviewNote[] => [
  ...new Map(notes.map((note) => [`${note.name} ${note.code}`, note])).values(),
];
