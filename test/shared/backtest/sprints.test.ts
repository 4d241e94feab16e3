import { describe, expect, it } from "vitest";
import { backtest } from "../../../server/cli/backtest.js";
import { startFakeGitHub } from "../../../server/fake/github.js";
import { cutSprint, scoreSprints, sprintTrialOf } from "../../../shared/backtest/sprints.js";
import { DEFAULT_VIEW } from "../../../shared/view/view.js";
import { hasRecordings } from "../../support/recordings.js";
import { atFirstLook, farOffDates, recordedSprintCuts } from "../forecast/recorded.js";
import { did, lastSprint, teamRecording } from "../forecast/sprint-team.js";

const LATER = "2026-04-01T00:00:00Z";
/** One issue of 3 points closes on each of the ten working days, and two are left over. */
const STEADY = did(30, 6);
const cutsOf = (sprints, now = LATER) => cutSprint(lastSprint({ sprints }, now), DEFAULT_VIEW);

describe("cutting a sprint", () => {
  it("takes the end of its first day, and 25, 50 and 75% of its eleven days", () => {
    expect(cutsOf(Array(4).fill(STEADY)).map(({ report, done }) => [report.today, report.totals.done, done])).toEqual([
      ["2026-03-02", 3, 30],
      ["2026-03-04", 9, 30],
      ["2026-03-07", 15, 30],
      ["2026-03-10", 21, 30],
    ]);
  });

  it("passes over one that is open, has under three issues or earlier sprints, or has nothing left", () => {
    const earlier = Array(3).fill(STEADY);
    expect(cutsOf([...earlier, STEADY], "2026-03-12T12:00:00Z")).toEqual([]);
    expect(cutsOf(earlier)).toEqual([]);
    expect(cutsOf([...earlier, did(6)])).toEqual([]);
    expect(cutsOf([...earlier, { sizes: [3, 3, 3], closes: 30 }])).toEqual([]);
  });

  it("gives the textbook's exact answer for one close a day, from the last three sprints only", () => {
    const trials = cutsOf([did(300), ...Array(4).fill(STEADY)]).map(sprintTrialOf);
    expect(trials.map(({ textbook }) => textbook)).toEqual(Array(4).fill({ low: 30, likely: 30, high: 30 }));
  });

  it("caps the textbook at the scope", () => {
    const [first] = cutsOf([...Array(3).fill(STEADY), did(9)]);
    expect(sprintTrialOf(first).textbook).toEqual({ low: 9, likely: 9, high: 9 });
  });
});

describe("scoring sprints", () => {
  const said = { low: 4, likely: 6, high: 9 };

  it("is the mean pinball loss as a share of the scope, and an amount on the edge is no miss", () => {
    const { loss, ...misses } = scoreSprints([{ scope: 20, done: 10, burnline: said }], "burnline");
    expect(loss).toBeCloseTo((0.15 * 6 + 0.5 * 4 + 0.85 * 1) / 3 / 20, 10);
    expect(misses).toEqual({ below: 0, above: 1 });
    const trials = [3, 4, 9, 9].map((done) => ({ scope: 20, done, burnline: said }));
    expect(scoreSprints(trials, "burnline")).toMatchObject({ below: 0.25, above: 0 });
  });

  it("leaves a cut without an answer out for both methods", () => {
    expect(scoreSprints([{ scope: 20, done: 10, burnline: null, textbook: said }], "textbook")).toBeNull();
  });

  it.skipIf(!hasRecordings)(
    "gives at most 0.8 of the textbook's loss on recorded teams, with honest ranges",
    async () => {
      const cuts = await recordedSprintCuts();
      const trials = cuts.map(sprintTrialOf);
      const { loss, below, above } = scoreSprints(trials, "burnline");
      expect(loss).toBeLessThanOrEqual(0.8 * scoreSprints(trials, "textbook").loss);
      for (const share of [below, above]) expect(Math.abs(share - 0.15)).toBeLessThanOrEqual(0.08);
      expect(trials.filter(({ burnline }) => burnline).length).toBeGreaterThanOrEqual(0.9 * trials.length);
      const { farOff, of } = farOffDates(cuts);
      expect(farOff / of).toBeLessThanOrEqual(0.02);
      // Taking sprints of unknown carry-over as all done puts 36% below the range.
      const firstLooks = cuts.filter((_, index) => index % 5 === 0).map((cut) => sprintTrialOf(atFirstLook(cut)));
      expect(scoreSprints(firstLooks, "burnline").below).toBeLessThanOrEqual(0.25);
    },
    180_000,
  );
});

describe("the backtest command", () => {
  async function run(format, fault?) {
    const github = await startFakeGitHub([teamRecording({ sprints: Array(5).fill(STEADY) }, LATER)]);
    if (fault) github.fail(fault);
    const source = { repo: "acme/app", fetch, now: () => Date.parse(LATER), apiUrl: github.url };
    return backtest({ ...source, view: DEFAULT_VIEW, format }).finally(() => github.close());
  }

  it("scores sprints, with the same figures as JSON and as a table", async () => {
    const { sprints, ...dates } = JSON.parse(await run("json"));
    expect(dates).toMatchObject({ closedMilestones: 5, milestones: 0, burnline: null, forecasts: [], leftOut: [] });
    expect(sprints).toMatchObject({ milestones: 2, unanswered: 0, textbook: { loss: 0 } });
    expect(sprints.burnline).toEqual(scoreSprints(sprints.forecasts, "burnline"));
    const text = await run("text");
    expect(text).toContain("8 forecasts on 2 of 5 closed milestones, of what a sprint would finish");
    expect(text).toMatch(new RegExp(`Loss +${sprints.burnline.loss.toFixed(3)} +0.000`));
    expect(text).not.toContain("none to test");
  });

  it("keeps a sprint whose own history is whole, though earlier ones could not be read", async () => {
    const { leftOut } = JSON.parse(await run("json", { kind: "status", status: 502, path: /events.*&page=/ }));
    const numbers = leftOut.map(({ milestone }) => milestone);
    expect(numbers).toContain(1);
    expect(numbers).not.toContain(5);
  });
});
