import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { fakeChat, HOOK_SECRET } from "../../support/chat.js";
import { freePort, redisPath, startRedis } from "../../support/redis.js";
import { sprintTeam } from "../../support/sprints.js";
import { newFile, onBothEngines, open } from "../database/support.js";
import { eventually, gauge, serve } from "../support.js";

/** Long enough for every replica to have looked at the clock. */
const settle = () => sleep(400);

/** A team whose sprint 1 ended on Friday 16 January. Its servers start on Monday, a minute before the digest. */
async function team({ kind = "slack", digest = {}, ...options } = {}) {
  const chat = await fakeChat(kind);
  const p = sprintTeam([3]);
  let now = Date.parse("2026-01-19T08:59Z");
  let github: unknown;
  async function start() {
    const digests = [{ url: chat.url, kind, plan: "acme/app", schedule: "0 9 * * *", ...digest }];
    const setup = { recordings: [p.repo.toRecording()], options: { digests, ...options }, github };
    const server = await serve({ ...setup, runtime: { wallClock: () => now } });
    github ??= server.github;
    return server;
  }
  return {
    chat,
    start,
    at(time: string) {
      now = Date.parse(`2026-01-${time}Z`);
    },
    /** The text of the latest post, once there are this many. */
    post: (count: number) =>
      eventually(() => expect(chat.posts).toHaveLength(count)).then(() => chat.posts.at(-1).text),
  };
}

const counted = (server, outcome, count) =>
  eventually(async () =>
    expect(gauge(await server.get("/metrics"), `digests_total{outcome="${outcome}"}`)).toBe(count),
  );

it("posts in the plan's time zone, skips a holiday, and carries on from the last digest", async () => {
  const { chat, start, at, post } = await team({ timeZone: "America/New_York", holidays: ["2026-01-20"] });
  const server = await start();
  at("19T13:59");
  await settle();
  expect(chat.requests).toEqual([]);
  at("19T14:00");
  expect(await post(1)).toMatch(/Sprint 2.*Review of Sprint 1.*2 carried over/);
  await counted(server, "sent", 1);
  server.github.repo().close(4);
  at("20T14:00");
  await settle();
  at("21T14:00");
  const text = await post(2);
  expect(text).toMatch(/Since the last digest \(Mon 19 Jan\).*Done: 1 issue/);
  expect(text).not.toContain("Review");
  await counted(server, "missed", 0);
});

async function sendsOnce(options) {
  const { chat, start, at, post } = await team(options);
  const replicas = [await start(), await start(), await start()];
  await settle();
  at("19T09:00");
  await post(1);
  await Promise.all(replicas.map(({ handler }) => handler.close()));
  at("19T09:01");
  const restarted = await start();
  await settle();
  expect(chat.requests).toHaveLength(1);
  await restarted.handler.close();

  // No server ran at 9:00, and the one that starts within two hours makes up for it.
  at("20T10:55");
  await start();
  expect(await post(2)).toContain("Since the last digest");
}

describe("replicas and restarts", () => {
  onBothEngines((create) => it("send a digest once", async () => sendsOnce({ database: await create() })));

  it.skipIf(!redisPath)("send a digest once through Redis", async () => {
    const port = await freePort();
    const { client } = await startRedis(port);
    await sendsOnce({ redisUrl: `redis://127.0.0.1:${port}` });
    expect(String(await client.keys("*"))).not.toContain(HOOK_SECRET);
  });

  it("leave out a digest that is over two hours late, and say so", async () => {
    const { chat, start, at } = await team({ database: newFile() });
    await (await start()).handler.close();
    at("19T11:05");
    const server = await start();
    await counted(server, "missed", 1);
    expect(server.logs.join()).toContain("was not sent for 2026-01-19 09:00 UTC");
    expect(chat.requests).toEqual([]);
  });

  it("hand over a digest that was waiting to be tried again", async () => {
    const { chat, start, at, post } = await team({ database: newFile() });
    chat.answer = () => [429, "", { "retry-after": "50" }];
    const server = await start();
    at("19T09:00");
    await eventually(() => expect(chat.requests).toHaveLength(1));
    await server.handler.close();
    chat.answer = () => undefined;
    await start();
    expect(await post(1)).toContain("Review of Sprint 1");
  });

  it("hold a digest back while the database cannot say whether it was sent", async () => {
    const database = newFile();
    const { chat, start, at } = await team({ database });
    const { query } = await open(database);
    const server = await start();
    await settle();
    await query("drop table burnline_digests");
    at("19T09:00");
    await counted(server, "failed", 1);
    expect(server.logs.join()).toContain("not known whether this digest has been sent");
    expect(chat.requests).toEqual([]);
  });
});

describe("failures", () => {
  it("reports a plan that cannot be read, and tries again", async () => {
    const { start, at, post } = await team();
    const server = await start();
    server.github.fail({ kind: "status", status: 502 });
    at("19T09:00");
    await counted(server, "failed", 1);
    expect(server.logs.join()).toMatch(
      /digests\[0\] \(acme\/app to slack\) failed\..*The next try is at 2026-01-19 09:01/,
    );
    server.github.heal();
    at("19T09:01");
    expect(await post(1)).toContain("Review of Sprint 1");
  });

  it("says that data is stale", async () => {
    const { start, at, post } = await team();
    const server = await start();
    at("19T08:30");
    await server.report("/api/acme/app/current/report.json");
    server.github.fail({ kind: "status", status: 502 });
    at("19T09:00");
    expect(await post(1)).toContain("Stale: GitHub could not be read, so this is as of 2026-01-19 08:30 UTC");
  });

  it("reports a refusal, and shows the webhook's address nowhere", async () => {
    const { chat, start, at } = await team();
    chat.answer = ({ url }) => [404, `No ${url}`];
    const server = await start();
    at("19T09:00");
    await counted(server, "failed", 1);
    expect(server.logs.join()).toContain("Slack answered 404");
    const shown = [server.logs, (await server.get("/metrics")).body, (await server.get("/config.json")).body];
    expect(String(shown)).not.toContain(HOOK_SECRET);
    at("19T09:20");
    await settle();
    expect(chat.requests).toHaveLength(1);
  });
});

describe("the chart", () => {
  it("is uploaded to Discord", async () => {
    const { chat, start, at, post } = await team({ kind: "discord" });
    await start();
    at("19T09:00");
    await post(1);
    expect(await chat.posts[0].file.slice(1, 4).text()).toBe("PNG");
  });

  it("comes by one link for each sprint, under a new address each day", async () => {
    const publicUrl = "https://burn.example/b";
    const { chat, start, at, post } = await team({ database: newFile(), shareLinks: true, publicUrl });
    const server = await start();
    for (const day of [19, 20, 21]) {
      at(`${day}T09:00`);
      await counted(server, "sent", day - 18);
    }
    expect(await post(3)).toContain(`<${publicUrl}/#/acme/app/2|Open in Burnline>`);
    const [review, first, second] = chat.posts.map(({ body }) => new URL(body.blocks.at(-1).image_url));
    expect(first.pathname).toBe(second.pathname);
    expect(first.search).not.toBe(second.search);
    const badge = ({ pathname }) => server.get(pathname.slice("/b".length).replace("chart.png", "badge.svg"));
    expect((await badge(review)).body).toContain("Sprint 1");
    expect((await badge(first)).body).toContain("Sprint 2");
    expect((await server.get(first.href.slice(publicUrl.length))).headers["content-type"]).toBe("image/png");
  });
});
