import { describe, expect, it } from "vitest";
import { buildReport } from "../../../shared/report/report.js";
import { combineSnapshots } from "../../../shared/snapshot/combine.js";
import { project, snapshotOf } from "../../support/made-up.js";

const column = (report, key) => report.days.map((day) => day[key]);
const lastDay = (report) => report.days.at(-1);
const warning = (report, code) => report.warnings.find((each) => each.code === code)?.message;
const changes = (report) => report.changes.map(({ date, issue, kind, delta }) => [date.slice(5), issue, kind, delta]);

describe("scope", () => {
  it("rises on the day that an issue joins", () => {
    const p = project();
    p.add(2);
    p.on(3);
    p.add(1);
    expect(column(p.report(), "remaining")).toEqual([2, 2, 3]);
    expect(p.report().history).toMatchObject({ complete: true, loading: false });
  });

  it("rises when an old issue joins, not when it was created", () => {
    const p = project();
    const old = p.on(-30).addIssue();
    p.on(3).move(old, 1);
    expect(column(p.report(), "scope")).toEqual([0, 0, 1]);
  });

  it("takes in a closed issue as done, with no velocity and no day before the start", () => {
    const p = project();
    const issue = p.on("2026-02-20").addIssue();
    p.on("2026-03-01").close(issue);
    p.on("2026-03-03").move(issue, 1);
    expect(p.report().days).toMatchObject([
      { date: "2026-03-02", scope: 0, done: 0, velocity: 0 },
      { date: "2026-03-03", scope: 1, done: 1, remaining: 0, velocity: 0, added: 0 },
    ]);
    expect(p.report().closes).toEqual([]);
  });

  it("keeps the due day as it was when leftovers move on", () => {
    const p = project({ due: "2026-03-04" });
    const next = p.repo.addMilestone("v2");
    p.add(3);
    p.on(2).close(1);
    p.on(4).move(2, next);
    p.repo.move(3, next);
    expect(p.report().days[2]).toMatchObject({ date: "2026-03-04", scope: 3, remaining: 2 });
    expect(lastDay(p.report())).toMatchObject({ scope: 1, remaining: 0 });
    expect(p.report().ideal.map((row) => row.remaining)).toEqual([2, 1, 0]);
    expect(column(p.report({}, next), "scope")).toEqual([0, 0, 0, 2]);
  });

  it.each(["not_planned", "duplicate"] as const)(
    "loses an issue closed as %s, and regains it on reopening",
    (reason) => {
      const p = project();
      p.add(2);
      p.on(2).close(1);
      p.repo.close(2, reason);
      expect(lastDay(p.report())).toMatchObject({ scope: 1, done: 1, remaining: 0, dropped: 1, velocity: 1 });
      p.on(3).reopen(2);
      expect(column(p.report(), "scope")).toEqual([2, 1, 2]);
      expect(changes(p.report())).toEqual([
        ["03-03", 2, "dropped", -1],
        ["03-04", 2, "reopened", 1],
      ]);
    },
  );

  it("counts work closed after the due day", () => {
    const p = project({ due: "2026-03-04" });
    p.add([8, 14]);
    p.on(2).close(1);
    p.on(9).close(2);
    expect(lastDay(p.report())).toMatchObject({ date: "2026-03-10", done: 22, remaining: 0 });
  });

  it("lists each change with its issue, and not the first day's scope", () => {
    const p = project();
    p.add([2, 1]);
    p.on(2);
    p.add([3]);
    p.on(3).move(1, null);
    p.on("2026-03-05T10:00:00Z").label(2, "size 5");
    p.on("2026-03-05T10:00:04Z").unlabel(2, "size 1");
    expect(changes(p.report())).toEqual([
      ["03-03", 3, "added", 3],
      ["03-04", 1, "removed", -2],
      ["03-05", 2, "resized", 4],
    ]);
    expect(column(p.report(), "scope")).toEqual([3, 6, 4, 8]);
  });

  it("lists an issue that is sized later on the day it joins as one addition", () => {
    const p = project();
    p.add([1]);
    const issue = p.on("2026-03-03T09:00:00Z").addIssue({ milestone: 1 });
    p.on("2026-03-03T09:05:00Z").label(issue, "size 3");
    expect(changes(p.report())).toEqual([["03-03", issue, "added", 3]]);
  });
});

