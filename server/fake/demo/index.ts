import { DAY_MS, dayFromNumber, isoWeekday } from "../../../shared/calendar/day.js";
import type { Recording } from "../recording.js";
import { FakeRepo, timestamp } from "../repo.js";
import { type MilestonePlan, PLANS, type RepoPlan } from "./plans.js";
import { Team } from "./team.js";

export const DEMO_NOTICE = "This is a demo. The project, its people and its issues are made up.";

const HOUR_MS = 3_600_000;
const COMMITS_A_DAY = 2;

interface Task {
  /** In working days from today. */
  readonly day: number;
  readonly hour: number;
  readonly run: () => void;
}

/** A made-up project as it stands at `now`, in UTC with weekends off. The same moment gives the same recordings. */
export function demoRecordings(now: number): Recording[] {
  return PLANS.map((plan, index) => record(plan, index + 1, now));
}

function record(plan: RepoPlan, id: number, now: number): Recording {
  const today = Math.floor(now / DAY_MS);
  let time = now;
  const clock = (): number => time;
  // The .example domain is reserved, so no link leads to somebody's real project.
  const about = { id, full_name: plan.name, private: false, html_url: `https://github.example/${plan.name}` };
  const repo = new FakeRepo(
    { recorded_at: timestamp(now), repo: about, milestones: [], issues: [], events: [] },
    clock,
  );
  const team = new Team(repo, plan, clock);

  const tasks = plan.milestones.flatMap((milestone) => tasksOf(milestone, repo, team, today));
  for (const { day, hour, run } of tasks.sort((a, b) => a.day - b.day || a.hour - b.hour)) {
    // Today's work is squeezed into the hours that have passed, so that something has always closed today.
    time = workingDay(today, day) * DAY_MS + hour * (day === 0 ? (now % DAY_MS) / 24 : HOUR_MS);
    run();
  }
  time = now;
  return repo.toRecording();
}

function tasksOf(plan: MilestonePlan, repo: FakeRepo, team: Team, today: number): Task[] {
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
    for (let turn = 0; turn < count; turn++) {
      tasks.push({ day, hour: from + (hours * (turn + 0.5)) / count, run: () => work(numbered(plan.title) ?? 0) });
    }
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

/** The day number `offset` weekdays from today. */
function workingDay(today: number, offset: number): number {
  let day = today;
  for (let left = Math.abs(offset); left > 0; ) {
    day += Math.sign(offset);
    if (isoWeekday(day) <= 5) left--;
  }
  return day;
}
