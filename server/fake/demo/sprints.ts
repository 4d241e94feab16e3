import { dayFromNumber } from "../../../shared/calendar/day.js";
import type { FakeRepo } from "../repo.js";
import { DEMO_NOTICE, LOW_PRIORITY } from "./cast.js";
import type { SprintPlan } from "./plans.js";
import { repeated, type Task, workingDay } from "./schedule.js";
import type { Team } from "./team.js";

const SPRINT_DAYS = 10;
const SPRINTS_IN_A_BATCH = 4;
/** How many working days before its first sprint a batch of milestones is made. */
const BATCH_LEAD = 8;
/** How many working days before a sprint its early issues are filed. */
const FILING_LEAD = 6;
const STARTED_AT_ONCE = 2;
const COMMITS_A_DAY = 3;

/** The work of a team that runs two-week sprints back to back. Their milestones say nothing of when they start. */
export function sprintTasks(sprints: readonly SprintPlan[], repo: FakeRepo, team: Team, today: number): Task[] {
  const daysWorked = sprints.reduce((days, { closes }) => days + closes.replaceAll(" ", "").length, 0);
  const firstDayOf = (index: number): number => index * SPRINT_DAYS - daysWorked + 1;

  return sprints.flatMap((plan, index) => {
    const sprint = index + 1;
    const first = firstDayOf(index);
    const last = first + SPRINT_DAYS - 1;
    const due = dayFromNumber(workingDay(today, last));
    const batchDay = firstDayOf(index - (index % SPRINTS_IN_A_BATCH)) - BATCH_LEAD;
    const make = (): number => repo.addMilestone(`Sprint ${sprint}`, { due, description: DEMO_NOTICE });
    const tasks: Task[] = [
      { day: batchDay, hour: 8, run: make },
      ...planning(plan, sprint, first, team),
      ...dailyWork(plan, sprint, first, team),
      { day: last + (plan.movesLate ? 1 : 0), hour: plan.movesLate ? 7 : 17, run: () => team.carryOver(sprint) },
      { day: last + (plan.closedLate ?? (plan.movesLate ? 1 : 0)), hour: 17.5, run: () => repo.closeMilestone(sprint) },
    ];
    return tasks.filter(({ day }) => day <= 0);
  });
}

function planning(
  { early = 0, issues, unsized = 0, low = 0 }: SprintPlan,
  sprint: number,
  first: number,
  team: Team,
): Task[] {
  return [
    ...repeated(early, first - FILING_LEAD, 14, 1, () => team.plan(sprint)),
    ...repeated(issues, first, 8, 0.5, () => team.plan(sprint)),
    ...repeated(unsized, first, 8.5, 0.25, () => team.plan(sprint, { sized: false })),
    ...repeated(low, first, 8.75, 0.25, () => team.plan(sprint, { label: LOW_PRIORITY })),
    ...repeated(STARTED_AT_ONCE, first, 9.75, 0.25, () => team.takeUp(sprint)),
  ];
}

function dailyWork(plan: SprintPlan, sprint: number, first: number, team: Team): Task[] {
  const marks = plan.scope?.replaceAll(" ", "") ?? "";
  const changes: Record<string, () => void> = {
    d: () => team.drop(sprint),
    g: () => team.grow(sprint),
    r: () => team.reopen(sprint),
    m: () => team.postpone(sprint, null),
    s: () => team.sizeTheRest(sprint),
    p: () => team.split(sprint),
    b: () => team.block(sprint),
    u: () => team.unblock(sprint),
  };
  return [...plan.closes.replaceAll(" ", "")].flatMap((count, index) => {
    const day = first + index;
    const mark = marks[index] ?? ".";
    const change = changes[mark];
    return [
      ...(change ? repeated(1, day, 9, 1, change) : repeated(Number(mark) || 0, day, 9, 1, () => team.plan(sprint))),
      ...repeated(COMMITS_A_DAY, day, 10, 7, () => team.commit(sprint)),
      ...repeated(Number(count), day, 10, 7, () => team.finish(sprint)),
    ];
  });
}
