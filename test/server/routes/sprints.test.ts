import { describe, expect, it } from "vitest";
import { project } from "../../support/made-up.js";
import { sprintTeam } from "../../support/sprints.js";
import { serve } from "../support.js";

const CURRENT = "/api/acme/app/current";

const serveProject = (p, options = {}) =>
  serve({ recordings: [p.repo.toRecording()], runtime: { now: p.now }, options });

describe("a served sprint", () => {
  function thirdDay() {
    const team = sprintTeam([3, 4, 5, 6, 7, 8, 9], { sprints: 10 });
    team.on(team.startOf(8)).addIssue({ milestone: 8 });
    team.on("2026-04-15");
    return team;
  }

  it("is the Report that the library gives, earlier sprints and forecast included", async () => {
    const team = thirdDay();
    const { json } = await (await serveProject(team)).report(`${CURRENT}/report.json`);
    const { milestone, review, velocity, byDue, verdict } = team.report({}, 8);
    expect(velocity.sprints).toHaveLength(7);
    expect(json).toMatchObject({
      review,
      velocity,
      byDue,
      verdict,
      milestone: { ...milestone, url: expect.any(String) },
    });
  });

  it("takes kind and dropLabels from the config, and without from the query", async () => {
    const team = thirdDay();
    team.repo.label(team.leftovers[0], "stale");
    team.repo.close(team.leftovers[0]);
    const { report, get } = await serveProject(team, {
      repos: [{ name: "acme/app", dropLabels: "stale" }],
      kind: "release",
    });
    const { json } = await report(`${CURRENT}/report.json?without=${team.leftovers[1]}`);
    expect(json).toMatchObject({ milestone: { kind: "release" }, review: { committed: 2, removed: 1, open: 1 } });
    expect((await get(`${CURRENT}/report.json`)).json.review.open).toBe(2);
    expect((await get(`${CURRENT}/report.json?without=all`)).status).toBe(400);
  });
});

it("the first answer for current passes over a dormant milestone", async () => {
  const p = project({ title: "Someday", due: "2026-04-01", created: "2025-06-02" });
  p.repo.close(p.add(3)[0]);
  p.on(1).addIssue({ milestone: p.repo.addMilestone("Live") });
  const { get } = await serveProject(p);
  expect((await get(`${CURRENT}/report.json`)).json.milestone.title).toBe("Live");
});
