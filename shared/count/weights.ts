import { issueKey } from "../issue-key.js";
import { inScope, tidy } from "./replay.js";
import type { Moment, Trace } from "./trace.js";
import type { Burndown } from "./types.js";

type Key = "weight" | "planned";

/** Sets each moment's weights. `unsized` is the points of an issue without a size. */
export function weigh(traces: readonly Trace[], unit: Burndown["unit"], unsized: number): void {
  for (const { moments } of traces) {
    const firstSized = unit === "points" ? moments.findIndex(isSizedMember) : -1;
    const firstSize = moments[firstSized]?.size ?? unsized;
    moments.forEach((moment, index) => {
      moment.weight = unit === "issues" ? 1 : (moment.size ?? unsized);
      moment.planned = index < firstSized ? firstSize : moment.weight;
    });
  }
  if (unit === "points") weighFamilies(traces);
}

const isSizedMember = ({ size, state }: Moment): boolean => size !== null && state !== "removed";

/** The issues that have no size of their own, but a parent or a sub-issue that has one. */
export function coveredByFamily(traces: readonly Trace[]): Set<Trace> {
  const covered = new Set<Trace>();
  const isSized = ({ moments }: Trace): boolean => moments.some(isSizedMember);
  const children = childrenOf(traces);
  const visit = (trace: Trace, underSized: boolean): boolean => {
    const sized = isSized(trace);
    const overSized = (children.get(trace) ?? []).map((child) => visit(child, underSized || sized)).includes(true);
    if (!sized && (underSized || overSized)) covered.add(trace);
    return sized || overSized;
  };
  for (const root of rootsOf(children)) visit(root, false);
  return covered;
}

function childrenOf(traces: readonly Trace[]): Map<Trace, Trace[]> {
  const children = new Map<Trace, Trace[]>();
  const withParent = traces.filter(({ issue }) => issue.parent !== undefined);
  if (withParent.length === 0) return children;
  const byKey = new Map(traces.map((trace) => [issueKey(trace.issue.repo, trace.issue.number), trace]));
  for (const child of withParent) {
    const parent = byKey.get(issueKey(child.issue.repo, child.issue.parent ?? 0));
    if (parent && !children.get(parent)?.push(child)) children.set(parent, [child]);
  }
  return children;
}

/** Parents that are nobody's child. Issues in a cycle have no root, so a walk from the roots always ends. */
function rootsOf(children: ReadonlyMap<Trace, readonly Trace[]>): Trace[] {
  const nested = new Set([...children.values()].flat());
  return [...children.keys()].filter((parent) => !nested.has(parent));
}

/** A parent weighs only what its size exceeds its sub-issues' by, so that no work counts twice. */
function weighFamilies(traces: readonly Trace[]): void {
  for (const { moments } of coveredByFamily(traces)) {
    for (const moment of moments) Object.assign(moment, { weight: 0, planned: 0, isCovered: true });
  }
  const children = childrenOf(traces);
  /** Weighs a family from the bottom up, and gives all its members. */
  const visit = (trace: Trace): Trace[] => {
    const descendants = (children.get(trace) ?? []).flatMap(visit);
    if (descendants.length > 0) trace.moments = lessDescendants(trace.moments, descendants);
    return [trace, ...descendants];
  };
  for (const root of rootsOf(children)) visit(root);
}

/**
 * A parent's moments, less what its sub-issues weigh at the end of each day. Going by days keeps the order in which
 * a family is moved, seconds apart, from showing as resizing.
 */
function lessDescendants(own: readonly Moment[], descendants: readonly Trace[]): Moment[] {
  const on = (moments: readonly Moment[], day: number): Moment | undefined =>
    moments.findLast((moment) => moment.day <= day);
  const taken = (day: number, key: Key): number =>
    descendants.reduce((total, { moments }) => {
      const moment = on(moments, day);
      return total + (moment && inScope(moment.state) ? moment[key] : 0);
    }, 0);

  const lastChanges = new Map<number, number>();
  for (const { day, at } of descendants.flatMap(({ moments }) => moments)) {
    if (!own.some((moment) => moment.day === day)) lastChanges.set(day, Math.max(at, lastChanges.get(day) ?? 0));
  }
  const repeats = [...lastChanges].flatMap(([day, at]) => {
    const before = on(own, day);
    return before && inScope(before.state) ? { ...before, at, day, logins: null } : [];
  });
  return [...own, ...repeats]
    .sort((a, b) => a.at - b.at)
    .map((moment) => {
      const leavesToday = !inScope((on(own, moment.day) as Moment).state);
      const less = (key: Key): number => {
        const covered = Math.max(taken(moment.day, key), leavesToday ? taken(moment.day - 1, key) : 0);
        return tidy(Math.max(moment[key] - covered, 0));
      };
      const planned = less("planned");
      return { ...moment, weight: less("weight"), planned, isCovered: moment.isCovered || planned < moment.planned };
    });
}
