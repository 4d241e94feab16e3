import { describe, expect, it, onTestFinished } from "vitest";
import { Clock } from "../../../server/base/clock.js";
import { ErrorLog } from "../../../server/base/error-log.js";
import { SingleFlight } from "../../../server/base/single-flight.js";
import { Freshness } from "../../../server/cache/freshness.js";
import { Invalidator } from "../../../server/cache/invalidator.js";
import { parseConfig } from "../../../server/config/config.js";
import { startFakeGitHub } from "../../../server/fake/github.js";
import { FakeRepo } from "../../../server/fake/repo.js";
import { GitHubClient } from "../../../server/github/client.js";
import { MemoryHistoryStore } from "../../../server/history/memory-store.js";
import { milestoneSource } from "../../../server/sources/milestones.js";
import { SyncRegistry } from "../../../server/sync/registry.js";
import { ReportedChanges } from "../../../server/sync/reported-changes.js";
import { graphql } from "../../support/graphql.js";
import { TOKEN } from "../../support/server.js";
import { eventually, gauge, repoWith, serve, skip, times, wallClock } from "../support.js";

const repos = (count: number) => Array.from({ length: count }, (_, index) => repoWith(2, `acme/r${index}`));

/** The server's parts from the syncs down, before a fake GitHub. */
async function setUp(recordings, fake = {}) {
  const github = await startFakeGitHub(recordings, { wallClock, now: wallClock, ...fake });
  const config = parseConfig({ repos: ["acme/*"], token: TOKEN, access: "open", apiUrl: github.url });
  const clock = new Clock(wallClock);
  const client = new GitHubClient(config, clock, { retryMs: [] });
  const freshness = new Freshness(config, clock, () => syncs.countWatched());
  const memory = new MemoryHistoryStore(2 ** 26, clock);
  const syncs = new SyncRegistry(memory, {
    stores: [memory],
    histories: null,
    locks: null,
    cluster: null,
    reported: new ReportedChanges(),
    startedAt: clock.now(),
    jobs: new SingleFlight(clock, { permanentErrorMs: 30_000, onFailure() {} }),
    freshness,
    invalidator: new Invalidator(freshness, null, clock),
    errorLog: new ErrorLog(console, clock),
    clock,
  });
  const source = milestoneSource(client, config, clock);
  onTestFinished(async () => {
    clock.close();
    await Promise.all([client.close(), github.close()]);
  });
  async function read(repo: string, priority: string) {
    const sync = syncs.use(client.scopeOf(repo), source, priority);
    await sync.refresh({ priority });
    await sync.loadSelected("1", { priority, waitForEvents: true });
    return () => sync.history.tracker.snapshot("1");
  }
  return { github, client, syncs, read, credential: client.credentials.for("acme") };
}

describe("bulk reading", () => {
  it("leaves half of REST's quota, with which a viewer opens a refused repo at once", async () => {
    const { github, credential, syncs, read } = await setUp(repos(40), { quota: { limit: 200 } });
    const codes = await times(40, (index) => read(`acme/r${index}`, "bulk").catch(({ code }) => code));
    expect(github.totals.charged).toBeLessThanOrEqual(100);
    expect(github.totals.charged).toBeGreaterThan(85);
    expect(syncs.countWatched()).toMatchObject({ watched: 1, live: 0 });
    const snapshot = await read(`acme/r${codes.indexOf("bulk_paused")}`, "waiting");
    await eventually(() => expect(snapshot().history).toMatchObject({ loading: false, progress: 1, gaps: [] }));
    expect(credential.quota.remaining).toBeLessThan(102);
    skip(3601);
    await times(40, (index) => (index < 20 ? read(`acme/r${index}`, "bulk") : null));
  });

  it("leaves half of GraphQL's, and a viewer's history still comes by it", async () => {
    const noisy = new FakeRepo(repoWith(), () => wallClock() - 86_400_000);
    for (let count = 0; count < 250; count++) noisy.addEvent(1, { event: "mentioned" });
    const graphqlQuota = { limit: 1000, remaining: 511 };
    const { github, credential, read } = await setUp([noisy.toRecording()], { graphql, graphqlQuota });
    await expect(read("acme/app", "bulk")).rejects.toMatchObject({ code: "bulk_paused" });
    // One query takes it to the margin that is kept above the half.
    expect(github.requests.filter(({ method }) => method === "POST")).toHaveLength(1);
    expect(credential.graphqlQuota.remaining).toBeGreaterThanOrEqual(500);
    const snapshot = await read("acme/app", "waiting");
    await eventually(() => expect(snapshot().history).toMatchObject({ loading: false, progress: 1, gaps: [] }));
    expect(github.requests.filter(({ url }) => /events.*&page=/.test(url))).toEqual([]);
  });

  it("is overtaken by a viewer who opens a repo that it has queued", async () => {
    const { github, credential, read } = await setUp(repos(20));
    github.fail({ kind: "hang", path: /\/r[0-5]$/ });
    for (let index = 0; index < 20; index++) read(`acme/r${index}`, "bulk").catch(() => {});
    await eventually(() => expect(credential.scheduler.countQueued("bulk")).toBe(14));
    expect((await read("acme/r19", "waiting"))().issues).toHaveLength(2);
    expect(credential.scheduler.countQueued("bulk")).toBe(13);
    expect(github.requests.filter(({ url }) => url.endsWith("/r19"))).toHaveLength(1);
  });

  it("does not time out for its time in the queue", async () => {
    const { github, client, credential } = await setUp(repos(1));
    const get = () => client.get({ subject: "acme/r0", url: "/repos/acme/r0", priority: "bulk" });
    github.fail({ kind: "delay", ms: 200 });
    const replies = times(8, get);
    await eventually(() => expect(github.totals.requests).toBe(6));
    skip(30);
    expect(credential.scheduler.countQueued("bulk")).toBe(2);
    expect((await replies).map(({ status }) => status)).toEqual(Array(8).fill(200));
  });
});

it("150 cold repos at once are answered or told to come back, and GitHub is not blamed", async () => {
  const { get, github } = await serve({ recordings: repos(150) });
  github.fail({ kind: "delay", ms: 300, times: 24 });
  const replies = await times(150, (index) => get(`/api/acme/r${index}/milestones.json`));
  const refused = replies.filter(({ status }) => status !== 200);
  expect(new Set(refused.map(({ status, code }) => `${status} ${code}`))).toEqual(new Set(["503 busy"]));
  expect(refused.length).toBeLessThanOrEqual(110);
  expect(Number(refused[0].headers["retry-after"])).toBeGreaterThan(0);
  expect(refused[0].body).not.toContain("GitHub");
  expect((await get(`/api/acme/r${replies.indexOf(refused[0])}/milestones.json`)).status).toBe(200);
  const metrics = await get("/metrics");
  expect(gauge(metrics, 'github_queued_calls{priority="waiting"}')).toBe(0);
  expect(gauge(metrics, 'github_response_seconds{credential="default"}')).toBeGreaterThan(24 * 0.29);
});
