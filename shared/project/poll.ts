import { DAY_SECONDS, dayFromNumber } from "../calendar/day.js";
import { sameJson, toSeconds } from "../history/state.js";
import { byRelevance, chooseFields, idsOfChoice } from "./choose-fields.js";
import { findNamed } from "./names.js";
import { type BoardRead, type Extent, readBoard } from "./read/board.js";
import type { Budget } from "./read/budget.js";
import { MAX_NODES, type ProjectReader } from "./read/reader.js";
import { nameId, type SeenClosing, type SeenEvent, type SeenItem } from "./read/trim.js";
import { recordFields, renewalTest, withOptions, withUnlisted } from "./record/fields.js";
import { matchItems, recordItems } from "./record/items.js";
import type { ProjectSettings } from "./settings.js";
import {
  emptyProjectState,
  type Interval,
  idOf,
  type KnownField,
  type KnownItem,
  lookOf,
  type ProjectState,
  placeOf,
} from "./state.js";
import { latest } from "./timeline.js";

/** Values cost no points, but each field makes a page slower. */
const MAX_FIELDS = 16;
const FULL_READ_SECONDS = 30 * 60;
/** A board with a large archive is read in full less often, so that this takes at most 400 points an hour. */
const FULL_READ_SECONDS_PER_POINT = 9;
/** A list that does not show a change is read again after this long, then at doubling intervals up to the second. */
const TRAILING_SECONDS = [20, 10 * 60] as const;
/** After a longer pause, an item may have changed more than once, which only its events tell. */
const EVENTS_AFTER_SECONDS = 10 * 60;
/** Events are read for this many items at most, those that changed last. */
const MAX_TIMELINES = 1000;
const OUTAGE_SECONDS = 60 * 60;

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
  const watched = watchedItems(given, askedAt);
  const { project, closings } = await reader.probe([...watched.keys()]);
  const state = [given, context.earlier].find((each) => each?.id === project.id) ?? emptyProjectState(given.project);
  const { fields: seenFields, ...facts } = project;
  const fields = recordFields(state.fields, seenFields, askedAt, (all) =>
    byRelevance(all, settings).slice(0, MAX_FIELDS),
  );

  const hasMoved = project.updatedAt !== state.updatedAt;
  const isListDue = hasMoved || fields !== state.fields || askedAt >= (state.trailing?.readAt ?? Infinity);
  const isFullDue = askedAt >= state.fullReadAt || askedAt < state.askedAt - OUTAGE_SECONDS || state !== given;
  const touched = closings.flatMap((closing) => {
    const item = watched.get(closing.contentId);
    return item && hasChanged(item, closing) ? item : [];
  });
  const extent: Extent = isFullDue ? "everything" : isListDue ? "board" : touched;
  if (extent.length === 0) return { ...state, ...facts, askedAt, checkedAt: context.now() };

  const asking = {
    project,
    fields: fields
      .filter(({ isRecorded }) => isRecorded)
      .map((field) => ({ id: idOf(field), name: lookOf(field).name })),
  };
  const read = await readBoard(reader, asking, state.items, extent);
  const isFirstLook = state.id === null;
  const fullReadSeconds = Math.max(FULL_READ_SECONDS, (budget.points - pointsBefore) * FULL_READ_SECONDS_PER_POINT);
  const wantsEvents = isFirstLook || askedAt - state.askedAt > EVENTS_AFTER_SECONDS;
  const events = await reader.events(project.id, wantsEvents ? changedContents(state, read) : []);
  const now = context.now();
  const recorded = record(state, fields, read, { events, now, projectUpdatedAt: toSeconds(project.updatedAt) });

  // GitHub's list can trail the project's timestamp by minutes.
  const isExplained =
    recorded.items !== state.items || recorded.fields !== state.fields || project.title !== state.title;
  const isUnsure = !read.isWhole || (!isExplained && (hasMoved || state.trailing !== null));
  const next: ProjectState = {
    ...state,
    ...facts,
    ...recorded,
    ...(isFirstLook && { recordedFrom: now, lacksArchived: reader.client.lacks("archived") }),
    ...(extent === "everything" && { fullReadAt: now + fullReadSeconds }),
    ...((typeof extent === "string" || !read.isWhole) && {
      trailing: isUnsure ? nextTry(hasMoved ? now : (state.trailing?.since ?? now), now) : null,
    }),
    askedAt,
    checkedAt: now,
  };
  const chosen = { ...state.chosen, ...idsOfChoice(chooseFields(next, settings)) };
  return {
    ...next,
    chosen,
    outages: isOutage(state, next, context.wasPolling)
      ? withOutage(state.outages, [state.checkedAt, askedAt])
      : state.outages,
  };
}

