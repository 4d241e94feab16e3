import { toSeconds } from "../history/state.js";
import { check } from "./check.js";
import { byRelevance, chooseFields, idsOfChoice } from "./choose-fields.js";
import { type BoardRead, type Extent, readBoard } from "./read/board.js";
import type { Budget } from "./read/budget.js";
import type { ProjectReader } from "./read/reader.js";
import type { SeenItem } from "./read/trim.js";
import { recordBoard } from "./record/board.js";
import { recordFields } from "./record/fields.js";
import { matchItems } from "./record/items.js";
import { OUTAGE_SECONDS, outagesAfter } from "./record/outages.js";
import type { ProjectSettings } from "./settings.js";
import { emptyProjectState, idAndName, idOf, type KnownItem, type ProjectState, placeOf } from "./state.js";
import { latest } from "./timeline.js";

/** Values cost no points, but each field makes a page slower. */
const MAX_FIELDS = 16;
const FULL_READ_SECONDS = 30 * 60;
/** A board with a large archive is read in full less often, so that this takes at most 400 points an hour. */
const FULL_READ_SECONDS_PER_POINT = 9;
/** A list that does not show a change is read again after this long, then at doubling intervals up to the second. */
const TRAILING_SECONDS = [20, 10 * 60] as const;
/** The project's timestamp follows an item's by some seconds. */
const TIMESTAMP_LAG_SECONDS = 15;
/** After a longer pause, an item may have changed more than once, which only its events tell. */
const EVENTS_AFTER_SECONDS = 10 * 60;
/** Events are read for this many items at most, those that changed last. */
const MAX_TIMELINES = 1000;

export interface PollContext {
  readonly reader: ProjectReader;
  readonly budget: Budget;
  readonly settings: ProjectSettings;
  /** Epoch seconds. */
  now(): number;
  /** Whether this process made the last poll, and none has failed since. */
  readonly wasPolling: boolean;
  /** A record to carry on from, if the first poll finds it to be of the same project. */
  readonly earlier: ProjectState | null;
}

/** One poll: a check for one point, and a read of whatever may have changed. If it throws, nothing is recorded. */
export async function poll(given: ProjectState, context: PollContext): Promise<ProjectState> {
  const { reader, budget, settings } = context;
  const askedAt = context.now();
  const pointsBefore = budget.points;
  const { project, changed, isMissingAny } = await check(given, reader, askedAt);
  const state = [given, context.earlier].find((each) => each?.id === project.id) ?? emptyProjectState(given.project);
  const { fields: listed, ...facts } = project;
  const fields = recordFields(state.fields, listed, askedAt, (all) => byRelevance(all, settings).slice(0, MAX_FIELDS));

  const hasMoved = project.updatedAt !== state.updatedAt || project.listedItems !== state.listedItems;
  const isListDue =
    hasMoved || isMissingAny || fields !== state.fields || askedAt >= (state.trailing?.readAt ?? Infinity);
  const isClockSetBack = askedAt < state.askedAt - OUTAGE_SECONDS;
  const isFullDue = state !== given || askedAt >= state.fullReadAt || isClockSetBack;
  const extent: Extent = isFullDue ? "everything" : isListDue ? "board" : changed;
  if (extent.length === 0) return { ...state, ...facts, askedAt, checkedAt: context.now() };

  const asking = { project, fields: fields.filter(({ isRecorded }) => isRecorded).map(idAndName) };
  const read = await readBoard(reader, asking, state, extent, askedAt);
  const fullReadSeconds = Math.max(FULL_READ_SECONDS, (budget.points - pointsBefore) * FULL_READ_SECONDS_PER_POINT);
  const wantsEvents = askedAt - state.askedAt > EVENTS_AFTER_SECONDS;
  const events = await reader.events(project.id, wantsEvents ? changedContents(state, read) : []);
  const now = context.now();
  const next: ProjectState = {
    ...state,
    ...facts,
    ...recordBoard(state, fields, read, { events, now, projectUpdatedAt: toSeconds(project.updatedAt) }),
    ...(state.id === null && { recordedFrom: now, lacksArchived: reader.client.lacks("archived") }),
    ...(isFullDue && { fullReadAt: now + fullReadSeconds }),
    askedAt,
    checkedAt: now,
  };
  const isSure = read.isWhole && (explains(state, next) || (!hasMoved && state.trailing === null));
  const sinceChange = hasMoved ? now : (state.trailing?.since ?? now);
  return {
    ...next,
    ...(isSure ? typeof extent === "string" && { trailing: null } : { trailing: nextTry(sinceChange, now) }),
    chosen: { ...state.chosen, ...idsOfChoice(chooseFields(next, settings)) },
    outages: outagesAfter(state, next, context.wasPolling),
  };
}

/** Whether a read accounts for the project's timestamp. GitHub's list can trail that by minutes. */
function explains(before: ProjectState, after: ProjectState): boolean {
  const editedFrom = toSeconds(after.updatedAt) - TIMESTAMP_LAG_SECONDS;
  const keys = ["items", "fields", "title", "isPublic"] as const;
  return keys.some((key) => before[key] !== after[key]) || after.items.some(({ updatedAt }) => updatedAt >= editedFrom);
}

function nextTry(since: number, now: number): ProjectState["trailing"] {
  const [least, most] = TRAILING_SECONDS;
  return now - since > most ? null : { since, readAt: now + Math.max(now - since, least) };
}

/** The ids of the issues and pull requests that may have events which the record lacks. */
function changedContents({ items }: ProjectState, { seen, fates }: BoardRead): string[] {
  const hasChanged = (known: KnownItem, { updatedAt, content }: SeenItem): boolean =>
    updatedAt !== known.updatedAt ||
    (content !== null &&
      (content.updatedAt > known.contentUpdatedAt || content.closed !== (latest(known.closed) ?? "open")));
  const { matched, added } = matchItems(items, seen);
  const changed = [...matched].flatMap(([known, item]) => (hasChanged(known, item) ? item : []));
  const removed = items.filter((item) => fates.get(idOf(item)) === "removed" && placeOf(item) !== "removed");
  const latestFirst = [...changed, ...added].sort((a, b) => b.updatedAt - a.updatedAt);
  return [
    ...removed.flatMap(({ contentId, repo }) => (repo && contentId) || []),
    ...latestFirst.flatMap(({ content }) => (content?.facts.repo ? content.contentId : [])),
  ].slice(0, MAX_TIMELINES);
}
