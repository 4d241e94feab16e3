import { findNamed, plainName } from "../names.js";
import type { Fate } from "../read/missing.js";
import { nameId, type SeenContent, type SeenEvent, type SeenItem, type SeenValue } from "../read/trim.js";
import { type CloseState, type FieldValue, idOf, type KnownField, type KnownItem, lookOf, placeOf } from "../state.js";
import { isSameValue, latest, type Timeline, withValue } from "../timeline.js";

/** A timestamp this far ahead is GitHub's clock against ours. One further ahead makes no sense. */
const SKEW_SECONDS = 300;
/** An event trails the change that it tells of by a few seconds. */
const EVENT_LAG_SECONDS = 10;

export interface RecordedField {
  readonly field: KnownField;
  /** Its values are being read for the first time. */
  readonly isNew: boolean;
  /** GitHub's status events are about this one. */
  readonly isStatus: boolean;
  wasRenewed(value: unknown): boolean;
}

/** One read of the board. */
export interface Sighting {
  /** When the last poll that did not see these changes began; 0 at the first look. */
  readonly since: number;
  readonly now: number;
  readonly projectUpdatedAt: number;
  readonly fields: readonly RecordedField[];
  /** By content id. */
  readonly events: ReadonlyMap<string, readonly SeenEvent[]>;
}

/** The first of GitHub's timestamps that lies between `from` and now. */
function firstSensible(stamps: readonly number[], from: number, now: number): number | undefined {
  const stamp = stamps.find((each) => each >= from && each <= now + SKEW_SECONDS);
  return stamp === undefined ? undefined : Math.min(stamp, now);
}

/**
 * Adds what events say happened, and then the present value, which wins. `at` dates that value unless the last event
 * told of it.
 */
function withChanges<Value>(
  timeline: Timeline<Value>,
  events: Timeline<Value>,
  [at, value]: readonly [number, Value],
  { isSame = isSameValue, none }: { isSame?: (a: Value, b: Value) => boolean; none: Value },
): Timeline<Value> {
  const last = events.at(-1);
  const isTold = last && isSame(last[1], value);
  // An event of the same moment is that change under another name.
  const isThatChange = last && Math.abs(last[0] - at) <= EVENT_LAG_SECONDS;
  const presentAt = isTold && !isThatChange ? last[0] : isThatChange ? Math.min(at, last[0]) : at;
  const changes = [...(isTold || isThatChange ? events.slice(0, -1) : events), [presentAt, value] as const];
  return changes.reduce(
    (all, [second, each]) => (all.length === 0 && isSameValue(each, none) ? all : withValue(all, second, each)),
    timeline,
  );
}

/** The same object if nothing in it is new. */
export function unlessSame<Thing extends object>(known: Thing, next: Thing): Thing {
  const keys = Object.keys({ ...known, ...next }) as (keyof Thing)[];
  return keys.every((key) => known[key] === next[key]) ? known : next;
}

const NO_CONTENT = { title: "", repo: null, number: null, isPrivate: true, parent: null } as const;

/** An item's record after a sighting of it. `known` is undefined for a new one, which gets `serial`. */
export function recordItem(
  known: KnownItem | undefined,
  seen: SeenItem,
  serial: number,
  sighting: Sighting,
): KnownItem {
  const { since, now } = sighting;
  const { content } = seen;
  const createdAt = firstSensible([seen.createdAt], 1, now) ?? now;
  const isNewId = !known?.ids.includes(seen.id);
  const isBack = known !== undefined && placeOf(known) === "removed";
  // A replica of GitHub's that trails must not undo what a later answer said.
  if (known && !isNewId && !isBack && seen.updatedAt < known.updatedAt) return known;

  const base: KnownItem = known ?? {
    ids: [seen.id],
    serial,
    contentId: null,
    kind: seen.isPullRequest ? "pullRequest" : "issue",
    ...NO_CONTENT,
    updatedAt: 0,
    contentUpdatedAt: 0,
    place: [],
    closed: [],
    values: {},
    labels: [],
    assignees: [],
  };
  let { place } = base;
  const events = (content && sighting.events.get(content.contentId)) ?? [];
  const joinedAt = createdAt >= since ? createdAt : now;
  if (known && isNewId && !isBack) {
    const left = events.findLast(({ kind, at }) => kind === "removed" && at >= since && at < joinedAt);
    if (left) place = withValue(place, left.at, "removed");
  }
  if (latest(place) === undefined || latest(place) === "removed") place = withValue(place, joinedAt, "board");
  // Work that is found both closed and archived was closed first, whatever the item's timestamp says.
  const movedAt =
    firstSensible([Math.max(seen.updatedAt, content?.closedAt || 0)], Math.max(since, createdAt), now) ?? now;
  place = withValue(place, movedAt, seen.isArchived ? "archive" : "board");

  const { hidden, vanished, deletedAt, ...kept } = base;
  // While an item was off the board, no day was seen with it.
  const floor = !known ? 0 : isBack ? (known.place.at(-1)?.[0] ?? 0) : since;
  const next: KnownItem = {
    ...kept,
    ids: isNewId && known ? [...known.ids, seen.id] : base.ids,
    ...(content
      ? recordContent(base, content, events, { floor, createdAt, now, seen })
      : { ...NO_CONTENT, hidden: "redacted" }),
    updatedAt: firstSensible([seen.updatedAt], 0, now) ?? 0,
    place,
    values: recordValues(base, seen, events, sighting, { isFirst: !known, createdAt }),
  };
  return known ? unlessSame(known, next) : next;
}