describe("done", () => {
  it("gives points back on reopening", () => {
    const p = project();
    p.add(1);
    p.on(2).close(1);
    p.on(3).reopen(1);
    p.on(5).close(1);
    expect(column(p.report(), "remaining")).toEqual([1, 0, 1, 1, 0]);
    expect(column(p.report(), "velocity")).toEqual([0, 1, -1, 0, 1]);
  });

  it("burns once for a done label and a later close", () => {
    const p = project();
    p.add(1);
    p.on(2).label(1, "Shipped");
    p.on(9).close(1);
    const report = p.report({ doneLabels: ["shipped"] });
    expect(column(report, "velocity")).toEqual([0, 1, 0, 0, 0, 0, 0, 0, 0]);
    expect(report.closedToday).toEqual([]);
    expect(p.report().closedToday.map(({ number }) => number)).toEqual([1]);
  });

  it("counts a close on a day off, and both of two in one second", () => {
    const p = project();
    p.add(3);
    p.on(6).close(1);
    p.repo.close(2);
    expect(lastDay(p.report())).toMatchObject({ working: false, remaining: 1, velocity: 2 });
    expect(p.report().closes.map(({ issue }) => issue)).toEqual([1, 2]);
  });

  it("leaves pull requests out and says so", () => {
    const p = project();
    p.add(1);
    p.repo.addIssue({ milestone: 1, pullRequest: true });
    p.on(2).close(1);
    expect(p.report().status).toBe("done");
    expect(warning(p.report(), "pull_requests_left_out")).toMatch(/^1 pull request is left out/);
    expect(p.report({ pullRequests: true }).upcoming).toMatchObject([{ url: "https://github.com/acme/app/pull/2" }]);
  });

  it("counts a merged pull request as done and an unmerged one as dropped", () => {
    const p = project();
    const [merged, unmerged] = [1, 2].map(() => p.repo.addIssue({ milestone: 1, pullRequest: true })) as [
      number,
      number,
    ];
    p.on(2).close(merged, "not_planned");
    p.on(3).reopen(merged);
    p.on(4).close(merged);
    p.repo.close(unmerged, "not_planned");
    expect(column(p.report({ pullRequests: true }), "scope")).toEqual([2, 1, 2, 1]);
    expect(column(p.report({ pullRequests: true }), "done")).toEqual([0, 0, 0, 1]);
  });
});

describe("units", () => {
  it("are issues without size labels", () => {
    const p = project();
    p.add(3);
    expect(p.report()).toMatchObject({ unit: "issues", totals: { scope: 3 } });
  });

  it("are points when at least half have a size, with a word on the rest", () => {
    const p = project();
    p.add([2, 4]);
    p.add(1);
    expect(p.report()).toMatchObject({ unit: "points", totals: { scope: 6 } });
    expect(warning(p.report(), "unsized")).toMatch(/^1 issue is unsized and counts as 0 points/);
    expect(p.report({ unsized: 1.5 }).totals.scope).toBe(7.5);
    expect(p.report({ unit: "issues" }).totals.scope).toBe(3);
    p.add(1);
    expect(p.report().unit).toBe("points");
    p.add(1);
    expect(p.report().unit).toBe("issues");
  });

  it("add up an issue's size labels, and fractions without dust", () => {
    const p = project();
    p.repo.addIssue({ milestone: 1, labels: ["size 0.1", "points: 0.2"] });
    p.add([0.6]);
    p.on(2).close(2);
    expect(lastDay(p.report())).toMatchObject({ scope: 0.9, remaining: 0.3 });
  });

  it("list upcoming issues largest first", () => {
    const p = project();
    p.add(1);
    p.add([2, 8, 2]);
    expect(p.report().upcoming.map(({ number, size }) => [number, size])).toEqual([
      [3, 8],
      [2, 2],
      [4, 2],
      [1, null],
    ]);
  });
});

