import { request } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { call, eventually, ISSUES, REPORT, remaining, repoWith, SECRET, serve, times } from "./support.js";

vi.mock("../../server/limits.js", async (original) => ({
  LIMITS: { ...(await original()).LIMITS, liveConnections: 20 },
}));

const withWebhooks = () => serve({ options: { webhookSecret: SECRET } });

describe("webhooks", () => {
  it.each([false, true])("refresh at once and tell open pages (form: %s)", async (form) => {
    const { get, report, watch, deliver, github } = await withWebhooks();
    await Promise.all([report(), get(ISSUES)]);
    const stream = await watch();
    github.repo().close(1);
    expect((await deliver({ form, repo: "Acme/App" })).status).toBe(202);
    await eventually(() => expect(stream.messages).toEqual(['{"repo":"acme/app"}']));
    expect(remaining(await get(REPORT))).toBe(2);
    expect((await get(ISSUES)).json).toHaveLength(2);
  });

  it("are not lost when they come during a poll", async () => {
    const { report, deliver, github } = await withWebhooks();
    await report();
    github.clearLog();
    github.fail({ kind: "delay", ms: 300, path: "/events", times: 1 });
    await deliver();
    await eventually(() => expect(github.requests.at(-1).url).toContain("/events"));
    github.repo().addMilestone("v2");
    await deliver();
    expect((await report("/api/acme/app/2/report.json")).json.milestone.title).toBe("v2");
  });

  it("wait for one page of a loading feed, however many milestones need it", async () => {
    const { get, deliver, github } = await serve({ recordings: [repoWith(1500)], options: { webhookSecret: SECRET } });
    for (let count = 2; count <= 8; count++) {
      github.repo().editMilestone(github.repo().addMilestone(`v${count}`), { created_at: "2020-01-01T00:00:00Z" });
    }
    github.fail({ kind: "delay", ms: 700, path: /events.*&page=/ });
    await times(8, (index) => get(`/api/acme/app/${index + 1}/snapshot.json`));
    await deliver();
    github.clearLog();
    const pollAt = () => github.requests.findIndex(({ url }) => url.includes("/milestones"));
    await eventually(() => expect(pollAt()).not.toBe(-1));
    expect(pollAt()).toBeLessThanOrEqual(1);
  });

  it("share a poll when they come in a burst", async () => {
    const { report, deliver, github } = await withWebhooks();
    await report();
    github.clearLog();
    await times(50, () => deliver());
    await report();
    expect(github.totals.requests).toBeLessThan(25);
  });

  it("change nothing unless they are signed and about an allowed repo", async () => {
    const { url, get, report, deliver } = await withWebhooks();
    await report();
    expect((await deliver({ secret: "another" })).status).toBe(401);
    for (const headers of [{}, { "x-hub-signature-256": "sha256=short" }]) {
      expect((await call(`${url}/webhook`, { method: "POST", body: "{}", headers })).status).toBe(401);
    }
    expect((await deliver({ body: "neither" })).status).toBe(400);
    expect((await deliver({ body: "x".repeat(6 * 2 ** 20) })).status).toBe(413);
    expect((await get("/webhook")).status).toBe(405);
    for (const ignored of [{ event: "ping" }, { event: "check_run" }, { repo: "acme/other" }]) {
      expect((await deliver(ignored)).status).toBe(200);
    }
    expect((await get(REPORT)).cache).toBe("HIT");
  });

  it("that are large and unfinished cannot fill the memory or keep usual ones out", async () => {
    const { url, deliver } = await withWebhooks();
    const headers = { "x-hub-signature-256": `sha256=${"0".repeat(64)}` };
    const statuses = [];
    for (let count = 0; count < 12; count++) {
      const upload = request(`${url}/webhook`, { method: "POST", headers }, ({ statusCode }) =>
        statuses.push(statusCode),
      );
      upload.on("error", () => {}).write(Buffer.alloc(4 * 2 ** 20));
      onTestFinished(() => void upload.destroy());
    }
    await eventually(() => expect(statuses).toContain(503));
    expect((await deliver()).status).toBe(202);
  });

  it("are refused without a secret, and cost nothing for a repo that nobody watches", async () => {
    expect((await (await serve()).deliver({ secret: "" })).code).toBe("webhooks_off");
    const { deliver, github } = await withWebhooks();
    await deliver();
    await sleep(100);
    expect(github.requests).toEqual([]);
  });
});

describe("/live", () => {
  it("does not call the data stale because a poll is a little slow", async () => {
    const { report, watch, github } = await serve({ options: { pollSeconds: 1 } });
    await report();
    github.clearLog();
    github.fail({ kind: "delay", ms: 1800, path: "/milestones", times: 1 });
    const stream = await watch();
    await eventually(() => expect(github.requests.some(({ url }) => url.includes("/events"))).toBe(true));
    expect(stream.messages).toEqual([]);
  });

  it("keeps a repo polled while it is watched, and only then", async () => {
    const { report, watch, github } = await serve({ options: { pollSeconds: 1 } });
    await report();
    const streams = await times(10, () => watch());
    expect(streams[0].reply.headers["content-type"]).toContain("text/event-stream");
    github.clearLog();
    await eventually(() => expect(github.totals.requests).toBeGreaterThanOrEqual(2));
    expect(streams[0].messages).toEqual([]);
    github.repo().close(1);
    await eventually(() => expect(streams.map(({ messages }) => messages.length)).toEqual(Array(10).fill(1)));
    for (const stream of streams) stream.close();
    await sleep(300);
    github.clearLog();
    await sleep(1500);
    expect(github.requests).toEqual([]);
  });

  it("tells when data goes stale, when it is fresh again, and when access goes", async () => {
    const { get, report, watch, github } = await serve({ options: { pollSeconds: 1 } });
    await report();
    const { messages } = await watch();
    const afterNews = async (change) => {
      messages.length = 0;
      change();
      await eventually(() => expect(messages.length).toBeGreaterThan(0));
      return get(REPORT);
    };
    expect((await afterNews(() => github.fail({ kind: "html" }))).json.stale).toBe(true);
    expect((await afterNews(() => github.heal())).json.stale).toBe(false);
    expect((await afterNews(() => github.fail({ kind: "sso" }))).code).toBe("sso_required");
  });

  it("tells of history as it loads", async () => {
    const { get, watch, github } = await serve({ recordings: [repoWith(150)] });
    github.fail({ kind: "delay", ms: 3000, path: /events.*page=2/ });
    expect((await get(REPORT)).json.history.loading).toBe(true);
    const { messages } = await watch();
    await eventually(() => expect(messages).toHaveLength(1));
    expect((await get(REPORT)).json.history.loading).toBe(false);
  });

  it("opens during an outage, but not for a repo that is missing", async () => {
    const { get, watch, github } = await serve({ options: { repos: ["acme/app", "acme/missing"] } });
    expect((await get("/api/acme/missing/live")).status).toBe(404);
    github.fail({ kind: "html" });
    const { reply, messages } = await watch();
    expect(reply.statusCode).toBe(200);
    github.heal();
    await eventually(() => expect(messages.length).toBeGreaterThan(0));
  });

  it("refuses streams past the limit, and ends the others on close", async () => {
    const { get, watch, handler } = await serve();
    const streams = await times(20, () => watch());
    expect(await get("/api/acme/app/live")).toMatchObject({ status: 503, code: "too_many_connections" });
    await handler.close();
    await eventually(() => expect(streams.every(({ hasEnded }) => hasEnded)).toBe(true));
    expect((await get("/healthz")).status).toBe(503);
  });
});
