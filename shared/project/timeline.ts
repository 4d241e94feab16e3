import { sameJson } from "../history/state.js";

/** What something was from each epoch second on, oldest first, with one entry a second at most. */
export type Timeline<Value> = readonly (readonly [at: number, value: Value])[];

export const latest = <Value>(timeline: Timeline<Value>): Value | undefined => timeline.at(-1)?.[1];

/** Undefined before the first entry. */
export function entryAt<Value>(timeline: Timeline<Value>, second: number): Timeline<Value>[number] | undefined {
  let [low, high] = [0, timeline.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((timeline[middle]?.[0] as number) <= second) low = middle + 1;
    else high = middle;
  }
  return low > 0 ? timeline[low - 1] : undefined;
}

export const valueAt = <Value>(timeline: Timeline<Value>, second: number): Value | undefined =>
  entryAt(timeline, second)?.[1];

export const isSameValue = (a: unknown, b: unknown): boolean => a === b || (typeof a === "object" && sameJson(a, b));

/** Adds a change, no earlier than the last one. If the value is not new, gives the same timeline. */
export function withValue<Value>(timeline: Timeline<Value>, at: number, value: Value): Timeline<Value> {
  const last = timeline.at(-1);
  if (last && isSameValue(last[1], value)) return timeline;
  return last && last[0] >= at ? withValue(timeline.slice(0, -1), last[0], value) : [...timeline, [at, value]];
}

/** Sorts entries and drops those that change nothing. Of one second's entries, the last given counts. */
export function timelineOf<Value>(entries: Timeline<Value>): Timeline<Value> {
  const timeline: (readonly [number, Value])[] = [];
  for (const entry of entries.length > 1 ? entries.toSorted((a, b) => a[0] - b[0]) : entries) {
    if (timeline.at(-1)?.[0] === entry[0]) timeline.pop();
    if (timeline.length === 0 || !isSameValue(latest(timeline), entry[1])) timeline.push(entry);
  }
  return timeline;
}

export const mapTimeline = <Value, Result>(
  timeline: Timeline<Value>,
  map: (value: Value, at: number) => Result,
): Timeline<Result> => timelineOf(timeline.map(([at, value]) => [at, map(value, at)]));

/** A timeline worked out from others: `compute` is asked at each second at which one of them changes. */
export function derive<Result>(
  sources: readonly Timeline<unknown>[],
  compute: (at: number) => Result,
): Timeline<Result> {
  return timelineOf(sources.flatMap((source) => source.map(([at]) => [at, compute(at)] as const)));
}
