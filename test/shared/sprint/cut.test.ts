import fc from "fast-check";
import { expect, test } from "vitest";
import { buildReport } from "../../../shared/report/report.js";
import { combineSnapshots } from "../../../shared/snapshot/combine.js";
import { cutCandidates, suggestCut, suggestMore } from "../../../shared/sprint/cut.js";
import { NOW, record, teamRepo } from "../../client/support/repos.js";
import { project, snapshotOf } from "../../support/made-up.js";
import { teamReport, teamSnapshot, titles } from "./support.js";

function suggest(snapshot, settings = {}, now: string | number = NOW) {
  const without = (issues) =>
    buildReport(snapshot, { ...settings, without: issues.map(({ repo, number }) => `${repo}#${number}`) }, now);
  return suggestCut(without([]), cutCandidates(without([])), without);
}

/** A first sprint on its sixth working day, in which five 2-point issues have closed. */
function running(open) {
  const p = project({ title: "Sprint 1", due: "2026-03-13" });
  const done = p.add([2, 2, 2, 2, 2]);
  for (const { size, labels = [], ...issue } of open) {
    p.repo.addIssue({ milestone: 1, labels: size ? [`size ${size}`, ...labels] : labels, ...issue });
  }
  for (const number of done) p.on(number).close(number);
  p.on(8);
  return p;
}

test("ranks open issues by what speaks for cutting them, and says what that is", () => {
  const ranked = cutCandidates(teamReport(3)).map(({ issue, reasons, warnings }) => [
    issue.title,
    ...reasons,
    ...warnings,
  ]);
  expect(ranked).toEqual([
    ["Export", "low priority"],
    ["Polish", "unassigned"],
    ["Search", "blocked"],
    ["Old report"],
    ["Typo"],
    ["Docs"],
    ["Audit", "high priority"],
  ]);
});

test("reads priorities as teams spell them", () => {
  const low = ["priority: low", "Low Priority", "prio/lowest", "P3", "P-low", "low", "nice to have", "stretch goal"];
  const high = ["priority/critical", "high-priority", "P0", "P1", "urgent", "release blocker"];
  const neither = [
    "P2",
    "priority: medium",
    "low-hanging fruit",
    "effort: low",
    "high contrast",
    "mp3",
    "workflow",
    "p10",
  ];
  const p = running(
    [...low, ...high, ...neither].map((label) => ({ title: label, labels: [label], assignees: ["ann"] })),
  );
  const candidates = cutCandidates(p.report({ unit: "issues" }));
  const scoring = (sign) =>
    titles(candidates.filter(({ score }) => Math.sign(score) === sign).map(({ issue }) => issue)).sort();
  expect([scoring(1), scoring(-1)]).toEqual([low.sort(), high.sort()]);
});

test("before the start, reaches 85% with no issue to spare", () => {
  const { issues, outcome } = suggest(teamSnapshot(4));
  expect(outcome.forecast.onTime).toBeGreaterThanOrEqual(0.85);
  for (const spared of issues) {
    const without = issues.filter((issue) => issue !== spared).map(({ number }) => number);
    expect(teamReport(4, { without }).forecast.onTime).toBeLessThan(0.85);
  }
});

test("spares a high priority while other work is enough", () => {
  const p = running([{ size: 3, title: "Vital", labels: ["P0"] }, ...Array(6).fill({ size: 3, assignees: ["ann"] })]);
  const { issues, outcome } = suggest(p.snapshot(), {}, p.now());
  expect(titles(issues)).not.toContain("Vital");
  expect(outcome.forecast.onTime).toBeGreaterThanOrEqual(0.85);
});

test("a parent takes its open sub-issues along", () => {
  const p = running([{ size: 21, title: "Story" }, { parent: 6 }, { parent: 7 }, { size: 1, assignees: ["ann"] }]);
  expect(suggest(p.snapshot(), {}, p.now()).issues.map(({ number }) => number)).toEqual([6, 7, 8]);
});

test("suggests nothing without a forecast, past due, on track, or where only cutting everything would do", () => {
  const idle = project({ title: "Sprint 1", due: "2026-03-13" });
  idle.add(9);
  const [light, lump] = [running([{ size: 1 }]), running([{ size: 40 }, { size: 40 }])];
  expect([idle, light, lump].map((p) => p.report().cut)).toEqual([null, 0, expect.any(Number)]);
  for (const p of [idle, light, lump]) expect(suggest(p.snapshot(), {}, p.now())).toBeNull();
  expect(suggest(teamSnapshot(3), { asOf: "2026-03-16" })).toBeNull();
});

test("reaches 85% for several repos viewed as one", () => {
  const other = record("acme/other", (repo, on) => {
    const milestone = repo.addMilestone("Sprint 3", { due: "2026-03-13" });
    for (let index = 0; index < 14; index++) repo.addIssue({ milestone, labels: ["size 1"] });
    for (let number = 1; number <= 8; number++) {
      on(`03-${`${number + 2}`.padStart(2, "0")}`);
      repo.close(number);
    }
  });
  const both = combineSnapshots([snapshotOf(teamRepo(), 3), snapshotOf(other, 1)]);
  expect(suggest(both).outcome.forecast.onTime).toBeGreaterThanOrEqual(0.85);
});

test("whenever keeping one issue would reach 85%, there is a suggestion that does", () => {
  const issue = fc.record({
    size: fc.constantFrom(null, 1, 2, 3, 5, 8),
    assignees: fc.constantFrom([], ["ann"]),
    labels: fc.constantFrom([], ["P3"], ["P0"]),
  });
  fc.assert(
    fc.property(fc.array(issue, { minLength: 3, maxLength: 9 }), (open) => {
      const p = running(open);
      const { cut, upcoming } = p.report();
      const keeping = (kept) =>
        p.report({ without: upcoming.filter((one) => one !== kept).map(({ number }) => number) });
      fc.pre(cut > 0 && upcoming.some((kept) => keeping(kept).forecast.onTime >= 0.85));
      const { issues, outcome } = suggest(p.snapshot(), {}, p.now());
      expect(outcome.forecast.onTime).toBeGreaterThanOrEqual(0.85);
      expect(new Set(issues).size).toBe(outcome.without.length);
    }),
    { seed: 20260311, numRuns: 40 },
  );
});

test("after ticks of one's own, the suggestion is only what is still needed", () => {
  const without = (issues) => teamReport(3, { without: issues.map(({ number }) => `${number}`) });
  const whole = teamReport(3);
  const candidates = cutCandidates(whole);
  const suggestion = suggestCut(whole, candidates, without);
  expect(suggestMore(whole, candidates, suggestion)).toEqual(suggestion.issues);
  expect(suggestMore(suggestion.outcome, candidates, suggestion)).toEqual([]);
  for (const { issue } of candidates) {
    const more = suggestMore(without([issue]), candidates, suggestion);
    expect(more).not.toContain(issue);
    expect(without([issue, ...more]).cut).toBe(0);
  }
});
