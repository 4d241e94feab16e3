import { describe, expect, it } from "vitest";
import { itemRepos, maskSnapshot } from "../../../shared/count/mask.js";
import { badgeSvg } from "../../../shared/export/badge.js";
import { chartSvg } from "../../../shared/export/svg.js";
import { buildReport } from "../../../shared/report/report.js";
import { combineSnapshots } from "../../../shared/snapshot/combine.js";
import { Step } from "../../../shared/snapshot/types.js";
import { isBlocked } from "../../../shared/sprint/open-work.js";
import { reviewMarkdown } from "../../../shared/sprint/review-markdown.js";
import { DEFAULT_VIEW } from "../../../shared/view/view.js";
import { project } from "../../support/made-up.js";

/** Noon of a day in March 2026, whose 2nd is a Monday. */
const at = (day) => Date.UTC(2026, 2, day, 12) / 1000;
const iso = (day) => new Date(at(day) * 1000).toISOString();
const steps = (...list) => list.flatMap(([day, step, index = 0]) => [at(day), step, index]);
const values = (...list) => list.map(([day, value]) => [at(day), value]);
const item = (repo, number, more = {}) => ({
  repo,
  number,
  title: `Title ${number}`,
  steps: steps([2, Step.Join]),
  ...more,
});
const done = (day) => ({ steps: steps([2, Step.Join], [day, Step.Complete]) });

const iteration = (number, start, due) => ({
  number,
  id: `c0ffee0${number}`,
  title: `Sprint ${number}`,
  state: "open",
  url: "https://github.com/orgs/acme/projects/5",
  createdAt: "2026-01-01T00:00:00Z",
  closedAt: null,
  start,
  due,
  openItems: 0,
  closedItems: 0,
});

/** An iteration from the 2nd to the 13th. */
const sprint = (issues, { seen = 6, recorded = 1, ...more } = {}) => ({
  version: 1,
  repo: "projects/acme/5",
  private: true,
  webUrl: "https://github.com",
  fetchedAt: iso(seen),
  stale: false,
  milestone: iteration(2, "2026-03-02", "2026-03-13"),
  issues,
  finishedMilestones: [],
  labels: [],
  people: [],
  history: { loading: false, progress: 1, gaps: [], recordedFrom: iso(recorded) },
  ...more,
});
const column = (report, key) => report.days.map((day) => day[key]);

describe("an iteration", () => {
  it("has its id and its own start, and tells two repos' issue 1 and a draft apart", () => {
    const draft = { number: -1, draft: true, title: "An idea", steps: steps([2, Step.Join]) };
    const snapshot = sprint([item("acme/web", 1, done(3)), item("acme/api", 1), draft]);
    const report = buildReport(snapshot);
    expect(report.milestone).toMatchObject({ number: 2, id: "c0ffee02", startSource: "iteration", kind: "sprint" });
    expect(report.history).toEqual({ complete: true, loading: false, progress: 1 });
    expect(report.issues.map(({ url, state }) => [url, state])).toEqual([
      ["https://github.com/acme/web/issues/1", "done"],
      ["https://github.com/acme/api/issues/1", "open"],
      ["https://github.com/orgs/acme/projects/5", "open"],
    ]);
    expect(reviewMarkdown(report)).toContain("[Draft](https://github.com/orgs/acme/projects/5) An idea");
    expect(buildReport(snapshot, { without: "acme/api#1,-1" }).totals).toMatchObject({ open: 0, closed: 1 });
  });

  it("shows a past day with the dates that it had then", () => {
    const former = [{ until: iso(5), title: "Sprint 2", start: "2026-03-02", due: "2026-03-13" }];
    const milestone = { ...iteration(2, "2026-03-04", "2026-03-17"), former };
    const snapshot = sprint([item("acme/web", 1)], { milestone });
    expect(buildReport(snapshot, { asOf: "2026-03-04" }).milestone).toMatchObject({
      start: "2026-03-02",
      due: "2026-03-13",
    });
    expect(buildReport(snapshot).milestone).toMatchObject({ start: "2026-03-04", due: "2026-03-17" });
  });
});

