import { DAY_MS } from "../../../shared/calendar/day.js";
import type { Recording } from "../recording.js";
import { FakeRepo, timestamp } from "../repo.js";
import { WEB_URL } from "./cast.js";
import { PLANS, type RepoPlan } from "./plans.js";
import { releaseTasks } from "./releases.js";
import { latestWorkingDay, timed } from "./schedule.js";
import { sprintTasks } from "./sprints.js";
import { Team } from "./team.js";

export { DEMO_NOTICE, DEMO_PROJECT } from "./cast.js";

/** A made-up project as it stands at `now`, in UTC with weekends off. The same moment gives the same recordings. */
export function demoRecordings(now: number): Recording[] {
  return PLANS.map((plan, index) => record(plan, index + 1, now));
}

function record(plan: RepoPlan, id: number, now: number): Recording {
  const today = Math.floor(now / DAY_MS);
  let time = now;
  const clock = (): number => time;
  const about = { id, full_name: plan.name, private: false, html_url: `${WEB_URL}/${plan.name}` };
  const repo = new FakeRepo(
    { recorded_at: timestamp(now), repo: about, milestones: [], issues: [], events: [] },
    clock,
  );
  const team = new Team(repo, plan, clock);

  const dayZero = plan.sprints ? latestWorkingDay(today) : today;
  const tasks = [
    ...(plan.milestones ?? []).flatMap((milestone) => releaseTasks(milestone, repo, team, dayZero)),
    ...sprintTasks(plan.sprints ?? [], repo, team, dayZero),
  ];
  for (const { at, run } of timed(tasks, dayZero, now)) {
    time = at;
    run();
  }
  time = now;
  return repo.toRecording();
}
