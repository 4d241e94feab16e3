import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { tmpdir } from "node:os";
import { pipeline } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { createServer as createTlsServer } from "node:tls";
import { pathToFileURL } from "node:url";
import { gunzipSync } from "node:zlib";
import { describe, expect, it, onTestFinished } from "vitest";
import { hasPostgres } from "../../support/postgres.js";
import { freePort, redisPath, startRedis } from "../../support/redis.js";
import { releasedBuild } from "../../support/released.js";
import { TOKEN } from "../../support/server.js";
import { startSprintBoard } from "../../support/sprint-board.js";
import { runCommand } from "../cli/support.js";
import { daysOf, postgres } from "../database/support.js";
import { serveWithSignIn } from "../signin/support.js";
import {
  call,
  deliver,
  eventually,
  ISSUES,
  REPO,
  REPORT,
  remaining,
  repoWith,
  SECRET,
  serve,
  skip,
  stub,
  times,
} from "../support.js";

const released = releasedBuild();

async function cluster(setup = {}) {
  const port = await freePort();
  const redis = await startRedis(port);
  const options = { redisUrl: `redis://127.0.0.1:${port}`, webhookSecret: SECRET, ...setup.options };
  const isUp = (replica) =>
    eventually(async () => expect((await replica.get("/metrics")).body).toContain("\nburnline_redis_up 1"));
  const a = await serve({ ...setup, options });
  async function another(more = {}) {
    const replica = await serve({ ...setup, github: a.github, options: { ...options, ...more } });
    await isUp(replica);
    return replica;
  }
  await isUp(a);
  return { a, b: await another(), another, isUp, github: a.github, redis, port };
}

