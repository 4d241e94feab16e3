import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it, vi } from "vitest";
import { eventually, REPORT, repoWith, serve, times } from "../support.js";

vi.mock("../../../server/base/limits.js", async (original) => ({
  LIMITS: { ...(await original()).LIMITS, liveConnections: 20 },
}));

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
    const afterMessage = async (change) => {
      messages.length = 0;
      change();
      await eventually(() => expect(messages.length).toBeGreaterThan(0));
      return get(REPORT);
    };
    expect((await afterMessage(() => github.fail({ kind: "html" }))).json.stale).toBe(true);
    expect((await afterMessage(() => github.heal())).json.stale).toBe(false);
    expect((await afterMessage(() => github.fail({ kind: "sso" }))).code).toBe("sso_required");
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
