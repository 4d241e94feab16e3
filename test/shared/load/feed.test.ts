import { describe, expect, it } from "vitest";
import { loadSnapshot } from "../../../shared/load/load-snapshot.js";
import { project } from "../../support/made-up.js";
import { chatter, FEED, track } from "./support.js";

/** Four issues on day 1, of which the fourth leaves on day 2. Then noise on day 3. */
function withLeaver(noise = 0) {
  const p = project();
  p.add(4);
  p.on(2).move(4, null);
  chatter(p.on(3), noise);
  return p;
}

const OLD = "2025-01-28T00:00:00Z";

describe("events with new ids and old dates", () => {
  it.each([0, 40, 99])("do not end the reading, with %i events after one", async (later) => {
    const { load, repo, scopes } = await track(withLeaver(250));
    repo.addEvent(2, { event: "mentioned", created_at: OLD });
    chatter(repo, later);
    await load();
    expect(scopes()).toEqual([4, 3, 3]);
  });

  it("nor does a transferred issue that fills whole pages", async () => {
    const { load, repo, scopes } = await track(withLeaver(150));
    const transferred = repo.addIssue();
    repo.issues.get(transferred).created_at = OLD;
    for (let count = 0; count < 210; count++) repo.addEvent(transferred, { event: "mentioned", created_at: OLD });
    await load();
    expect(scopes()).toEqual([4, 3, 3]);
  });

  it("are not suspected once the members' events are in", async () => {
    const p = project();
    chatter(p.on(-30), 900, p.repo.addIssue({ number: 50 }));
    p.on(2).addIssue({ number: 1, milestone: 1 });
    const { load, calls } = await track(p);
    await load();
    expect(calls(FEED)).toBe(1);
  });

  it("do not end a poll", async () => {
    const p = withLeaver();
    const { load, repo, report } = await track(p);
    await load();
    p.on(4);
    repo.label(2, "bug");
    chatter(repo, 120);
    repo.addEvent(1, { event: "mentioned", created_at: OLD });
    await load();
    expect(report({ label: "bug" }).totals.scope).toBe(1);
  });
});

describe("a page that fails", () => {
  it("at full size is read in parts, and the next at full size again", async () => {
    const { github, load, scopes, tracker, source } = await track(withLeaver(450));
    github.fail({ kind: "status", status: 502, path: /events\?per_page=(100&page=3|50&page=6)$/ });
    await load();
    expect(scopes()).toEqual([4, 3, 3]);
    expect(github.requests.flatMap(({ url }) => /events\?per_page=(.*)/.exec(url)?.[1] ?? [])).toEqual([
      ...["100", "100&page=2", "100&page=3"],
      ...["50&page=5", "50&page=6", "25&page=11", "25&page=12"],
      ...["100&page=4", "100&page=5"],
    ]);
    github.heal();
    expect(tracker.snapshot(1)).toEqual(await loadSnapshot(source));
  });

  it("at every size is tried ever more seldom", async () => {
    const p = withLeaver(250);
    const { github, load, tracker, scopes } = await track(p);
    github.fail({ kind: "status", status: 502, path: /events.*&page=/ });
    await load();
    const waits = [];
    for (let count = 0; count < 6; count++) {
      waits.push((tracker.state.stalled.retryAt - p.now()) / 1000);
      p.on(new Date(tracker.state.stalled.retryAt).toISOString());
      await tracker.readHistory(1);
    }
    expect(waits).toEqual([0, 4, 16, 64, 256, 300]);
    github.heal();
    p.on("2026-03-04T13:00:00Z");
    await load();
    expect(scopes()).toEqual([4, 3, 3]);
  });
});

