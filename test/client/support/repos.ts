import { FakeRepo } from "../../../server/fake/repo.js";

/** A Wednesday, in the second week of the milestone. */
export const NOW = "2026-03-11T12:00:00Z";

/** Builds a recording by acting on an empty repo; `on("03-02")` sets the clock to that morning of 2026. */
export function record(name: string, act: (repo: FakeRepo, on: (day: string) => void) => void, isPrivate = false) {
  let time = 0;
  const empty = {
    recorded_at: NOW,
    repo: { full_name: name, private: isPrivate },
    milestones: [],
    issues: [],
    events: [],
  };
  const repo = new FakeRepo(empty, () => time);
  const on = (day: string) => {
    time = Date.parse(day.includes("T") ? day : `2026-${day}T09:00:00Z`);
  };
  on("03-02");
  act(repo, on);
  on(NOW);
  return repo.toRecording();
}

const BUG = { name: "bug", color: "d73a4a" };
/** Test pages can reach loopback only, so her avatar always fails. */
const ANN = { login: "ann-lee", avatar_url: "https://avatars.githubusercontent.com/u/0?v=4" };

/**
 * Milestone 1, "v1", runs from 2 to 13 March. Now it has 14 of 33 points done, which is 5 of 10 issues.
 * On 5 March one issue is closed, one added, one removed, one reopened and one resized.
 */
export const appRepo = (isPrivate = false) =>
  record(
    "acme/app",
    (repo, on) => {
      const milestone = repo.addMilestone("v1", { due: "2026-03-13" });
      const add = (title: string, size: number, assignees: (string | typeof ANN)[] = [], labels: (typeof BUG)[] = []) =>
        repo.addIssue({ title, milestone, labels: [`size ${size}`, ...labels], assignees });
      add("Sign in", 3, [ANN]);
      add("Sign out", 2, ["bob"]);
      add("Search", 5, [ANN]);
      add("Filters", 1, ["bob"]);
      add("Export", 3, [ANN]);
      add("Checkout", 8, [ANN], [BUG]);
      add("Receipts", 1, ["bob"], [BUG]);
      add("Dark theme", 2);
      add("Wish list", 2);
      add("Coupons", 1, ["bob"]);
      repo.addIssue({ title: "Add checkout", milestone, labels: ["size 1"], pullRequest: true });
      repo.addMilestone("v2");
      repo.closeMilestone(repo.addMilestone("v0"));
      on("03-03");
      repo.close(1);
      repo.close(2);
      on("03-04");
      repo.close(10);
      on("03-05");
      repo.close(3);
      add("Gift cards", 3);
      repo.move(9, 2);
      repo.reopen(10);
      repo.unlabel(7, "size 1");
      repo.label(7, "size 5");
      on("03-09");
      repo.close(4);
      on("03-11");
      repo.close(5);
    },
    isPrivate,
  );

/** Its "v1" shares a title, and an issue number, with the app's. It was due on 6 March. */
export const apiRepo = () =>
  record("acme/api", (repo) => {
    repo.addIssue({ title: "Tokens", milestone: repo.addMilestone("v1", { due: "2026-03-06" }), labels: ["size 2"] });
  });

export const bigRepo = (name: string, issues: number) =>
  record(name, (repo, on) => {
    on("01-05");
    const milestone = repo.addMilestone("Everything", { due: "2026-06-30" });
    for (let index = 0; index < issues; index++) {
      repo.addIssue({
        title: `Task ${index}`,
        milestone,
        labels: [`size ${1 + (index % 5)}`],
        assignees: [`dev-${index % 30}`],
      });
    }
    for (let number = 1; number <= issues / 2; number++) {
      on(new Date(Date.parse("2026-01-06") + (number / (issues / 2)) * 63 * 86_400_000).toISOString());
      repo.close(number);
    }
  });