describe.skipIf(!redisPath)("replicas that share a Redis", () => {
  it.each(hasPostgres ? ["no database", "PostgreSQL"] : ["no database"])(
    "cost GitHub what one does, with %s",
    async (kind) => {
      const database = kind === "PostgreSQL" ? await (await postgres()).create() : "none";
      const recordings = [repoWith(150)];
      const alone = await serve({ recordings });
      const { a, b, github } = await cluster({ recordings, options: { database } });
      github.fail({ kind: "delay", ms: 30 });
      const visit = (replica) => Promise.all([replica.report(), replica.fresh(ISSUES)]);
      for (const closed of [1, 2]) {
        await visit(alone);
        const replies = await times(10, (index) => visit(index % 2 ? a : b));
        expect(new Set(replies.map(([report, issues]) => report.body + issues.headers.etag)).size).toBe(1);
        expect(remaining(replies[0][0])).toBe(151 - closed);
        expect(github.totals.requests).toBe(alone.github.totals.requests);
        for (const each of [github, alone.github]) each.repo().close(closed);
        skip(61);
      }
    },
  );

  it("poll a project once between them, with nobody watching", async () => {
    const { github, clock, board, items } = await startSprintBoard();
    const { a, b } = await cluster({
      github,
      recordings: [],
      runtime: { now: clock.now },
      options: { projects: "acme/5" },
    });
    const left = async (replica) => remaining(await replica.get("/api/projects/acme/5/current/report.json"));
    expect([await left(a), await left(b)]).toEqual([8, 8]);
    github.clearLog();
    skip(61);
    await eventually(() => expect(github.totals.requests).toBe(1));
    // By then the other has found its poll due too.
    await sleep(1100);
    expect(github.totals.requests).toBe(1);
    clock.advance(60_000);
    board.finish(items.open);
    skip(61);
    expect([await left(b), await left(a)]).toEqual([6, 6]);
  });

  it("serve another milestone while one of them reads a long feed", async () => {
    const { a, b, github } = await cluster({ recordings: [repoWith(900)] });
    github.repo().addIssue({ milestone: github.repo().addMilestone("v2") });
    github.fail({ kind: "delay", ms: 1500, path: /events.*&page=/ });
    expect((await a.get(REPORT)).json.history.loading).toBe(true);
    expect(remaining(await b.get("/api/acme/app/2/report.json"))).toBe(1);
    expect(github.requests.some(({ url }) => /events.*&page=10/.test(url))).toBe(false);
    github.heal();
    expect((await b.report()).json.history.complete).toBe(true);
    expect(github.requests.filter(({ url }) => /events.*&page=5/.test(url))).toHaveLength(1);
  });

  it.each(["html", "hang"])("let one that starts during an outage (%s) draw charts", async (kind) => {
    const { a, another, github } = await cluster();
    await Promise.all([a.report(), a.get(ISSUES)]);
    github.fail({ kind });
    skip(100);
    const late = await another();
    const [report, issues] = await Promise.all([late.get(REPORT), late.get(ISSUES)]);
    expect([report.cache, remaining(report), issues.cache, issues.json.length]).toEqual(["STALE", 3, "STALE", 3]);
  });

  it("poll a quiet repo for free with an App, but once after each token's renewal", async () => {
    const pem = {
      publicKeyEncoding: { type: "spki", format: "pem" },
      privateKeyEncoding: { type: "pkcs8", format: "pem" },
    };
    const { publicKey, privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048, ...pem });
    const options = { token: undefined, app: { id: 7, privateKey } };
    const { a, b, github } = await cluster({ github: { app: { id: 7, publicKey } }, options });
    async function chargedOver(minutes: number) {
      github.clearLog();
      for (let minute = 0; minute < minutes; minute++) {
        skip(61);
        await (minute % 2 ? a : b).report();
      }
      expect(github.totals.requests).toBeGreaterThanOrEqual(2 * minutes);
      return github.requests.filter(({ charged, url }) => charged && !url.includes("installation")).length;
    }
    await a.report();
    await chargedOver(12);
    expect(await chargedOver(40)).toBe(0);
    // Each replica pays once for the repo, its milestones, its feed and the plan's issues.
    expect(await chargedOver(50)).toBeLessThanOrEqual(2 * 4);
    github.repo().close(1);
    await chargedOver(2);
    expect([remaining(await a.report()), remaining(await b.report())]).toEqual([2, 2]);
  });

  it("pass a webhook on to the others' viewers", async () => {
    const { a, b, github } = await cluster();
    await Promise.all([b.report(), b.get(ISSUES)]);
    const { messages } = await b.watch();
    github.repo().close(1);
    await a.deliver();
    await eventually(() => expect(messages).toHaveLength(1));
    expect([remaining(await b.get(REPORT)), (await b.get(ISSUES)).json.length]).toEqual([2, 2]);
  });

  it("all drop a repo when one learns that access is gone", async () => {
    const { a, b, github, redis } = await cluster();
    await Promise.all([b.report(), b.get(ISSUES)]);
    github.fail({ kind: "sso" });
    expect((await a.get(REPO)).status).toBe(403);
    await eventually(async () => expect(await redis.client.keys("*")).toEqual([]));
    await eventually(async () =>
      expect([(await b.get(REPORT)).status, (await b.get(ISSUES)).status]).toEqual([403, 403]),
    );
  });

  it("all wait when one is told to", async () => {
    const { a, b, github } = await cluster();
    await b.get(REPO);
    github.fail({ kind: "secondary-limit", seconds: 60, times: 1 });
    await a.get(ISSUES);
    let page = 1;
    await eventually(async () => expect((await b.get(`${ISSUES}?page=${++page}`)).code).toBe("rate_limited"));
  });

  it("share nothing across tokens or exposeBodies, and store no token", async () => {
    const { a, another, redis } = await cluster({ github: { tokens: { [TOKEN]: {}, blind: { repos: [] } } } });
    await (await another({ exposeBodies: true })).get(ISSUES);
    expect((await a.get(ISSUES)).body).not.toContain("PLANTED");
    await a.report();
    const blind = await another({ token: "blind" });
    expect([(await blind.get(ISSUES)).status, (await blind.get(REPORT)).status]).toEqual([404, 404]);
    const keys = await redis.client.keys("*");
    expect(keys.length).toBeGreaterThanOrEqual(3);
    for (const key of keys) {
      expect(key).toMatch(/^burnline:v\d+:/);
      expect(key + (await redis.client.get(key))).not.toContain(TOKEN);
      expect(await redis.client.pttl(key)).not.toBe(-1);
    }
  });

  it.each(["junk", '{"stamp":"x","checkedAt":9e15}\nnot gzip'])(
    "fetch afresh what they cannot read: %j",
    async (junk) => {
      const { a, b, redis } = await cluster();
      await Promise.all([a.report(), a.get(ISSUES)]);
      for (const key of await redis.client.keys("*")) if (!key.includes(":lock:")) await redis.client.set(key, junk);
      expect([remaining(await b.report()), (await b.get(ISSUES)).cache]).toEqual([3, "MISS"]);
    },
  );

  it("carry on from memory while Redis is away, and share again when it is back", async () => {
    const { a, b, github, redis, port, isUp } = await cluster();
    await a.report();
    redis.process.kill("SIGKILL");
    await once(redis.process, "exit");
    github.repo().close(1);
    skip(61);
    expect([remaining(await a.report()), remaining(await b.report())]).toEqual([2, 2]);
    await eventually(() => expect(a.logs.join()).toContain("carrying on from memory"));
    await startRedis(port);
    await Promise.all([isUp(a), isUp(b)]);
    expect([(await a.get(ISSUES)).cache, (await b.get(ISSUES)).cache]).toEqual(["MISS", "HIT"]);
  });

  it.skipIf(!released)("share history, responses and webhooks with a replica of the released commit", async () => {
    const { a, github, port } = await cluster();
    const { burnline } = await import(pathToFileURL(`${released}/dist/server/index.js`).href);
    const keys = { repos: "acme/app", apiUrl: github.url, token: TOKEN, access: "open", webhookSecret: SECRET };
    const handler = burnline({ ...keys, redisUrl: `redis://127.0.0.1:${port}` });
    onTestFinished(handler.close);
    const old = await stub(handler);
    await Promise.all([a.report(), a.get(ISSUES)]);
    await eventually(async () => expect((await call(`${old}/metrics`)).body).toContain("\nburnline_redis_up 1"));
    expect([(await call(old + ISSUES)).cache, remaining(await call(old + REPORT))]).toEqual(["HIT", 3]);
    github.repo().close(1);
    await deliver(old, {});
    await eventually(async () => expect(remaining(await a.get(REPORT))).toBe(2));
    expect(remaining(await call(old + REPORT))).toBe(2);
  });

  it("pass over values that are cut off, and messages that are not whole", async () => {
    const { a, b, redis } = await cluster({ recordings: [repoWith(40)] });
    await Promise.all([a.report(), a.get(ISSUES)]);
    for (const key of await redis.client.keys("*")) {
      if (!key.includes(":lock:")) await redis.client.set(key, (await redis.client.getBuffer(key)).subarray(0, -40));
    }
    const kinds = ["error", "changed", "changedById", "purged", "saved", "wanted", "paused"];
    for (const junk of [...kinds.map((kind) => ({ kind })), { kind: "purged", scope: "" }, null]) {
      await redis.client.publish("burnline:v1:notices", JSON.stringify(junk));
    }
    expect([remaining(await b.report()), (await b.get(ISSUES)).json.length]).toEqual([40, 30]);
    expect([(await a.get(ISSUES)).cache, a.logs, b.logs]).toEqual(["HIT", [], []]);
  });

  it("keep their past when one that found Redis empty stores less, and erase a deleted title there", async () => {
    const { a, another, github, redis } = await cluster();
    const stored = async () => {
      const value = await redis.client.getBuffer((await redis.client.keys("*state"))[0]);
      return String(gunzipSync(value.subarray(value.indexOf("\n") + 1)));
    };
    github.repo().retitle(3, "To be erased");
    await a.report();
    expect(await stored()).toContain("To be erased");
    skip(86_400);
    github.repo().deleteIssue(3);
    await a.report();
    await eventually(async () => expect(await stored()).not.toContain("To be erased"));
    await redis.client.flushall();
    skip(61);
    expect(daysOf(await (await another()).report()).slice(-2)).toEqual([2, 2]);
    expect(daysOf(await a.report()).slice(-2)).toEqual([3, 2]);
  });

  it("pass on a webhook for a renamed repo, and for a renamed label", async () => {
    const { a, b, github } = await cluster();
    github.repo().label(1, "big");
    await b.report();
    github.repo().rename("acme/renamed");
    github.repo().renameLabel("big", "huge");
    const repository = { id: github.repo().id, full_name: "acme/renamed" };
    await a.deliver({ event: "label", body: JSON.stringify({ action: "edited", repository }) });
    await eventually(async () => expect((await b.get(`${REPORT}?label=huge`)).json.totals.scope).toBe(1));
  });

  it("say that Redis is down while it is out of memory", async () => {
    const { a, redis, isUp } = await cluster();
    await redis.client.config("SET", "maxmemory", "1");
    expect(remaining(await a.report())).toBe(3);
    expect((await a.get("/metrics")).body).toContain("\nburnline_redis_up 0");
    expect(a.logs).toEqual([expect.stringContaining("OOM")]);
    await redis.client.config("SET", "maxmemory", "0");
    await isUp(a);
  });

  it("reconnect when a failover leaves the old primary read-only", async () => {
    const [oldPort, newPort] = [await freePort(), await freePort()];
    const [old, next] = [await startRedis(oldPort), await startRedis(newPort)];
    let primary = oldPort;
    const address = createServer((socket) => pipeline(socket, connect(primary, "127.0.0.1"), socket, () => {}));
    await once(address.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void address.close());
    const replica = await serve({ options: { redisUrl: `redis://127.0.0.1:${address.address().port}` } });
    await replica.report();
    primary = newPort;
    await old.client.replicaof("127.0.0.1", newPort);
    await eventually(async () => {
      skip(61);
      await replica.report();
      expect(await next.client.keys("*state")).toHaveLength(1);
    });
    expect(await next.client.pubsub("NUMSUB", "burnline:v1:notices")).toEqual(["burnline:v1:notices", 1]);
  });

  it("name the host in a TLS handshake", async () => {
    const names = [];
    const tls = createTlsServer({ SNICallback: (name, done) => done(new Error(String(names.push(name)))) });
    await once(tls.listen(0, "localhost"), "listening");
    onTestFinished(() => void tls.close());
    await serve({ options: { redisUrl: `rediss://localhost:${tls.address().port}` } });
    await eventually(() => expect(names).toContain("localhost"));
  });

  it("drop a repo on `burnline forget`", async () => {
    const { a, github, redis, port } = await cluster();
    await Promise.all([a.report(), a.get(ISSUES)]);
    const env = { REDIS_URL: `redis://127.0.0.1:${port}`, GITHUB_API_URL: github.url, GITHUB_TOKEN: TOKEN };
    expect((await runCommand(["forget", "acme/app"], { cwd: tmpdir(), env })).stdout).toBe(
      "Cleared whatever Redis held of acme/app.\n",
    );
    expect(await redis.client.keys("*acme*")).toEqual([]);
    await eventually(async () => expect((await a.get(REPORT)).cache).toBe("MISS"));
  });

  it("end a session together, even if GitHub did not revoke its token", async () => {
    const { port } = await cluster();
    const a = await serveWithSignIn({ options: { redisUrl: `redis://127.0.0.1:${port}` } });
    const [b, ann, root] = [await a.replica(), await a.signIn("ann"), await a.signIn("root")];
    const stream = await b.watch("acme/app", ann);
    expect(stream.reply.statusCode).toBe(200);
    a.fake.fault = { status: 500 };
    await a.signOut(ann);
    a.fake.fault = undefined;
    await expect.poll(() => stream.hasEnded, { timeout: 10_000 }).toBe(true);
    const late = await a.replica();
    const statuses = [
      await b.statusOf(REPORT, ann),
      await late.statusOf(REPORT, root),
      await late.statusOf(REPORT, ann),
    ];
    expect(statuses).toEqual([401, 200, 401]);
  });

  it("carry on while Redis hangs", async () => {
    const { a, redis } = await cluster();
    redis.process.kill("SIGSTOP");
    expect(remaining(await a.report())).toBe(3);
  });
});