describe("a size field", () => {
  it("gives each day the size of that day, and labels give none", () => {
    const labelled = { steps: steps([2, Step.Join], [2, Step.Label]) };
    const issues = [
      item("acme/web", 1, { ...labelled, sizes: values([2, 3], [4, 5], [5, null]) }),
      item("acme/web", 2, { sizes: values([1, 0.5]) }),
      item("acme/web", 3, labelled),
    ];
    const snapshot = sprint(issues, { sizeField: "Estimate", labels: [{ name: "size: 8", color: null }] });
    const report = buildReport(snapshot, { unit: "points" });
    expect(column(report, "scope")).toEqual([3.5, 3.5, 5.5, 0.5, 0.5]);
    expect(report.warnings.find(({ code }) => code === "unsized").message).toContain("Fill in Estimate");
  });

  it("reads options by `sizes`, and names those that it cannot read", () => {
    const options = ["🐋 X-Large", "M", "2", "Medium (2-3 days)", "Whale!"];
    const issues = options.map((name, index) => item("acme/web", index + 1, { sizes: values([2, name]) }));
    const snapshot = sprint(issues, { sizeField: "Size" });
    const report = buildReport(snapshot);
    expect(report.issues.map(({ size }) => size)).toEqual([8, 3, 2, 3, null]);
    expect(report.warnings.find(({ code }) => code === "unread_size_options").message).toContain("Whale! in Size");
    expect(buildReport(snapshot, { sizes: { "Whale!": 20 } }).issues[4].size).toBe(20);
  });

  it("applies only to its own repo where several are viewed as one", () => {
    const [web, api] = ["acme/web", "acme/api"].map((name) => project({ name }));
    web.add([8]);
    api.add([2]);
    const own = web.snapshot();
    const withField = { ...own, sizeField: "Points", issues: [{ ...own.issues[0], sizes: values([2, 5]) }] };
    expect(buildReport(combineSnapshots([withField, api.snapshot()])).totals.scope).toBe(7);
  });
});

describe("statuses", () => {
  const statuses = ["Todo", "Blocked", "Done"].map((name) => ({ name, done: name === "Done" }));
  const snapshot = sprint(
    [
      item("acme/web", 1, { ...done(5), statuses: values([1, 0], [3, 1], [5, 2]) }),
      item("acme/web", 2, { statuses: values([2, 0], [6, 1]) }),
      item("acme/web", 3),
    ],
    { statuses },
  );

  it("split each day's open work", () => {
    expect(column(buildReport(snapshot), "byStatus")).toEqual([
      [2, 0, 0],
      [1, 1, 0],
      [1, 1, 0],
      [1, 0, 0],
      [0, 1, 0],
    ]);
    const svg = chartSvg(buildReport(snapshot), { type: "flow" });
    expect(svg).toContain("1 issue done, 1 issue blocked, 0 issues todo, 1 issue no status");
  });

  it("are given for each item as of the day shown, and one named Blocked counts as blocked", () => {
    const report = buildReport(snapshot, { asOf: "2026-03-03" });
    expect(report.issues.map(({ status }) => status)).toEqual(["Blocked", "Todo", null]);
    expect(report.issues.map(isBlocked)).toEqual([true, false, false]);
  });
});

