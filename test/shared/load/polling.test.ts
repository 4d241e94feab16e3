import fc from "fast-check";
import { afterEach, describe, expect, it } from "vitest";
import { type FakeGitHub, type FakeGitHubOptions, startFakeGitHub } from "../../../server/fake/github.js";
import { loadSnapshot } from "../../../shared/load/load-snapshot.js";
import { RepoTracker } from "../../../shared/load/tracker.js";
import { buildReport } from "../../../shared/report/report.js";
import { act, actions, WITH_EVENTS } from "../../support/actions.js";
import { project } from "../../support/made-up.js";

let github: FakeGitHub;
afterEach(() => github.close());

async function watch(p, options: FakeGitHubOptions = {}) {
  github = await startFakeGitHub([p.repo.toRecording()], { now: p.now, wallClock: p.now, ...options });
  const source = { repo: "acme/app", apiUrl: github.url, token: "t", fetch, now: p.now, milestone: 1 };
  const tracker = new RepoTracker(source);
  await tracker.refresh();
  await tracker.readIssues(1);
  await tracker.readHistory(1);
  const wait = (seconds: number) => p.on(new Date(p.now() + seconds * 1000).toISOString());
  async function poll(seconds = 60) {
    wait(seconds);
    github.clearLog();
    await tracker.refresh();
    await tracker.readHistory(1);
    return { ...github.totals };
  }
  return { tracker, source, wait, poll, repo: github.repo(), totals: () => buildReport(tracker.snapshot(1)).totals };
}

function sprint(issues = 3) {
  const p = project();
  p.add(Array(issues).fill(3));
  return p;
}

describe("a poll", () => {
  it.each([0, 99, 150, 250])("of a quiet repo with %i more milestones is at most 3 free calls", async (count) => {
    const p = sprint(150);
    for (let index = 0; index < count; index++) p.repo.closeMilestone(p.repo.addMilestone(`old ${index}`));
    const { tracker, poll, repo, totals } = await watch(p);
    await poll();
    const { revision } = tracker.state ?? {};
    const quiet = await poll();
    expect(quiet.requests).toBeLessThanOrEqual(3);
    expect(quiet.charged).toBe(0);
    expect(tracker.state?.revision).toBe(revision);
    expect(tracker.snapshot(1).fetchedAt).toBe(new Date(p.now()).toISOString());

    repo.close(5);
    expect((await poll()).charged).toBeLessThanOrEqual(3);
    expect(totals().closed).toBe(1);
  });

  it("reads the feed only up to the last event seen", async () => {
    const { poll, repo, totals } = await watch(sprint(400));
    repo.close(1);
    for (let count = 0; count < 150; count++) repo.addEvent(2, { event: "mentioned" });
    expect((await poll()).requests).toBe(3);
    expect(totals().closed).toBe(1);
  });

  it("catches a deleted issue by the counters", async () => {
    const { poll, repo, totals } = await watch(sprint());
    repo.deleteIssue(2);
    await poll();
    expect(totals().open).toBe(2);
  });

  it("catches a renamed label by a full read, once in ten minutes and free when nothing changed", async () => {
    const { poll, repo, totals } = await watch(sprint());
    repo.renameLabel("size 3", "size 5");
    repo.events = repo.events.filter(({ event }) => event !== "labeled");
    repo.addEvent(1, { event: "mentioned" });
    await poll();
    expect(totals().scope).toBe(15);
    expect(await poll(300)).toMatchObject({ requests: 2 });
    await poll(300);
    expect(await poll(600)).toMatchObject({ requests: 4, charged: 0 });
  });

  it("finds a 101st issue behind an unchanged first page", async () => {
    const p = project();
    const oldest = p.on(-3).addIssue();
    p.on(1);
    p.add(100);
    const { poll, repo, totals } = await watch(p);
    Object.assign(repo.issues.get(oldest) as object, { milestone: 1 });
    await poll(600);
    expect(totals().open).toBe(101);
  });

  it("that half fails leaves the Snapshot as it was", async () => {
    const { tracker, poll, repo, totals } = await watch(sprint());
    const before = tracker.snapshot(1);
    repo.close(1);
    repo.renameMilestone(1, "1.0");
    const heal = github.fail({ kind: "html", path: "events" });
    await expect(poll()).rejects.toMatchObject({ temporary: true });
    expect(tracker.snapshot(1)).toBe(before);
    heal();
    await poll();
    expect(totals().closed).toBe(1);
  });

  it("starts the feed again when the last event seen is beyond the cap", async () => {
    const { tracker, source, poll, wait, repo } = await watch(sprint(), { feedCap: 200 });
    wait(60);
    repo.close(1);
    wait(60);
    for (let count = 0; count < 300; count++) repo.addEvent(2, { event: "mentioned" });
    await poll();
    expect(tracker.snapshot(1)).toEqual(await loadSnapshot(source));
    expect(buildReport(tracker.snapshot(1))).toMatchObject({ totals: { closed: 1 }, history: { complete: false } });
  });

  it("carries on from a stored state, but not from one of another version", async () => {
    const { tracker, source } = await watch(sprint());
    const stored = JSON.parse(JSON.stringify(tracker.state));
    const restored = new RepoTracker({ ...source, state: stored });
    github.clearLog();
    await restored.refresh();
    expect(github.totals.charged).toBe(0);
    expect(restored.snapshot(1)).toEqual(tracker.snapshot(1));
    const junk = [
      { ...stored, version: 0 },
      { ...stored, events: {} },
      { ...stored, repo: "acme/other" },
      "text",
      null,
    ];
    expect(junk.filter((state) => restored.adopt(state))).toEqual([]);
  });

  it.each([
    ["changes that leave events", WITH_EVENTS, 60],
    ["changes that leave none, after a full read", [...WITH_EVENTS, "renameMilestone", "deleteMember"], 600],
  ])("ends at the same Snapshot as a fresh load, for %s", async (_, changes, lastWait) => {
    await fc.assert(
      fc.asyncProperty(fc.array(actions(changes as never, 8), { minLength: 1, maxLength: 4 }), async (rounds) => {
        await github?.close();
        const p = sprint();
        p.repo.addMilestone("v2");
        const { tracker, source, wait, poll, repo } = await watch(p);
        for (const round of rounds) {
          for (const step of round) {
            wait(step.wait % 50);
            act(repo, step);
          }
          await poll(1);
        }
        await poll(lastWait);
        expect(tracker.snapshot(1)).toEqual(await loadSnapshot(source));
      }),
      { seed: 20260302, numRuns: 40 },
    );
  });
});
