import { FakeRepo } from "../../server/fake/repo.js";
import { emptyRecording } from "./made-up.js";

const DAY_MS = 86_400_000;

/** A seeded generator of whole numbers below `count`. */
export function picker(seed: number) {
  let state = (seed * 7919 + 13) % 2_147_483_647;
  return (count: number) => {
    state = (state * 48_271) % 2_147_483_647;
    return state % count;
  };
}

export const repoName = (index: number, owner = "acme") => `${owner}/repo-${String(index).padStart(4, "0")}`;

/** A team's repo with open milestones that began on different days of the last weeks, and are more or less done. */
export function teamRepo(index: number, now: number, { milestones = 3, issues = 25, name = repoName(index) } = {}) {
  const pick = picker(index + 1);
  const changes: [at: number, change: () => void][] = [];
  let time = 0;
  const repo = new FakeRepo({ ...emptyRecording(name), repo: { full_name: name, id: index + 1 } }, () => time);
  repo.private = true;
  for (let number = 1; number <= milestones; number++) {
    const start = now - (12 + milestones - number) * DAY_MS;
    const due = new Date(now + (pick(12) - 1 + 14 * (number - 1)) * DAY_MS).toISOString().slice(0, 10);
    const title = ["Sprint 14", "Public beta", "Faster search"][number - 1] ?? `Theme ${"I".repeat(number)}`;
    const doneShare = 35 + pick(60) - 10 * (number - 1);
    changes.push([start, () => repo.addMilestone(title, { due })]);
    for (let count = 0; count < issues; count++) {
      const issue = (number - 1) * issues + count + 1;
      const labels = [`size ${1 + pick(5)}`];
      changes.push([start + 60_000 + count * 1000, () => repo.addIssue({ number: issue, milestone: number, labels })]);
      if (pick(100) < doneShare) changes.push([now - (1 + pick(250)) * 3_600_000, () => repo.close(issue)]);
    }
  }
  for (const [at, change] of changes.sort((a, b) => a[0] - b[0])) {
    time = at;
    change();
  }
  return repo.toRecording();
}

export const organisation = (repos: number, now: number, options = {}) =>
  Array.from({ length: repos }, (_, index) => teamRepo(index, now, options));
