import { afterEach, describe, expect, it } from "vitest";
import { type FakeGitHub, startFakeGitHub } from "../../../server/fake/github.js";
import { readRecording } from "../../../server/fake/recording.js";
import { buildReport, loadSnapshot } from "../../../shared/index.js";
import { project } from "../../support/made-up.js";
import { hasRecordings, recordingPath } from "../../support/recordings.js";
import { sprintTeam } from "../../support/sprints.js";

let github: FakeGitHub;
afterEach(() => github.close());

async function openCurrent(recording) {
  const now = () => Date.parse(recording.recorded_at);
  await github?.close();
  github = await startFakeGitHub([recording], { now });
  const repo = recording.repo.full_name;
  return buildReport(await loadSnapshot({ repo, apiUrl: github.url, fetch, now, milestone: "current" }));
}

async function currentOn(p, when) {
  p.on(when);
  return (await openCurrent(p.repo.toRecording())).milestone.title;
}

function twoMilestones(first: string, second: string) {
  const p = project({ title: first, due: "2026-02-27", created: "2026-02-16" });
  p.repo.addMilestone(second, { due: "2026-03-13" });
  p.add(2);
  p.repo.addIssue({ milestone: 2 });
  return p;
}

describe("current", () => {
  it("is the running sprint through its due day, and then the next, though leftovers stay behind", async () => {
    const p = twoMilestones("Sprint 1", "Sprint 2");
    p.on("2026-02-26").close(1);
    expect(await currentOn(p, "2026-02-27T22:00:00Z")).toBe("Sprint 1");
    expect(await currentOn(p, "2026-03-02")).toBe("Sprint 2");
  });

  it("is not a sprint that is all done and still open", async () => {
    const p = twoMilestones("Sprint 1", "Sprint 2");
    for (const issue of [1, 2]) p.on("2026-02-26").close(issue);
    expect(await currentOn(p, "2026-03-03")).toBe("Sprint 2");
  });

  it("is the running sprint though GitHub's counters say that it is empty", async () => {
    const p = twoMilestones("Sprint 1", "Sprint 2");
    Object.assign(p.repo.milestones.get(2), { open_issues: 0, closed_issues: 0 });
    expect(await currentOn(p, "2026-03-03")).toBe("Sprint 2");
  });

  it("stays with a late release that is still being worked on", async () => {
    const p = twoMilestones("v1.1", "v1.2");
    p.on("2026-03-03").close(1);
    expect(await currentOn(p, "2026-03-04")).toBe("v1.1");
  });

  it("passes over an empty and a dormant milestone that are due sooner", async () => {
    const p = project({ title: "Someday", due: "2026-04-01", created: "2025-06-02" });
    p.add(3);
    p.repo.close(1);
    p.on(1).addMilestone("Planned", { due: "2026-05-01" });
    p.repo.addMilestone("Live");
    p.repo.addIssue({ milestone: 3 });
    expect(await currentOn(p, 3)).toBe("Live");
  });

  it.skipIf(!hasRecordings)("is being worked on in c-toxcore, not the catch-all due in 2032", async () => {
    const { milestone, closes, today } = await openCurrent(await readRecording(recordingPath("TokTok-c-toxcore")));
    expect([milestone.title, closes.at(-1).date, today]).toEqual(["v0.2.21", "2025-02-04", "2025-02-08"]);
  });

  it("comes with its earlier sprints, over HTTP", async () => {
    const team = sprintTeam([3, 4, 5, 6, 7, 8, 9], { sprints: 10 });
    team.on(team.startOf(8));
    const report = await openCurrent(team.repo.toRecording());
    expect(report.milestone.title).toBe("Sprint 8");
    expect(report.history).toEqual({ complete: true, loading: false, progress: 1 });
    expect(report.velocity).toEqual(team.report({}, 8).velocity);
  });
});