function record(
  state: ProjectState,
  listed: readonly KnownField[],
  { seen, fates }: BoardRead,
  facts: { events: ReadonlyMap<string, readonly SeenEvent[]>; now: number; projectUpdatedAt: number },
): Pick<ProjectState, "fields" | "items"> {
  const { events, now } = facts;
  const statusField = findNamed(
    listed.filter(({ type }) => type === "select"),
    "Status",
  );
  const allEvents = [...events.values()].flat();
  const fields = listed.map((field) => {
    const names = allEvents.flatMap((event) => {
      if (event.kind === "status") return field === statusField ? event.name : [];
      return event.kind === "issueField" && field.type === "select" && event.field === lookOf(field).name
        ? (event.value ?? [])
        : [];
    });
    const unknown = [...new Set(names)].filter((name) => name && !findNamed(field.options, name));
    return withOptions(
      withUnlisted(field, seen, now),
      unknown.map((name) => ({ id: nameId(name), look: { name } })),
      now,
    );
  });
  const recorded = fields.flatMap((field, index) => {
    const before = state.fields.find(({ ids }) => field.ids.includes(idOf({ ids })));
    const isStatus = listed[index] === statusField;
    return field.isRecorded
      ? {
          field,
          isNew: before?.isRecorded === false && before.goneAt === undefined,
          isStatus,
          wasRenewed: renewalTest(field),
        }
      : [];
  });
  const items = recordItems(state.items, seen, fates, { ...facts, since: state.askedAt, fields: recorded });
  return { fields: sameJson(fields, state.fields) ? state.fields : fields, items };
}

/**
 * An issue's close, labels or assignees need not move the project's timestamp, so the check also asks for the issues
 * that matter most: those of a running iteration first, and the open before the closed. Gives them by content id.
 */
function watchedItems({ fields, items }: ProjectState, now: number): Map<string, KnownItem> {
  const [yesterday = "", tomorrow = ""] = [-1, 1].map((days) => dayFromNumber(Math.floor(now / DAY_SECONDS) + days));
  const running = fields
    .map((field) => ({
      id: idOf(field),
      values: new Set<unknown>(
        field.iterations.flatMap((each) =>
          lookOf(each).start <= tomorrow && lookOf(each).due >= yesterday ? each.ids : [],
        ),
      ),
    }))
    .filter(({ values }) => values.size > 0);
  const ranks: KnownItem[][] = [[], [], [], []];
  for (const item of items) {
    if (item.repo === null || placeOf(item) !== "board") continue;
    const isRunning = running.some(({ id, values }) => values.has(latest(item.values[id] ?? [])));
    ranks[(isRunning ? 0 : 2) + ((latest(item.closed) ?? "open") === "open" ? 0 : 1)]?.push(item);
  }
  // Where there are too many, polls take turns.
  const inTurn = (rank: KnownItem[]): KnownItem[] => {
    const start = rank.length > MAX_NODES ? Math.floor(((now * Math.SQRT2) % 1) * rank.length) : 0;
    return [...rank.slice(start, start + MAX_NODES), ...rank.slice(0, Math.min(start, MAX_NODES))];
  };
  return new Map(
    ranks
      .flatMap(inTurn)
      .slice(0, MAX_NODES)
      .map((item) => [item.contentId as string, item]),
  );
}

const hasChanged = (item: KnownItem, { closed, updatedAt }: SeenClosing): boolean =>
  closed !== (latest(item.closed) ?? "open") || (item.contentUpdatedAt > 0 && updatedAt > item.contentUpdatedAt);

/** The ids of the issues and pull requests that may have events which the record lacks. */
function changedContents({ items }: ProjectState, { seen, fates }: BoardRead): string[] {
  const { matched, added } = matchItems(items, seen);
  const changed = [...matched].flatMap(([known, item]): SeenItem[] =>
    item.updatedAt !== known.updatedAt || (item.content && hasChanged(known, item.content)) ? [item] : [],
  );
  const removed = items.filter((item) => fates.get(idOf(item)) === "removed" && placeOf(item) !== "removed");
  return [
    ...removed.flatMap(({ contentId }) => contentId ?? []),
    ...[...changed, ...added]
      .sort((a, b) => b.updatedAt - a.updatedAt)
      .flatMap(({ content }) => (content?.facts.repo ? content.contentId : [])),
  ].slice(0, MAX_TIMELINES);
}

function nextTry(since: number, now: number): ProjectState["trailing"] {
  const [least, most] = TRAILING_SECONDS;
  return now - since > most ? null : { since, readAt: now + Math.max(now - since, least) };
}

/**
 * Whether the board was edited during a long pause, so that some edits may have been overwritten. A process that kept
 * running, with a long interval or asleep, is taken to have missed nothing if all that it finds is recent.
 */
function isOutage(before: ProjectState, after: ProjectState, wasPolling: boolean): boolean {
  const recent = after.askedAt - OUTAGE_SECONDS;
  if (before.id === null || before.checkedAt >= recent || before.updatedAt === after.updatedAt) return false;
  const isOld = (at: number): boolean => at > before.checkedAt && at < recent;
  return !wasPolling || isOld(toSeconds(after.updatedAt)) || after.items.some(({ updatedAt }) => isOld(updatedAt));
}

function withOutage(outages: readonly Interval[], [from, to]: Interval): Interval[] {
  const last = outages.at(-1);
  return last && from - last[1] < EVENTS_AFTER_SECONDS
    ? [...outages.slice(0, -1), [last[0], to]]
    : [...outages, [from, to]];
}