describe("people and filters", () => {
  const p = project();
  p.repo.addIssue({ milestone: 1, assignees: ["A"], labels: ["size 3", "ui"] });
  p.repo.addIssue({ milestone: 1, assignees: ["A", "B"], labels: ["size 1"] });
  p.repo.addIssue({ milestone: 1, labels: ["size 2", "ui"] });
  p.on(2).close(1);

  it("counts a shared issue once in the total and once for each assignee", () => {
    expect(p.report({ unit: "issues", assignee: "a" }).totals.scope).toBe(2);
    expect(p.report({ unit: "issues" }).totals.scope).toBe(3);
    expect(p.report().people).toMatchObject([
      { login: "A", open: 1, closed: 1, percent: 75 },
      { login: "B", open: 1, closed: 0, percent: 0 },
      { login: null, open: 1, closed: 0, percent: 0 },
    ]);
    expect(column(p.report(), "assigned")).toEqual([4, 1]);
  });

  it("filters by label and by nobody, and explains an empty result", () => {
    expect(p.report({ label: "UI" }).totals.scope).toBe(5);
    expect(p.report({ assignee: "(none)" }).totals.scope).toBe(2);
    expect(warning(p.report({ assignee: "C" }), "empty")).toMatch(/matches the filter/);
  });
});

describe("titles", () => {
  it("keeps history through a rename, for issues that left too", () => {
    const p = project();
    p.add(3);
    p.on(2).move(2, null);
    p.on(3).renameMilestone(1, "1.0");
    p.on(4).move(3, null);
    expect(column(p.report(), "scope")).toEqual([3, 2, 2, 1]);
    expect(p.report().history.complete).toBe(true);
  });

  it("follows a chain of renames when no member is left", () => {
    const p = project();
    p.add(2);
    p.on(2).move(1, null);
    p.on(3).renameMilestone(1, "beta");
    p.add(1);
    p.on(4).move(2, null);
    p.on(5).renameMilestone(1, "1.0");
    p.repo.move(3, null);
    expect(column(p.report(), "scope")).toEqual([2, 1, 2, 1, 0]);
  });

  it("tells apart two milestones that bore one title in turn", () => {
    const p = project({ title: "next" });
    const other = p.repo.addMilestone("later");
    p.add(2);
    p.repo.addIssue({ milestone: other });
    p.on(2).move(2, null);
    p.on(3).renameMilestone(1, "1.0");
    p.repo.renameMilestone(other, "next");
    p.on(4).addIssue({ milestone: other });
    const passing = p.on(5).addIssue({ milestone: other });
    p.on(6).move(passing, null);
    expect(column(p.report(), "scope")).toEqual([2, 1, 1, 1, 1, 1]);
    expect(column(p.report({}, other), "scope")).toEqual([1, 1, 1, 2, 3, 2]);
  });

  it("says so when issues passed through a title that nothing ties to a milestone", () => {
    const p = project();
    p.add(1);
    p.on(2).move(1, null);
    p.on(3).renameMilestone(1, "1.0");
    p.add(1);
    expect(p.report().history.complete).toBe(false);
    expect(warning(p.report(), "unknown_title")).toMatch(/1 issue passed through a milestone titled "v1"/);
  });

  it("reads a move whose events come twice, or a second apart", () => {
    const p = project();
    const next = p.repo.addMilestone("v2");
    p.add(2);
    p.on(2).move(1, next);
    p.repo.addEvent(1, { event: "milestoned", milestone: { title: "v2" } });
    p.repo.addEvent(1, { event: "demilestoned", milestone: { title: "v1" } });
    p.on(3).move(2, next);
    Object.assign(p.repo.events.at(-1) as object, { created_at: "2026-03-04T12:00:01Z" });
    p.on(4);
    expect(column(p.report(), "scope")).toEqual([2, 1, 0, 0]);
    expect(column(p.report({}, next), "scope")).toEqual([0, 1, 2, 2]);
    expect(p.report({}, next).history.complete).toBe(true);
  });
});