describe("many events since the last poll", () => {
  /** On day 4 the second issue moves to another milestone and the third is closed. Noise follows on day 5. */
  async function away(noise: number, options = {}) {
    const p = withLeaver();
    p.repo.addMilestone("v2");
    const tracked = await track(p, options);
    await tracked.load();
    p.on(4);
    tracked.repo.move(2, 2);
    tracked.repo.close(3);
    p.on(5);
    chatter(tracked.repo, noise);
    tracked.github.clearLog();
    return { ...tracked, p };
  }

  it("give today's figures after three pages, and the rest as history that survives a failed page", async () => {
    const { tracker, github, calls, report, scopes, source } = await away(900);
    await tracker.refresh();
    expect(calls(/events.*&page=/)).toBe(2);
    expect(report()).toMatchObject({ totals: { scope: 2, closed: 1 }, history: { loading: true } });
    expect(scopes().slice(0, 3)).toEqual([4, 3, 3]);
    github.fail({ kind: "reset", path: "page=7", times: 1 });
    await tracker.readHistory(1);
    await tracker.readHistory(1);
    expect(calls(/events.*&page=/)).toBe(10);
    expect(scopes()).toEqual([4, 3, 3, 2, 2]);
    expect(tracker.snapshot(1)).toEqual(await loadSnapshot({ ...source, milestone: 1 }));
  });

  it("are read with 150 calls left", async () => {
    const { github, load, report, scopes } = await away(150);
    github.setQuota({ limit: 5000, remaining: 150 });
    await load();
    expect([scopes(), report().history.complete]).toEqual([[4, 3, 3, 2, 2], true]);
  });

  it("leave a gap that is named while no calls can be spared, and closed later", async () => {
    const { github, load, report, scopes, p } = await away(150);
    github.setQuota({ limit: 5000, remaining: 90 });
    await load();
    expect(scopes().slice(0, 3)).toEqual([4, 3, 3]);
    expect(report().warnings.find(({ code }) => code === "history_unread").message).toMatch(
      /Events from 2026-03-04 to 2026-03-06 are unread.*rate limit/,
    );
    p.on("2026-03-06T14:00:00Z");
    await load();
    expect([scopes(), report().history.complete]).toEqual([[4, 3, 3, 2, 2], true]);
  });

  it("past the cap cost only the gap, which is named", async () => {
    const { load, report, scopes, repo } = await away(300, { feedCap: 200 });
    await load();
    expect(scopes()).toEqual([4, 3, 3, 2, 2]);
    expect(report().warnings.find(({ code }) => code === "history_capped").message).toMatch(
      /Events from 2026-03-04 to 2026-03-06 are unread/,
    );
    chatter(repo, 1);
    await load();
    expect(scopes()).toEqual([4, 3, 3, 2, 2]);
  });

  it.each([{}, { feedCap: 200 }])("leave no issue marked as gone that only moved (%j)", async (options) => {
    const p = project();
    p.add(9);
    p.repo.addMilestone("v2");
    const { load, repo, tracker, scopes } = await track(p, options);
    await load();
    p.on(2);
    for (let issue = 2; issue <= 8; issue++) repo.move(issue, 2);
    repo.deleteIssue(9);
    p.on(3);
    chatter(repo, 400);
    await load();
    expect(scopes()).toEqual([9, 2, 1]);
    expect(tracker.snapshot(1).issues.flatMap(({ number, goneAt }) => (goneAt ? number : []))).toEqual([9]);
  });

  it("keep the earlier sprints that ended before the gap", async () => {
    const p = project({ title: "Sprint 1", due: "2026-03-13" });
    p.add(2);
    p.on(5).close(1);
    p.on(12).closeMilestone(1);
    p.repo.addIssue({ milestone: p.repo.addMilestone("Sprint 2", { due: "2026-03-27" }) });
    p.on(15);
    const { load, repo, tracker } = await track(p, { feedCap: 200 });
    await load(2);
    const { earlier } = tracker.snapshot(2);
    p.on(18);
    chatter(repo, 300);
    await load(2);
    expect([earlier.length, tracker.snapshot(2).earlier]).toEqual([1, earlier]);
  });
});

describe("an issue that is missing from its milestone's list", () => {
  it("is not gone if it moved without an event, nor if it is a pull request", async () => {
    const p = project();
    p.add(2);
    const pull = p.repo.addIssue({ milestone: 1, pullRequest: true });
    const { load, repo, tracker, report } = await track(p);
    await load();
    p.on(2);
    repo.issues.get(2).milestone = null;
    repo.deleteIssue(pull);
    await load();
    expect(report({ pullRequests: true }).totals.scope).toBe(1);
    expect(tracker.snapshot(1).issues.filter(({ goneAt }) => goneAt)).toEqual([]);
  });

  it("does not get its title back from a feed that still shows it", async () => {
    const p = project();
    p.add(2);
    p.repo.retitle(2, "A secret");
    const { load, repo, tracker, github } = await track(p);
    await load();
    const body = await (await fetch(`${github.url}/repos/acme/app/issues/events`)).text();
    p.on(2);
    repo.deleteIssue(2);
    await load();
    github.fail({ kind: "status", status: 200, path: FEED, body });
    await load();
    expect(JSON.stringify(tracker.state)).not.toContain("A secret");
  });
});

it("a new repo of the same name is noticed at the next poll", async () => {
  const p = withLeaver();
  const { load, repo, tracker, github, scopes } = await track(p);
  await load();
  repo.name = "acme/old";
  const other = project({ created: 3, title: "another" });
  other.add(1);
  const { id } = github.addRepo(other.repo.toRecording());
  p.on("2026-03-04T12:01:00Z");
  await load();
  expect([tracker.state.repoId, tracker.state.milestones[0].former, scopes()]).toEqual([id, undefined, [1]]);
});
