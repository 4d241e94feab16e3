import { describe, expect, it, onTestFinished } from "vitest";
import { recordProject } from "../../../server/fake/demo/record.js";
import { startDemo } from "../../../server/fake/demo/start.js";
import { ProjectTracker } from "../../../shared/project/tracker.js";
import { buildReport } from "../../../shared/report/report.js";
import { graphql } from "../../support/graphql.js";
import { runCommand } from "../cli/support.js";
import { scratchFolder } from "../config/support.js";

const project = "projects/demo-labs/1";
const { folder: cwd } = scratchFolder();

describe("the demo's project", () => {
  it.each(["2026-03-02T00:00:00Z", "2026-03-04T23:59:59Z", "2026-03-08T12:00:00Z"])(
    "has an unknown carry-over, a recorded one, and a running iteration at %s",
    async (moment) => {
      const now = Date.parse(moment);
      const { github, record } = await startDemo([], now);
      onTestFinished(github.close);
      const state = await record();
      const tracker = new ProjectTracker({ project, apiUrl: github.url, token: "t", fetch, now: () => now, state });
      await tracker.expire({ repo: true });
      await tracker.poll();
      // The board that is served is the one that was recorded.
      expect([tracker.state.items, tracker.state.outages]).toEqual([state.items, []]);

      const { milestone, velocity, issues, history } = buildReport(
        tracker.snapshot("current"),
        { pullRequests: true },
        now,
      );
      expect([milestone.title, history.complete, tracker.listPlans().length]).toEqual(["Sprint 6", true, 7]);
      expect(velocity.sprints.map(({ carryOverUnknown }) => Boolean(carryOverUnknown))).toEqual([
        true,
        true,
        true,
        true,
        false,
      ]);
      expect(velocity.sprints[4].review.carriedOver).toBeGreaterThan(0);
      expect(issues.map(({ repo }) => repo)).toEqual(expect.arrayContaining(["demo-labs/kiosk", "demo-labs/payments"]));
      expect([issues.some(({ draft }) => draft), issues.some(({ pullRequest }) => pullRequest)]).toEqual([true, true]);
    },
  );

  it("is recorded alike with GitHub's schema and without it", async () => {
    const now = Date.parse("2026-03-04T12:00:00Z");
    expect(await recordProject(now)).toEqual(await recordProject(now, graphql));
  });

  it("is reported on with its record", async () => {
    const { stdout } = await runCommand(["report", project, "--demo", "--format", "json"], { cwd });
    expect(JSON.parse(stdout)).toMatchObject({ repo: project, history: { complete: true } });
  });
});
