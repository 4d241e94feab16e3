import { sameJson } from "../../history/state.js";
import {
  byId,
  type Interval,
  type KnownField,
  type KnownItem,
  lookOf,
  type ProjectState,
  type Renewable,
} from "../state.js";
import { type Timeline, timelineOf, valueAt } from "../timeline.js";
import { LIKE_ITERATIONS, LIKE_NAMES, type Likeness, pairUp } from "./fields.js";
import { OUTAGE_SECONDS } from "./outages.js";

export const isAhead = (state: ProjectState, other: ProjectState): boolean => state.checkedAt >= other.checkedAt;

/** The times at which a record was being kept, oldest first. */
function watchedIn({ recordedFrom, outages, checkedAt }: ProjectState): Interval[] {
  const edges = [recordedFrom, ...outages.flat(), checkedAt];
  return edges.flatMap((from, index) => (index % 2 ? [] : [[from, edges[index + 1] as number] as const]));
}

const isWithin = (intervals: readonly Interval[], at: number): boolean =>
  intervals.some(([from, to]) => from <= at && at <= to);

/**
 * Joins two records of one project. For each moment it takes the word of the one that was polling then. Where both
 * were, the one that began earlier counts, or else the one that stopped earlier, as its days were seen first.
 */
export function merge(ahead: ProjectState, other: ProjectState): ProjectState {
  if (other.id !== ahead.id) return ahead.id === null ? other : ahead;
  const order = ahead.recordedFrom - other.recordedFrom || ahead.checkedAt - other.checkedAt;
  const [first, second] = order <= 0 ? [ahead, other] : [other, ahead];
  const [ofFirst, ofSecond] = [watchedIn(first), watchedIn(second)];
  const isAheadFirst = first === ahead;

  function join<Value>(a: Timeline<Value>, b: Timeline<Value>): Timeline<Value> {
    if (a.length === 0 && b.length === 0) return a;
    if (sameJson(a, b)) return a;
    const held = (timeline: Timeline<Value>, at: number): Timeline<Value> => {
      const value = valueAt(timeline, at);
      return value === undefined ? [] : [[at, value]];
    };
    const isSeconds = (at: number): boolean => at > first.recordedFrom && !isWithin(ofFirst, at);
    const handovers = [...ofSecond.map(([from]) => from), ...ofFirst.map(([, to]) => to + 1)];
    return timelineOf([
      ...a.filter(([at]) => !(isSeconds(at) && isWithin(ofSecond, at))),
      ...b.filter(([at]) => isSeconds(at)),
      ...handovers.filter((at) => isSeconds(at) && isWithin(ofSecond, at)).flatMap((at) => held(b, at)),
      ...ofFirst.flatMap(([from]) => held(a, from)),
    ]);
  }
  /** `ours` is from `ahead`. If only one record has a timeline, it stands. */
  const timelines = <Value>(ours: Timeline<Value>, theirs: Timeline<Value>): Timeline<Value> => {
    if (ours.length === 0 || theirs.length === 0) return ours.length === 0 ? theirs : ours;
    return isAheadFirst ? join(ours, theirs) : join(theirs, ours);
  };

  function things<Look, Thing extends Renewable<Look>>(
    ours: readonly Thing[],
    theirs: readonly Thing[],
    likeness: Likeness<Look>,
    more?: (ours: Thing, theirs: Thing) => Partial<Thing>,
  ): Thing[] {
    const pairs = pairUp(
      theirs,
      ours.map((thing) => ({ ids: thing.ids, look: lookOf(thing) })),
      likeness,
    );
    const joined = ours.map((thing, index) => {
      const pair = pairs[index];
      if (!pair) return thing;
      return {
        ...thing,
        ids: idsOfBoth(thing, pair),
        looks: timelines(thing.looks, pair.looks),
        ...more?.(thing, pair),
      };
    });
    const onlyTheirs = theirs.filter((thing) => !pairs.includes(thing));
    return [...joined, ...onlyTheirs.map((thing) => ({ ...thing, goneAt: thing.goneAt ?? ahead.checkedAt }))];
  }
  const fields = (["iteration", "number", "select"] as const).flatMap((type) => {
    const ofType = (state: ProjectState): KnownField[] => state.fields.filter((field) => field.type === type);
    return things(ofType(ahead), ofType(other), LIKE_NAMES, (ours, theirs) => ({
      options: things(ours.options, theirs.options, LIKE_NAMES),
      iterations: things(ours.iterations, theirs.iterations, LIKE_ITERATIONS),
    }));
  });

  const items = mergeItems(first.items, second.items, (ofOne, ofTwo) => {
    const [ours, theirs] = isAheadFirst ? [ofOne, ofTwo] : [ofTwo, ofOne];
    const fieldIds = Object.keys({ ...ours.values, ...theirs.values });
    const joined: KnownItem = {
      ...ours,
      ids: idsOfBoth(ours, theirs),
      serial: ofOne.serial,
      contentId: ours.contentId ?? theirs.contentId,
      place: timelines(ours.place, theirs.place),
      closed: timelines(ours.closed, theirs.closed),
      values: Object.fromEntries(fieldIds.map((id) => [id, timelines(ours.values[id] ?? [], theirs.values[id] ?? [])])),
      labels: timelines(ours.labels, theirs.labels),
      assignees: timelines(ours.assignees, theirs.assignees),
    };
    return sameJson(joined, ours) ? ours : joined;
  });

  const merged = {
    ...ahead,
    recordedFrom: first.recordedFrom,
    lacksArchived: first.lacksArchived,
    outages: outagesOf([...ofFirst, ...ofSecond], first, second),
    chosen: { ...other.chosen, ...ahead.chosen },
    fields,
    items,
  };
  // What only the other record held may have changed since, which a full read settles.
  return sameJson(merged, ahead) ? ahead : { ...merged, fullReadAt: 0 };
}

const idsOfBoth = (ours: { ids: readonly string[] }, theirs: { ids: readonly string[] }): string[] => [
  ...theirs.ids.filter((id) => !ours.ids.includes(id)),
  ...ours.ids,
];

function mergeItems(
  first: readonly KnownItem[],
  second: readonly KnownItem[],
  join: (a: KnownItem, b: KnownItem) => KnownItem,
): KnownItem[] {
  const ids = byId(second);
  const contents = new Map(second.map((item) => [item.contentId ?? "?", item]));
  const free = new Set(second);
  const items = first.map((item) => {
    const pair = item.ids.map((id) => ids.get(id)).find(Boolean) ?? contents.get(item.contentId ?? "");
    return pair && free.delete(pair) ? join(item, pair) : item;
  });
  const lastSerial = items.at(-1)?.serial ?? 0;
  return items.concat(
    [...free].map((item, index) =>
      item.serial === lastSerial + index + 1 ? item : { ...item, serial: lastSerial + index + 1 },
    ),
  );
}

/** The times between those at which either record was kept. A short one is an ordinary restart. */
function outagesOf(watched: readonly Interval[], first: ProjectState, second: ProjectState): Interval[] {
  const outages: Interval[] = [];
  const known = [...first.outages, ...second.outages];
  let until = first.recordedFrom;
  for (const [from, to] of watched.toSorted((a, b) => a[0] - b[0])) {
    if (from - until > OUTAGE_SECONDS || known.some((outage) => sameJson(outage, [until, from])))
      outages.push([until, from]);
    until = Math.max(until, to);
  }
  return outages;
}