describe("before the record began", () => {
  const finished = [item("acme/web", 1, done(4)), item("acme/web", 2, done(9))];

  it("a running sprint is incomplete, and its chart marks the day", () => {
    const report = buildReport(sprint([...finished, item("acme/web", 3)], { seen: 10, recorded: 5 }));
    expect(report.history).toMatchObject({ complete: false, recordedFrom: "2026-03-05" });
    expect(report.carryOverUnknown).toBeUndefined();
    expect(chartSvg(report, {})).toContain("Record begins");
  });

  it("a sprint that had ended reads nowhere as all done", () => {
    const report = buildReport(sprint(finished, { seen: 20, recorded: 18 }));
    expect(report.verdict).toBe("2 issues done; how much was carried over is unknown");
    const shown = [badgeSvg(report), chartSvg(report, {}), chartSvg(report, { type: "velocity" })];
    for (const text of [...shown, reviewMarkdown(report)]) {
      expect(text).toContain("unknown");
      expect(text).not.toMatch(/100%|2 of 2|on time|early|2 issues committed/);
    }
    expect(chartSvg(report, { type: "burndown" })).not.toMatch(/0 left|Remaining|Scope 2|Ideal/);
    expect(reviewMarkdown(report)).not.toContain("Committed");
  });

  it("on the last day, carry-over is known only if work was still open at the first look", () => {
    const moved = item("acme/web", 3, { steps: steps([2, Step.Join], [16, Step.Leave]) });
    const lookedOnLastDay = (issues) => buildReport(sprint(issues, { seen: 20, recorded: 13 }));
    expect(lookedOnLastDay(finished).carryOverUnknown).toBe(true);
    expect(lookedOnLastDay([...finished, moved]).verdict).toBe("2 of 3 done, 1 carried over");
  });
});

describe("masking", () => {
  const labels = ["size: 5", "secret-label", "shipped", "size: 2"].map((name) => ({ name, color: null }));
  const people = ["secret-person", "open-person"].map((login) => ({ login, avatarUrl: null }));
  const tagged = (...more) => ({
    title: "secret title",
    steps: steps([2, Step.Join], [2, Step.Label, 1], [2, Step.Assign, 0], ...more),
  });
  const issues = [
    item("acme/Secret", 4242, tagged([3, Step.Label, 0])),
    item("acme/Secret", 4243, { ...tagged([3, Step.Label, 3], [5, Step.Label, 2]), parent: 4242, blockedBy: 1 }),
    item("acme/Secret", 4244, tagged([4, Step.Drop])),
    item("acme/web", 1, { steps: steps([2, Step.Join], [2, Step.Label, 3], [2, Step.Assign, 1]) }),
  ];
  const old = item("acme/secret-old", 4245, { steps: steps([-10, Step.Join], [-10, Step.Label, 0], [-5, 2]) });
  const earlier = [{ milestone: iteration(1, "2026-02-16", "2026-02-27"), issues: [old] }];
  const snapshot = sprint(issues, { labels, people, earlier });
  const view = { ...DEFAULT_VIEW, doneLabels: ["shipped"] };
  const masked = JSON.parse(JSON.stringify(maskSnapshot(snapshot, ["acme/secret", "acme/secret-old"], view)));

  it("finds the repos of earlier sprints too", () => {
    expect(itemRepos(snapshot)).toEqual(["acme/Secret", "acme/secret-old", "acme/web"]);
  });

  it("leaves nothing of a hidden item but its count", () => {
    const [whole, report] = [snapshot, masked].map((each) => buildReport(each, view));
    expect(JSON.stringify([masked, report])).not.toMatch(/secret|shipped|\b424\d\b/i);
    expect(column(report, "remaining")).toEqual([2, 7, 7, 5, 5]);
    for (const key of ["totals", "review", "velocity", "forecast"]) expect(report[key]).toEqual(whole[key]);
    expect(report.issues[0]).toMatchObject({ number: 1, labels: ["size: 2"], assignees: ["open-person"] });
    expect(report.warnings.find(({ code }) => code === "masked_items").message).toMatch(/^2 items are hidden/);
    expect(report.issues[1]).toMatchObject({ hidden: true, title: "", labels: [], assignees: [] });
  });

  it("cannot be probed with filters or settings", () => {
    const totals = (settings) => buildReport(masked, { ...view, unit: "issues", ...settings }).totals;
    for (const filter of [{ label: "secret-label" }, { assignee: "secret-person" }])
      expect(totals(filter).scope).toBe(0);
    for (const key of ["doneLabels", "dropLabels"]) expect(totals({ [key]: "secret-label" })).toEqual(totals({}));
    expect(totals({ without: "4242" })).toEqual(totals({}));
  });
});
