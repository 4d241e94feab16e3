import fc from "fast-check";
import type { FakeRepo } from "../../server/fake/repo.js";

const LABELS = ["size 1", "size 3", "size 0.5", "bug", "shipped"];
const PEOPLE = ["ann", "bo"];

const CHANGES = {
  add: (repo, _, pick) =>
    repo.addIssue({ milestone: [1, 1, 2, null][pick % 4], labels: LABELS.slice(pick % 5, (pick % 5) + 1) }),
  addPull: (repo) => repo.addIssue({ milestone: 1, pullRequest: true }),
  close: (repo, issue) => repo.close(issue),
  drop: (repo, issue) => repo.close(issue, "not_planned"),
  reopen: (repo, issue) => repo.reopen(issue),
  move: (repo, issue, pick) => repo.move(issue, [1, 2, null][pick % 3]),
  label: (repo, issue, pick) => repo.label(issue, LABELS[pick % 5]),
  unlabel: (repo, issue, pick) => repo.unlabel(issue, LABELS[pick % 5]),
  assign: (repo, issue, pick) => repo.assign(issue, PEOPLE[pick % 2]),
  unassign: (repo, issue, pick) => repo.unassign(issue, PEOPLE[pick % 2]),
  retitle: (repo, issue, pick) => repo.retitle(issue, `Title ${pick}`),
  noise: (repo, issue, pick) => {
    for (let count = 0; count < pick; count++) repo.addEvent(issue, { event: "mentioned" });
  },
  // These leave no event.
  renameMilestone: (repo, _, pick) => repo.renameMilestone(1 + (pick % 2), `release ${pick}`),
  deleteMember: (repo, issue) => repo.issues.get(issue).milestone === 1 && repo.deleteIssue(issue),
  renameLabel: (repo) => repo.renameLabel("size 3", "points: 3"),
};

export type Change = keyof typeof CHANGES;
export const WITH_EVENTS = Object.keys(CHANGES).slice(0, -3) as Change[];

/** Random things that a team does to a repo with milestones 1 and 2, each some seconds after the last. */
export const actions = (changes: Change[], maxLength = 40) =>
  fc.array(
    fc.record({
      change: fc.constantFrom(...changes, "add", "move"),
      target: fc.nat(50),
      pick: fc.nat(130),
      wait: fc.constantFrom(0, 1, 3, 3600, 40_000, 90_000),
    }),
    { minLength: 3, maxLength, size: "max" },
  );

export function act(repo: FakeRepo, { change, target, pick }) {
  const numbers = [...repo.issues.keys()];
  CHANGES[numbers.length > 0 ? change : "add"](repo, numbers[target % numbers.length], pick);
}
