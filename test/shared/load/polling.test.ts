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

function present(snapshot) {
  const { milestone, totals, upcoming, history } = buildReport(snapshot, { unit: "points" });
  return {
    milestone,
    upcoming: upcoming.map(({ number, size, title }) => [number, size, title]),
    history,
    open: totals.open,
    closed: totals.closed,
  };
}

describe("the past", () => {
  const remaining = (tracker, view = {}) => buildReport(tracker.snapshot(1), view).days.map((day) => day.remaining);

  it("keeps a deleted issue until the day that it is missed, without its title", async () => {
    const p = project({ due: "2026-03-04" });
    p.add([3, 3, 3]);
    p.repo.retitle(2, "A secret");
    const { tracker, poll, repo } = await watch(p);
    await poll(86_400);
    repo.deleteIssue(2);
    await poll(86_400);
    await poll(86_400);
    expect(remaining(tracker)).toEqual([9, 9, 6, 6]);
    expect(JSON.stringify(tracker.state)).not.toContain("A secret");
    // It went on the due day, but was not carried anywhere.
    const { review, history, days } = buildReport(tracker.snapshot(1));
    expect(review).toMatchObject({ committed: 9, removed: 3, carriedOver: 0, open: 6 });
    expect([history.complete, days.at(-1).carriedOver]).toEqual([true, 0]);
  });

  it("keeps the title and the due date that each day had, and says that the date moved", async () => {
    const p = project({ due: "2026-03-06" });
    p.add(3);
    const { tracker, poll, repo } = await watch(p);
    await poll(86_400);
    const before = buildReport(tracker.snapshot(1), { asOf: "2026-03-02" });
    repo.renameMilestone(1, "v1.1");
    repo.milestones.get(1).due_on = "2026-03-13T08:00:00Z";
    await poll(86_400);
    await poll(86_400);
    const { fetchedAt } = before;
    expect({ ...buildReport(tracker.snapshot(1), { asOf: "2026-03-02" }), fetchedAt }).toEqual(before);
    const now = buildReport(tracker.snapshot(1));
    expect(now.milestone).toMatchObject({ title: "v1.1", due: "2026-03-13" });
    expect(now.warnings).toContainEqual({
      code: "due_moved",
      message: "The due date was 2026-03-06. It was moved to 2026-03-13 on 2026-03-04.",
    });
  });

  it("is not handed on to a new repo of the same name", async () => {
    const { tracker, poll, source } = await watch(sprint());
    const stored = {
      ...tracker.state,
      repoId: tracker.state.repoId + 1,
      repoPage: { etag: "of the old repo", readAt: 1 },
      issues: { 99: { ...tracker.state.issues[1], number: 99 } },
    };
    tracker.adopt(stored);
    await poll(600);
    await tracker.readIssues(1);
    await tracker.readHistory(1);
    expect(tracker.snapshot(1)).toEqual(await loadSnapshot(source));
  });
});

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

  it.each([{ kind: "status", status: 502 }, { kind: "reset" }, { kind: "secondary-limit" }, { kind: "html" }])(
    "takes no issue for gone while the call that checks it fails, and asks again at the next poll: %j",
    async (fault) => {
      const { poll, repo, tracker, totals } = await watch(sprint());
      repo.deleteIssue(3);
      const heal = github.fail({ ...fault, path: /issues\/\d$/ });
      await poll();
      expect(totals().open).toBe(3);
      heal();
      await poll();
      expect([totals().open, tracker.state.issues[3].title]).toEqual([2, ""]);
    },
  );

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
    ["Snapshot, for changes that leave events", WITH_EVENTS, 60, (snapshot) => snapshot],
    // Polling keeps a past that a fresh load cannot see: former titles, and deleted issues.
    ["present, for changes that leave none", [...WITH_EVENTS, "renameMilestone", "deleteMember"], 600, present],
  ])("ends like a fresh load, with the same %s", async (_, changes, lastWait, compared) => {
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
        expect(compared(tracker.snapshot(1))).toEqual(compared(await loadSnapshot(source)));
      }),
      { seed: 20260302, numRuns: 40 },
    );
  });
});
