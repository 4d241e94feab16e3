import { addDays, DAY_MS, dayNumber, isoWeekday } from "../../../shared/calendar/day.js";
import { pick, type Random, seededRandom } from "../../../shared/forecast/random.js";
import { SNAPSHOT_VERSION, type SnapshotData, Step } from "../../../shared/snapshot/types.js";

/** A Monday. */
export const START = "2026-03-02";

export interface Moves {
  join?: number;
  close?: number;
  remove?: number;
}

export interface Story {
  backlog: number;
  /** What happens on each calendar day from START. The last is today, which has ended. */
  days: Moves[];
  due?: string;
  closed?: boolean;
  /** Points for the issue with this number, or null for none. */
  size?: (number: number) => number | null;
  /** How many days each earlier milestone ran. */
  earlier?: number[];
}

/** So many calendar days from START, with these moves on each weekday. */
export const weekdays = (count: number, moves: Moves | ((day: number) => Moves)): Moves[] =>
  Array.from({ length: count }, (_, day) => (day % 7 > 4 ? {} : typeof moves === "function" ? moves(day) : moves));

/** The oldest open issues are the ones that close, and the newest the ones that are removed. */
export function storySnapshot({ backlog, days, due, closed, size, earlier = [] }: Story): SnapshotData {
  const [issues, open, sizes] = [[], [], []];
  days.forEach(({ join = 0, close = 0, remove = 0 }, day) => {
    const at = (dayNumber(START) + day) * 86_400 + 9 * 3600;
    for (let count = join + (day === 0 ? backlog : 0); count > 0; count--) {
      const issue = { number: issues.length + 1, title: "An issue", steps: [at, Step.Join, 0] };
      const points = size?.(issue.number) ?? null;
      if (points !== null && !sizes.includes(points)) sizes.push(points);
      if (points !== null) issue.steps.push(at, Step.Label, sizes.indexOf(points));
      issues.push(issue);
      open.push(issue);
    }
    for (const issue of open.splice(0, close)) issue.steps.push(at + 3600, Step.Complete, 0);
    for (let count = remove; count > 0; count--) open.pop()?.steps.push(at + 7200, Step.Leave, 0);
  });
  const now = new Date((dayNumber(START) + days.length) * DAY_MS - 1).toISOString();
  return {
    version: SNAPSHOT_VERSION,
    repo: "acme/app",
    private: false,
    webUrl: "https://github.example",
    fetchedAt: now,
    stale: false,
    milestone: {
      number: 1,
      title: "v1",
      state: closed ? "closed" : "open",
      url: "https://github.example/acme/app/milestone/1",
      createdAt: `${START}T08:00:00Z`,
      closedAt: closed ? now : null,
      start: null,
      due: due ?? null,
      openItems: open.length,
      closedItems: issues.length - open.length,
    },
    finishedMilestones: earlier.map((length, index) => ({
      createdAt: `${addDays(START, -1 - index - length)}T08:00:00Z`,
      closedAt: `${addDays(START, -1 - index)}T08:00:00Z`,
    })),
    labels: sizes.map((points) => ({ name: `size: ${points}`, color: null })),
    people: [],
    issues,
    history: { loading: false, progress: 1, gaps: [] },
  };
}

function poisson(random: Random, mean: number): number {
  let count = 0;
  for (let product = random(); product > Math.exp(-mean); product *= random()) count++;
  return count;
}

/** The same mean, but all of it on a share of the days. */
const bursts = (random: Random, mean: number, share: number) => (random() < share ? poisson(random, mean / share) : 0);

interface Kind {
  /** Issues a working day: least and most. */
  pace?: [number, number];
  /** New work as a share of the pace: least and most. */
  creep?: [number, number];
  closes?: (random: Random, mean: number) => number;
  joins?: (random: Random, mean: number) => number;
  /** Each week's pace is multiplied by one of these. */
  weeks?: number[];
}

export const TEAMS: Record<string, Kind> = {
  steady: {},
  slow: { pace: [0.4, 1] },
  bursty: { closes: (random, mean) => bursts(random, mean, 0.3) },
  "good and bad weeks": { weeks: [0.4, 0.7, 1, 1.3, 1.6] },
  creep: { creep: [0.1, 0.4] },
  "creep in batches": { creep: [0.1, 0.4], joins: (random, mean) => bursts(random, mean, 0.15) },
  "heavy creep": { creep: [0.4, 0.7] },
};

/** Finished sprints that were planned to take two to eight weeks, each run until nothing was left. */
export function simulateSprints(kind: Kind, count: number, seed: number): SnapshotData[] {
  const { pace = [1, 4], creep = [0, 0], closes = poisson, joins = poisson, weeks = [1] } = kind;
  const random = seededRandom(seed);
  const between = ([least, most]: number[]) => least + random() * (most - least);
  return Array.from({ length: count }, () => {
    const [rate, share] = [between(pace), between(creep)];
    const backlog = Math.max(Math.round(rate * (1 - share) * between([10, 40])), 5);
    const days: Moves[] = [];
    for (let left = backlog, form = 1; left > 0; ) {
      const weekday = isoWeekday(dayNumber(START) + days.length);
      if (weekday === 1) form = pick(random, weeks);
      const [join, close] = weekday > 5 ? [0, 0] : [joins(random, rate * share), closes(random, rate * form)];
      days.push({ join, close });
      left += join - close;
    }
    return storySnapshot({ backlog, days, closed: true });
  });
}
