import { dayFromNumber } from "../../../shared/calendar/day.js";
import type { FakeRepo } from "../repo.js";
import { DEMO_NOTICE } from "./cast.js";
import type { MilestonePlan } from "./plans.js";
import { repeated, type Task, workingDay } from "./schedule.js";
import type { Team } from "./team.js";

const COMMITS_A_DAY = 2;

/** The work on one release, which begins on the day that its milestone is made. */
export function releaseTasks(plan: MilestonePlan, repo: FakeRepo, team: Team, today: number): Task[] {
  const closes = [...plan.closes.replaceAll(" ", "")];
  const scope = plan.scope?.replaceAll(" ", "") ?? "";
  const first = (plan.ended ?? 0) - closes.length + 1;
  const due = plan.due === undefined ? null : dayFromNumber(workingDay(today, plan.due));
  const numbered = (title?: string): number | null =>
    [...repo.milestones.values()].find((each) => each.title === title)?.number ?? null;
  const tasks: Task[] = [
    { day: first, hour: 8, run: () => repo.addMilestone(plan.title, { due, description: DEMO_NOTICE }) },
  ];
  const repeat = (count: number, day: number, from: number, hours: number, work: (milestone: number) => void): void => {
    tasks.push(...repeated(count, day, from, hours, () => work(numbered(plan.title) ?? 0)));
  };
  const changes: Record<string, (milestone: number) => void> = {
    d: (milestone) => team.drop(milestone),
    g: (milestone) => team.grow(milestone),
    r: (milestone) => team.reopen(milestone),
    m: (milestone) => team.postpone(milestone, numbered(plan.next)),
  };

  repeat(plan.issues, first, 8, 1, (milestone) => team.file(milestone));
  closes.forEach((count, index) => {
    const day = first + index;
    const mark = scope[index] ?? ".";
    const change = changes[mark];
    if (change) repeat(1, day, 9, 1, change);
    repeat(Number(mark) || 0, day, 9, 1, (milestone) => team.file(milestone));
    repeat(COMMITS_A_DAY + (index % 3), day, 10, 7, (milestone) => team.commit(milestone));
    repeat(Number(count), day, 10, 7, (milestone) => team.finish(milestone));
  });
  if (plan.ended !== undefined) repeat(1, plan.ended, 17, 1, (milestone) => team.release(milestone));
  return tasks;
}
