import { describe, expect, it } from "vitest";
import { backtest } from "../../../server/cli/backtest.js";
import { demoRecordings } from "../../../server/fake/demo/index.js";
import { startFakeGitHub } from "../../../server/fake/github.js";
import { cutMilestone, daysAhead, score, trialOf } from "../../../shared/backtest/releases.js";
import { DEFAULT_VIEW } from "../../../shared/view/view.js";
import { project, snapshotOf } from "../../support/made-up.js";
import { hasRecordings } from "../../support/recordings.js";
import { recordedReleaseCuts } from "../forecast/recorded.js";
import { type Story, simulateSprints, storySnapshot, TEAMS } from "../forecast/teams.js";

const daily = (backlog: number, length: number): Story => ({
  backlog,
  days: Array(length).fill({ close: 1 }),
  closed: true,
});
const cutsOf = (story: Story) => cutMilestone(storySnapshot(story), DEFAULT_VIEW);

function expectBetween(value: number, least: number, most: number) {
  expect(value).toBeGreaterThanOrEqual(least);
  expect(value).toBeLessThanOrEqual(most);
}

describe("cutting a milestone", () => {
  it("goes by the day that the work ran out, not the day that it was closed", () => {
    const cuts = cutsOf(daily(21, 60));
    expect(cuts.map(({ daysLeft }) => daysLeft)).toEqual([15, 10, 5, 2]);
    expect(cuts[0].report).toMatchObject({ today: "2026-03-07", milestone: { state: "open" }, totals: { open: 15 } });
  });

  it("goes by the closing day when work was left", () => {
    expect(cutsOf(daily(50, 21)).map(({ daysLeft }) => daysLeft)).toEqual([15, 10, 5, 2]);
  });

  it("passes over milestones that are short, small or open, and days with too little done", () => {
    expect(cutsOf(daily(14, 30))).toEqual([]);
    expect(cutsOf({ backlog: 3, days: Array(30).fill({ join: 1, close: 1 }), closed: true })).toEqual([]);
    expect(cutsOf({ ...daily(21, 30), closed: false })).toEqual([]);
    expect(cutsOf({ backlog: 9, days: [...Array(12).fill({}), ...daily(9, 9).days], closed: true })).toHaveLength(2);
  });

  it("gives the textbook's exact answer for one close a day", () => {
    expect(trialOf(cutsOf(daily(21, 60))[1]).textbook).toEqual([10, 10, 10]);
  });
});

describe("scoring", () => {
  it("is the pinball loss on log(1 + days), and a date holds on its own day", () => {
    const { held, loss } = score([{ daysLeft: 3, burnline: [1, 3, 7] }], "burnline");
    expect(held).toEqual({ p50: 0, p85: 1, p95: 1 });
    expect(loss).toBeCloseTo(((0.5 + 0.05) * Math.LN2) / 3, 10);
  });

  it("counts a missing date as five years", () => {
    const burnline = daysAhead("2026-03-02", { p50: "2026-03-04", p85: null, p95: null, onTime: null });
    expect(burnline).toEqual([2, 1825, 1825]);
    expect(score([{ daysLeft: 3, burnline }], "burnline").missing).toBe(1);
  });
});

describe("calibration", () => {
  it.each(Object.keys(TEAMS))("holds for simulated teams: %s", (name) => {
    const trials = simulateSprints(TEAMS[name], 200, 1)
      .flatMap((snapshot) => cutMilestone(snapshot, DEFAULT_VIEW))
      .map(({ report, daysLeft }) => ({ daysLeft, burnline: daysAhead(report.today, report.forecast) }));
    const { held } = score(trials, "burnline");
    expectBetween(held.p50, 0.4, 0.6);
    expectBetween(held.p85, 0.78, 0.92);
  });

  it.skipIf(!hasRecordings)(
    "holds for recorded releases, with at most 0.6 of the textbook's loss",
    async () => {
      const trials = (await recordedReleaseCuts()).map(trialOf);
      const [ours, textbook] = [score(trials, "burnline"), score(trials, "textbook")];
      expect(trials.length).toBeGreaterThan(150);
      expectBetween(ours.held.p50, 0.35, 0.65);
      expectBetween(ours.held.p85, 0.75, 0.95);
      expect(ours.loss).toBeLessThanOrEqual(0.6 * textbook.loss);
    },
    180_000,
  );
});

describe("the backtest command", () => {
  const now = () => Date.parse("2026-06-30T15:00:00Z");
  const [shop] = demoRecordings(now());

  async function run(recording, format, fault?) {
    const github = await startFakeGitHub([recording]);
    if (fault) github.fail(fault);
    const source = { repo: recording.repo.full_name, fetch, now, apiUrl: github.url };
    return backtest({ ...source, view: DEFAULT_VIEW, format }).finally(() => github.close());
  }

  it("gives the same figures as JSON and as a table", async () => {
    const { milestones, forecasts, burnline, textbook } = JSON.parse(await run(shop, "json"));
    expect([milestones, forecasts.length]).toEqual([3, 12]);
    expect(burnline).toEqual(score(forecasts, "burnline"));
    const text = await run(shop, "text");
    expect(text).toContain("12 forecasts on 3 of 3 closed milestones");
    expect(text).toMatch(new RegExp(`Loss +${burnline.loss.toFixed(3)} +${textbook.loss.toFixed(3)}`));
  });

  it("says so when there is nothing to test on", async () => {
    const recording = project().repo.toRecording();
    expect(await run(recording, "text")).toContain("0 closed milestones, and none to test a forecast on");
    expect(JSON.parse(await run(recording, "json"))).toMatchObject({ burnline: null, forecasts: [] });
  });

  it("keeps a milestone that an issue may have passed through under a lost title", async () => {
    const recording = structuredClone(shop);
    const issue = 900;
    const at = (hours: number) => new Date(Date.parse(shop.milestones[0].created_at) + hours * 3_600_000).toISOString();
    recording.issues.push({ number: issue, state: "open", created_at: at(0) });
    recording.events.push(
      ...["milestoned", "demilestoned"].map((event, turn) => ({
        event,
        issue,
        created_at: at(turn / 60),
        milestone: { title: "lost" },
      })),
    );
    expect(snapshotOf(recording, 1).history.gaps).toMatchObject([{ code: "unknown_title" }]);
    expect(JSON.parse(await run(recording, "json"))).toMatchObject({ milestones: 3, leftOut: [] });
  });

  it("leaves out, by name, milestones whose history could not be read", async () => {
    const text = await run(shop, "text", { kind: "status", status: 502, path: /events.*&page=/ });
    expect(text).toContain("Milestone 1 is left out.");
    expect(text).not.toContain("3 of 3");
  });
});
