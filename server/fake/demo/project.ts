import { DAY_MS, dayFromNumber } from "../../../shared/calendar/day.js";
import { sprintsFrom } from "../board.js";
import type { FakeGitHub } from "../github.js";
import { timestamp } from "../repo.js";
import { BoardTeam, STATUSES } from "./board-team.js";
import { DEMO_PROJECT, KIOSK_TOPICS, PAYMENT_TOPICS, WEB_URL } from "./cast.js";
import { latestWorkingDay, repeated, type Task, timed, workingDay } from "./schedule.js";

interface IterationPlan {
  /** How many issues are filed for it during the iteration before, and on its first morning. */
  readonly early?: number;
  readonly issues: number;
  /** A digit for each day so far: how many issues are finished. */
  readonly closes: string;
  /** Lined up with `closes`: `+` an issue joins, `g` one grows, `m` one moves to the backlog, `d` a draft, `p` a pull request. */
  readonly scope?: string;
}

const ITERATIONS: readonly IterationPlan[] = [
  { issues: 12, closes: "00111 11121", scope: "...+. ....." },
  { issues: 9, closes: "01111 11112", scope: "..+.. .g..." },
  { issues: 11, closes: "10111 01122", scope: "..... +...." },
  { early: 2, issues: 8, closes: "01112 11112", scope: ".+..m ....." },
  { issues: 9, closes: "10111 11121", scope: "..+gm .+..." },
  { early: 3, issues: 6, closes: "01112 1", scope: ".dg+p ." },
  { early: 4, issues: 0, closes: "" },
];
/** The record begins on the evening before this iteration. Of the earlier ones, only what was done is known. */
const FIRST_RECORDED = 5;
const DAYS = 10;
const FILING_LEAD = 6;
const [PLANNING, WORK, CARRY_OVER] = [9, 15, 17];

/** The clock of a fake that a project is played into. It stands at `at` while that is set. */
export interface Replay {
  at: number | undefined;
}

/**
 * Adds a made-up project to a fake, and plays its edits up to `now`. From the day on which its record begins, it pauses
 * after each round of edits, for a poll.
 */
export function* playProject(
  github: Pick<FakeGitHub, "addRepo" | "addBoard">,
  clock: Replay,
  now: number,
): Generator<void> {
  const today = latestWorkingDay(Math.floor(now / DAY_MS));
  const daysWorked = ITERATIONS.reduce((days, { closes }) => days + closes.replaceAll(" ", "").length, 0);
  const firstDayOf = (index: number): number => index * DAYS - daysWorked + 1;
  const start = workingDay(today, firstDayOf(0));

  clock.at = (start - 1) * DAY_MS;
  const board = github.addBoard({ ...DEMO_PROJECT, title: "Self-checkout", public: true, webUrl: WEB_URL });
  board.addSelectField("Status", STATUSES);
  board.addIterationField("Sprint", sprintsFrom(dayFromNumber(start), ITERATIONS.length));
  board.addField("Estimate");
  const repos = Object.entries({ kiosk: KIOSK_TOPICS, payments: PAYMENT_TOPICS }).map(([name, topics], index) => {
    const full_name = `${DEMO_PROJECT.owner}/${name}`;
    const repo = { id: 101 + index, full_name, html_url: `${WEB_URL}/${full_name}` };
    return [
      github.addRepo({ recorded_at: timestamp(now), repo, milestones: [], issues: [], events: [] }),
      topics,
    ] as const;
  });
  const team = new BoardTeam(board, repos);
  const tasks = ITERATIONS.flatMap((plan, index) => iterationTasks(plan, index + 1, firstDayOf(index), team));
  const firstLook: Task = { day: firstDayOf(FIRST_RECORDED - 1) - 1, hour: CARRY_OVER + 1, run() {} };
  const schedule = timed([...tasks.filter(({ day }) => day <= 0), firstLook], today, now);

  let isRecording = false;
  for (const [index, { at, run }] of schedule.entries()) {
    clock.at = at;
    run();
    isRecording ||= run === firstLook.run;
    if (isRecording && schedule[index + 1]?.at !== at) yield;
  }
  clock.at = now;
  yield;
  clock.at = undefined;
}

function iterationTasks(plan: IterationPlan, number: number, first: number, team: BoardTeam): Task[] {
  const titleOf = (offset: number): string => `Sprint ${number + offset}`;
  const sprint = titleOf(0);
  const marks = plan.scope?.replaceAll(" ", "") ?? "";
  const changes: Record<string, () => void> = {
    "+": () => team.file(sprint),
    g: () => team.grow(sprint),
    m: () => team.postpone(sprint),
    d: () => team.draft(sprint, "Find out why shoppers give up at the bagging step"),
    p: () => team.file(sprint, { pullRequest: true }),
  };
  const days = [...plan.closes.replaceAll(" ", "")].map((count, index) => ({
    day: first + index,
    hour: WORK,
    run() {
      changes[marks[index] ?? ""]?.();
      team.work(sprint, Number(count));
    },
  }));
  return [
    ...repeated(plan.early ?? 0, first - FILING_LEAD, WORK, 0, () => team.file(sprint)),
    ...repeated(plan.issues, first, PLANNING, 0, () => team.file(sprint)),
    { day: first, hour: PLANNING, run: () => team.archive(titleOf(-2)) },
    ...days,
    { day: first + DAYS - 1, hour: CARRY_OVER, run: () => team.carryOver(sprint, titleOf(1)) },
  ];
}
