import { addDays } from "../../shared/calendar/day.js";
import { project } from "./made-up.js";

/**
 * A team whose two-week sprints run from Monday to Friday, the first from 2026-01-05. All are made on 2025-12-29.
 * Each entry of `done` runs one: it takes on that many new issues and two more, and the leftovers move on at its end.
 */
export function sprintTeam(done: number[], { sprints = done.length + 1, title = (n: number) => `Sprint ${n}` } = {}) {
  const startOf = (sprint: number) => addDays("2026-01-05", 14 * (sprint - 1));
  const dueOf = (sprint: number) => addDays(startOf(sprint), 11);
  const p = project({ title: title(1), due: dueOf(1), created: "2025-12-29" });
  for (let sprint = 2; sprint <= sprints; sprint++) p.repo.addMilestone(title(sprint), { due: dueOf(sprint) });

  let leftovers: number[] = [];
  done.forEach((count, index) => {
    const sprint = index + 1;
    p.on(startOf(sprint));
    const added = Array.from({ length: count + 2 - leftovers.length }, () => p.repo.addIssue({ milestone: sprint }));
    // Leftovers go last, so the same two are carried over every time.
    for (const issue of added.slice(0, count)) p.on(addDays(startOf(sprint), 8)).close(issue);
    leftovers = [...leftovers, ...added.slice(count)];
    for (const issue of leftovers) p.on(dueOf(sprint)).move(issue, sprint + 1);
    p.repo.closeMilestone(sprint);
  });
  return { ...p, startOf, dueOf, leftovers };
}