function recordContent(
  known: KnownItem,
  content: SeenContent,
  events: readonly SeenEvent[],
  { floor, createdAt, now, seen }: { floor: number; createdAt: number; now: number; seen: SeenItem },
): Partial<KnownItem> {
  const { contentId, facts } = content;
  if (contentId === known.contentId && content.updatedAt < known.contentUpdatedAt) return { ...facts };
  // Nothing dates a label or an assignee, so at first sight they count from the item's creation.
  const editedAt = floor === 0 ? createdAt : (firstSensible([content.updatedAt, seen.updatedAt], floor, now) ?? now);
  const tags = (key: "labels" | "assignees") =>
    content[key] ? withChanges(known[key], [], [editedAt, content[key]], { none: [] }) : known[key];

  const closes = events.flatMap((event) =>
    event.kind === "closed" && event.at >= floor && event.at <= now ? [[event.at, event.state] as const] : [],
  );
  const stamps = [content.closed === "open" ? Number.NaN : content.closedAt, content.updatedAt, seen.updatedAt];
  const closedAt = firstSensible(stamps, Math.max(floor, 1), now) ?? now;
  // A close event may lack its reason, and a merge has none.
  const isSame = (a: CloseState, b: CloseState): boolean =>
    (a === "open") === (b === "open") && (a === b || latest(known.closed) !== a);
  return {
    ...facts,
    contentId,
    contentUpdatedAt: firstSensible([content.updatedAt], 0, now) ?? 0,
    closed: withChanges(known.closed, closes, [closedAt, content.closed], { isSame, none: "open" }),
    labels: tags("labels"),
    assignees: tags("assignees"),
  };
}

function recordValues(
  known: KnownItem,
  seen: SeenItem,
  events: readonly SeenEvent[],
  { since, now, fields }: Sighting,
  { isFirst, createdAt }: { isFirst: boolean; createdAt: number },
): KnownItem["values"] {
  // GitHub may withhold a redacted item's values, which is not the same as clearing them.
  if (!seen.content && [...seen.values.values()].every(({ value }) => value === null)) return known.values;
  let { values } = known;
  for (const recorded of fields) {
    const { field, isNew, wasRenewed } = recorded;
    const id = idOf(field);
    const present = seen.values.get(id);
    const timeline = values[id] ?? [];
    if (!present || (present.value === null && wasRenewed(latest(timeline)))) continue;
    const isFirstLook = (isFirst || isNew) && timeline.length === 0;
    const floor = Math.max(isFirstLook ? 0 : since, createdAt);
    // An earlier estimate is not known, and the present one is a better guess at it than none.
    const stamps = isFirstLook && !recorded.isStatus && field.type !== "iteration" ? [present.createdAt] : [];
    stamps.push(present.updatedAt);
    if (!isFirstLook) stamps.push(seen.updatedAt, seen.content?.updatedAt ?? Number.NaN);
    // Dated by the item's creation, a done status would put the work before its sprint.
    else if (recorded.isStatus && seen.content?.closed !== "open") stamps.push(seen.content?.closedAt ?? Number.NaN);
    const at = firstSensible(stamps, floor, now) ?? (isFirstLook ? createdAt : now);
    const told = eventsOf(recorded, present, events).filter(
      ([second]) => second <= now && (second >= floor || (isFirstLook && present.isIssueField)),
    );
    const isSame = (a: FieldValue, b: FieldValue): boolean =>
      a === b || field.options.some(({ ids }) => ids.includes(a as string) && ids.includes(b as string));
    const next = withChanges(timeline, told, [at, present.value], { isSame, none: null });
    if (next !== timeline) values = { ...values, [id]: next };
  }
  return values;
}

function eventsOf(
  { field, isStatus }: RecordedField,
  present: SeenValue,
  events: readonly SeenEvent[],
): Timeline<FieldValue> {
  const optionNamed = (name: string): FieldValue => {
    const option = findNamed(field.options, name);
    return option ? idOf(option) : name ? nameId(name) : null;
  };
  return events.flatMap((event): Timeline<FieldValue> => {
    if (event.kind === "status") return isStatus ? [[event.at, optionNamed(event.name)]] : [];
    if (event.kind !== "issueField" || !present.isIssueField) return [];
    if (plainName(event.field) !== plainName(lookOf(field).name)) return [];
    if (event.value === null || field.type === "select") return [[event.at, optionNamed(event.value ?? "")]];
    return Number.isFinite(Number(event.value)) ? [[event.at, Number(event.value)]] : [];
  });
}

/** An item's record after GitHub has failed to find it. */
export function recordFate(
  known: KnownItem,
  fate: Fate,
  { since, now, projectUpdatedAt, events }: Sighting,
): KnownItem {
  if (fate === "unread") return known;
  if (fate === "hidden") {
    const { repo, number } = known;
    const lastSeen = repo !== null && { vanished: { at: now, repo, number } };
    return unlessSame<KnownItem>(known, { ...known, ...NO_CONTENT, hidden: "unlisted", ...lastSeen });
  }
  if (fate === "deleted" && known.vanished) {
    const { hidden, vanished, ...kept } = known;
    const { repo, number } = vanished;
    return { ...kept, repo, number, place: withValue(known.place, now, "removed"), deletedAt: now };
  }
  const removal = events.get(known.contentId ?? "")?.findLast(({ kind }) => kind === "removed");
  const at = firstSensible([removal?.at ?? Number.NaN, projectUpdatedAt], since, now) ?? now;
  const place = withValue(known.place, at, "removed");
  const deletedAt = place === known.place ? now : (place.at(-1)?.[0] ?? now);
  return unlessSame(known, { ...known, place, ...(fate === "deleted" && { title: "", deletedAt }) });
}
