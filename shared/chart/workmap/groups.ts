import { ascending, sum } from "d3-array";
import type { Issue, Report } from "../../report/types.js";
import { NOBODY } from "../../view/view.js";

/** The key of the group that stands for several people. No login has brackets. */
export const OTHERS = "(others)";

/** The open issues of one person, of nobody, or of several people at once. */
export interface WorkGroup {
  /** A login, `NOBODY` or `OTHERS`. */
  readonly key: string;
  readonly name: string;
  /** The largest first. */
  readonly issues: readonly Issue[];
}

export const pointsOf = (issues: readonly Issue[]): number =>
  sum(issues, ({ size, weight }) => (size === null ? 0 : weight));

/** Unassigned work, then each person, the most loaded first. An issue is in the group of each of its assignees. */
export function groupByPerson({ upcoming, unit }: Report): WorkGroup[] {
  const byLogin = new Map<string, Issue[]>();
  for (const counted of upcoming) {
    // The map speaks of points in either unit, and an issue weighs 1 where issues are counted.
    const issue = unit === "points" ? counted : { ...counted, weight: counted.size ?? 0 };
    for (const login of issue.assignees.length ? issue.assignees : [NOBODY]) {
      if (!byLogin.has(login)) byLogin.set(login, []);
      byLogin.get(login)?.push(issue);
    }
  }
  const load = ({ issues }: WorkGroup): number => (unit === "points" ? pointsOf(issues) : 0);
  return [...byLogin]
    .map(([key, issues]): WorkGroup => ({ key, name: key === NOBODY ? "Unassigned" : key, issues }))
    .sort(
      (a, b) =>
        Number(b.key === NOBODY) - Number(a.key === NOBODY) ||
        load(b) - load(a) ||
        b.issues.length - a.issues.length ||
        ascending(a.key, b.key),
    );
}

/** At most `count` groups: the last stands for all the people who did not get one of their own. */
export function mergeLast(groups: readonly WorkGroup[], count: number): readonly WorkGroup[] {
  if (groups.length <= count) return groups;
  const rest = groups.slice(count - 1);
  const issues = [...new Set(rest.flatMap((group) => group.issues))].sort((a, b) => (b.size ?? -1) - (a.size ?? -1));
  return [...groups.slice(0, count - 1), { key: OTHERS, name: `${rest.length} others`, issues }];
}