describe("missing or contradictory events", () => {
  const without = (p, kind: string) => {
    const recording = p.repo.toRecording();
    recording.events = recording.events.filter(({ event }) => event !== kind);
    return buildReport(snapshotOf(recording, 1));
  };

  it("counts a member with no join from its creation or the milestone's, and flags it", () => {
    const p = project();
    p.on(-5);
    p.add(1);
    p.on(3);
    p.add(1);
    const report = without(p, "milestoned");
    expect(column(report, "scope")).toEqual([1, 1, 2]);
    expect(report.history.complete).toBe(false);
    expect(warning(report, "guessed_join")).toMatch(/2 issues \(#1, #2\)/);
  });

  it("takes a close with no event from the issue", () => {
    const p = project();
    p.add(1);
    p.on(2).close(1);
    p.on(3);
    expect(column(without(p, "closed"), "remaining")).toEqual([1, 0, 0]);
  });

  it.each([
    ["reopened", (repo) => repo.reopen(1), { scope: 5, remaining: 5 }],
    ["demilestoned", (repo) => repo.move(2, null), { scope: 2, remaining: 0 }],
    ["unlabeled", (repo) => repo.unlabel(2, "size 3"), { scope: 2, remaining: 0 }],
  ])("lets today follow the issue when %s is missing", (kind, change, today) => {
    const p = project();
    p.add([2, 3]);
    p.on(2).close(1);
    change(p.on(4));
    const report = without(p, kind);
    expect(column(report, "remaining").slice(0, 3)).toEqual([5, 3, 3]);
    expect(lastDay(report)).toMatchObject(today);
    expect(warning(report, "missing_events")).toMatch(/1 issue/);
  });

  it("does not count a renamed size label twice", () => {
    const p = project();
    p.add([3, 3]);
    p.on(2).renameLabel("size 3", "points: 3");
    p.on(3).unlabel(2, "points: 3");
    expect(column(p.report(), "scope")).toEqual([6, 6, 3]);
    expect(p.report().history.complete).toBe(true);
  });

  it("knows the size and state that an issue had before the milestone existed", () => {
    const p = project();
    const issue = p.on(-9).addIssue({ labels: ["size 2"] });
    p.on(-5).close(issue);
    p.on(1).move(issue, 1);
    p.on(2).reopen(issue);
    p.on(3).unlabel(issue, "size 2");
    p.repo.label(issue, "size 5");
    expect(column(p.report(), "remaining")).toEqual([0, 2, 5]);
    expect(column(p.report(), "velocity")).toEqual([0, 0, 0]);
  });
});

describe("odd milestones", () => {
  it("explains an empty one, with no NaN", () => {
    const report = project({ due: "2026-03-06" }).report();
    expect(warning(report, "empty")).toMatch(/no issues/);
    expect(report.ideal.map((row) => row.remaining)).toEqual([0, 0, 0, 0, 0]);
    expect(JSON.parse(JSON.stringify(report))).toEqual(report);
  });

  it("ends a closed one on its closing day, and says what changed later", () => {
    const p = project();
    p.add(2);
    p.on(2).close(1);
    p.on(3).closeMilestone(1);
    p.on(4);
    expect(warning(p.report(), "closed_with_open_issues")).toMatch(/1 issue is still open/);
    p.on(9).move(2, null);
    expect(column(p.report(), "remaining")).toEqual([2, 1, 1]);
    expect(p.report()).toMatchObject({ status: "done", today: "2026-03-10", milestone: { closed: "2026-03-04" } });
    expect(warning(p.report(), "changed_after_close")).toMatch(/^1 issue/);
    expect(p.report({ asOf: "2026-03-03" }).milestone).toMatchObject({ state: "open", closed: null });
  });

  it("warns when a parent counts beside its sub-issues", () => {
    const p = project();
    p.add(1);
    p.repo.addIssue({ milestone: 1, parent: 1 });
    expect(warning(p.report(), "sub_issues")).toMatch(/^1 parent issue/);
  });

  it("combines two repos' milestones, though their issue numbers clash", () => {
    const [app, api] = [project({ due: "2026-03-20" }), project({ name: "acme/api", due: "2026-03-13" })];
    app.repo.addIssue({ milestone: 1, labels: ["ui"], assignees: ["A"] });
    api.repo.addIssue({ milestone: 1, labels: ["db"], assignees: ["B"] });
    const report = buildReport(combineSnapshots([app.snapshot(), api.snapshot()]));
    expect(report).toMatchObject({ totals: { scope: 2 }, milestone: { due: "2026-03-13" } });
    expect(report.upcoming).toMatchObject([
      { url: "https://github.com/acme/app/issues/1", labels: ["ui"], assignees: ["A"] },
      { url: "https://github.com/acme/api/issues/1", labels: ["db"], assignees: ["B"] },
    ]);
  });

  it("refuses a Snapshot of another format", () => {
    expect(() => buildReport({ ...project().snapshot(), version: 99 } as never)).toThrow(/format 99.*Load it again/);
  });
});
