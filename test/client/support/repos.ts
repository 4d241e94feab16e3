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

/**
 * Four two-week sprints, all made ahead. Sprints 1 and 2 did 20 and 24 points, and both carried "Old report" over.
 * Sprint 3 runs from 2 to 13 March, and began with 31 points; 11 of its 33 are done. Sprint 4 has 30 planned.
 */
export const teamRepo = (name = "acme/team") =>
  record(name, (repo, on) => {
    on("01-26");
    for (const [index, due] of ["02-13", "02-27", "03-13", "03-27"].entries()) {
      repo.addMilestone(`Sprint ${index + 1}`, { due: `2026-${due}` });
    }
    const add = (milestone: number, title: string, size: number | null, assignee?: string, ...labels: string[]) =>
      repo.addIssue({
        title,
        milestone,
        labels: [...(size === null ? [] : [`size ${size}`]), ...labels],
        assignees: assignee ? [assignee] : [],
      });
    // Issues 1 to 11, in this order.
    const old = add(1, "Old report", 3, "ann");
    const login = add(3, "Login", 5, "ann");
    const search = add(3, "Search", 5, "bob");
    add(3, "Export", 3, "bob", "priority: low");
    add(3, "Polish", 2);
    add(3, "Audit", 8, "ann", "priority: high");
    add(3, "Docs", null, "bob");
    const [typo, cache, logs] = [add(3, "Typo", 1, "bob"), add(3, "Cache", 2, "ann"), add(3, "Logs", 2, "bob")];
    const hotfix = repo.addIssue({ title: "Hotfix", labels: ["size 2"], assignees: ["bob"] });
    for (const size of [13, 8, 5, 3, 1]) add(4, `Next ${size}`, size);

    for (const [sprint, monday, closes] of [
      [1, 2, 10],
      [2, 16, 12],
    ]) {
      const february = (day: number) => on(`02-${`${day}`.padStart(2, "0")}`);
      february(monday);
      const issues = Array.from({ length: closes }, () => add(sprint, "Chore", 2, "ann"));
      issues.forEach((number, index) => {
        const workingDay = Math.floor((index * 10) / closes);
        february(monday + workingDay + (workingDay > 4 ? 2 : 0));
        repo.close(number);
      });
      repo.move(old, sprint + 1);
      repo.closeMilestone(sprint);
    }

    for (const [day, number] of [
      ["03-03", typo],
      ["03-04", cache],
      ["03-05", login],
      ["03-06", logs],
    ] as const) {
      on(day);
      repo.close(number);
    }
    on("03-07");
    repo.move(hotfix, 3);
    on("03-10");
    repo.reopen(typo);
    repo.label(search, "status: blocked");
    on("03-11");
    repo.close(hotfix);
  });
