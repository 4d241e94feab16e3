import { DAY_MS, isoWeekday } from "../../../shared/calendar/day.js";
import type { Recording } from "../recording.js";
import { FakeRepo, timestamp } from "../repo.js";
import { PLANS, type RepoPlan } from "./plans.js";
import { releaseTasks } from "./releases.js";
import { workingDay } from "./schedule.js";
import { sprintTasks } from "./sprints.js";
import { Team } from "./team.js";

export { DEMO_NOTICE } from "./cast.js";

const HOUR_MS = 3_600_000;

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

  // At a weekend, sprints stand as they did on Friday night, so that each keeps its ten working days.
  const dayZero = plan.sprints && isoWeekday(today) > 5 ? workingDay(today, -1) : today;
  const tasks = [
    ...(plan.milestones ?? []).flatMap((milestone) => releaseTasks(milestone, repo, team, dayZero)),
    ...sprintTasks(plan.sprints ?? [], repo, team, dayZero),
  ];
  for (const { day, hour, run } of tasks.sort((a, b) => a.day - b.day || a.hour - b.hour)) {
    const date = workingDay(dayZero, day);
    // Today's work is squeezed into the hours that have passed, so that something has always closed today.
    time = date * DAY_MS + hour * (date === today ? (now % DAY_MS) / 24 : HOUR_MS);
    run();
  }
  time = now;
  return repo.toRecording();
}
