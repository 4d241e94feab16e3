import { FakeRepo } from "../../../server/fake/repo.js";
import { addDays } from "../../../shared/calendar/day.js";
import { emptyRecording, snapshotOf } from "../../support/made-up.js";
import { START } from "./teams.js";

export interface Sprint {
  /** The points of each issue that is planned on its first morning. Null is an issue without a size. */
  sizes: (number | null)[];
  /** How many of them close, first to last and evenly over its ten working days. The rest are moved out at its end. */
  closes: number;
}

export interface Team {
  name?: string;
  /** Two weeks each. The last starts on START. */
  sprints: Sprint[];
  /** Each milestone is closed this many days after its due day. */
  closedLate?: number;
  /** All are made before the first begins, with or without a `start:` line. */
  madeAhead?: "written" | "cadence";
  /** Issues are planned this many days before their sprint starts. It takes `madeAhead`. */
  plannedAhead?: number;
}

export const DUE = addDays(START, 11);

/** So many points in issues of 3, and what is left over. */
export const inThrees = (points: number) => [
  ...Array(Math.floor(points / 3)).fill(3),
  ...(points % 3 ? [points % 3] : []),
];

/** A sprint that did so many points, and left so many over. */
export const did = (points: number, leftOver = 0): Sprint => ({
  sizes: [...inThrees(points), ...inThrees(leftOver)],
  closes: inThrees(points).length,
});

/** The team's repo as it stood at an instant. Each issue has the label `issue-N`, by its place in its sprint. */
export function teamRecording({ name, sprints, closedLate = 0, madeAhead, plannedAhead = 0 }: Team, now: string) {
  let clock = 0;
  const repo = new FakeRepo(emptyRecording(name), () => clock);
  const steps: [at: string, act: () => void][] = [];
  const startOf = (index: number) => addDays(START, 14 * (index + 1 - sprints.length));
  sprints.forEach(({ sizes, closes }, index) => {
    const [milestone, start] = [index + 1, startOf(index)];
    const at = (day: number, time: string) => `${addDays(start, day)}T${time}:00Z`;
    const options = { due: addDays(start, 11), description: madeAhead === "written" ? `start: ${start}` : undefined };
    const created = madeAhead ? `${addDays(startOf(0), -20)}T08:00:00Z` : at(0, "08:00");
    steps.push([created, () => repo.addMilestone(`Sprint ${milestone}`, options)]);
    sizes.forEach((size, place) => {
      let issue: number;
      const labels = [`issue-${place}`, ...(size === null ? [] : [`size ${size}`])];
      const day = Math.floor(((place + 0.5) * 10) / closes);
      steps.push(
        [at(-plannedAhead, "09:00"), () => (issue = repo.addIssue({ milestone, labels }))],
        place < closes
          ? [at(day + 2 * Math.floor(day / 5), "15:00"), () => repo.close(issue)]
          : [at(11 + closedLate, "16:00"), () => repo.move(issue, null)],
      );
    });
    steps.push([at(11 + closedLate, "17:00"), () => repo.closeMilestone(milestone)]);
  });
  for (const [at, act] of steps.sort(([a], [b]) => Date.parse(a) - Date.parse(b))) {
    clock = Date.parse(at);
    if (clock <= Date.parse(now)) act();
  }
  clock = Date.parse(now);
  return repo.toRecording();
}

/** The team's last sprint at an instant. */
export const lastSprint = (team: Team, now: string) => snapshotOf(teamRecording(team, now), team.sprints.length);
