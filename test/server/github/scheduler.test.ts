import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { Clock } from "../../../server/base/clock.js";
import { Scheduler } from "../../../server/github/scheduler.js";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const pass = (seconds: number) => vi.advanceTimersByTimeAsync(seconds * 1000);

/** A scheduler before a GitHub that only takes time. `sent` has each call that reached it. */
function setUp(mayRefuse = true) {
  const clock = new Clock();
  const scheduler = new Scheduler(clock, mayRefuse);
  const sent = [];
  let seed = 1;
  const between = (low: number, high: number) => {
    seed = (seed * 48271) % 2147483647;
    return low + (seed % (high - low));
  };
  function call(priority, ms = between(300, 800), subject = "acme/app", path = "/issues") {
    const askedAt = Date.now();
    const url = new URL(`https://github.example${path === "/graphql" ? "" : `/repos/${subject}`}${path}`);
    return scheduler.run({ subject, url, priority }, () => {
      sent.push({ subject, priority, at: Date.now(), ms, queuedMs: Date.now() - askedAt });
      return clock.sleep(ms);
    });
  }
  /** Keeps this many calls coming until the clock is closed. */
  function flood(count: number, next) {
    for (let index = 0; index < count; index++) {
      void (async () => {
        while (!clock.closed) await next(index).catch(() => clock.sleep(1000).catch(() => {}));
      })();
    }
  }
  /** The most response time, in seconds, of the calls that began within any one minute. */
  const busiestMinute = () =>
    Math.max(
      ...sent.map((first) =>
        sent.filter(({ at }) => at >= first.at && at < first.at + 60_000).reduce((sum, { ms }) => sum + ms / 1000, 0),
      ),
    );
  return { clock, scheduler, sent, between, call, flood, busiestMinute };
}

describe("GitHub's secondary limits", () => {
  it.each([
    ["ordinary", 300, 800],
    ["busy", 2000, 10_000],
  ])("hold while 20 %s repos are read in bulk and polled", async (_, low, high) => {
    const { clock, between, call, flood, busiestMinute } = setUp();
    flood(20, (index) => call(index < 2 ? "poll" : "bulk", between(low, high), `acme/r${index}`));
    await pass(300);
    clock.close();
    expect(busiestMinute()).toBeLessThanOrEqual(90);
    expect(busiestMinute()).toBeGreaterThan(70);
  });

  it("hold when GitHub turns slow in the middle of bulk reading", async () => {
    const { clock, sent, call, flood, busiestMinute } = setUp();
    flood(20, () => call("bulk", sent.length < 100 ? 500 : 10_000));
    await pass(120);
    clock.close();
    expect(busiestMinute()).toBeLessThanOrEqual(80);
  });

  it("hold under more viewers than fit", async () => {
    const { clock, call, flood, busiestMinute } = setUp();
    flood(100, (index) => call("waiting", undefined, `acme/r${index}`));
    await pass(180);
    clock.close();
    expect(busiestMinute()).toBeLessThanOrEqual(90);
    expect(busiestMinute()).toBeGreaterThan(85);
  });

  it.each([
    ["/issues", 900],
    ["/graphql", 2000],
  ])("allow %s %i calls a minute, whatever the repo, and leave other endpoints alone", async (path, limit) => {
    const { sent, call } = setUp(false);
    for (let index = 0; index <= limit; index++) {
      void call("waiting", 1, `acme/r${index}`, path);
      if (index === limit - 1)
        await pass(5).then(() => Promise.all([call("waiting", 1, "acme/app", "/labels"), pass(1)]));
    }
    await pass(50);
    expect(sent).toHaveLength(limit + 1);
    await pass(10);
    expect(sent).toHaveLength(limit + 2);
  });

  it("leave bulk reading 120 ordinary calls in its first 30 seconds", async () => {
    const { clock, sent, call, flood } = setUp();
    flood(8, () => call("bulk"));
    await pass(30);
    clock.close();
    expect(sent.length).toBeGreaterThanOrEqual(120);
  });

  it("space the polls of many open pages", () => {
    const { scheduler } = setUp();
    // 100 further repos, two calls of half a second each, in 40 s a minute.
    expect([scheduler.minPollMs(1), scheduler.minPollMs(101)]).toEqual([0, 150_000]);
  });
});

describe("someone who is waiting", () => {
  it("never queues behind bulk reading", async () => {
    const { clock, sent, call, flood } = setUp();
    flood(50, () => call("bulk"));
    for (let viewer = 0; viewer < 25; viewer++) {
      void (async () => {
        for (let count = 0; count < 3; count++) await call("waiting", undefined, `acme/r${viewer}`);
      })();
      await pass(7);
    }
    clock.close();
    const waits = sent.filter(({ priority }) => priority === "waiting").map(({ queuedMs }) => queuedMs);
    expect(waits).toEqual(Array(75).fill(0));
  });

  it("takes a queued bulk call to the front by joining it", async () => {
    const { scheduler, sent, call } = setUp();
    let priority = "bulk";
    for (let count = 0; count < 20; count++) void call("bulk");
    void call(() => priority, 500, "acme/joined");
    expect(sent).toHaveLength(6);
    priority = "waiting";
    scheduler.reprioritise();
    expect(sent.map(({ subject }) => subject).slice(6)).toEqual(["acme/joined"]);
  });

  it("goes before polls, which go before bulk", async () => {
    const { sent, call } = setUp();
    for (let count = 0; count < 12; count++) void call("waiting", 100 + count);
    for (const priority of ["bulk", "poll", "waiting"]) void call(priority);
    await pass(2);
    expect(sent.slice(12).map(({ priority }) => priority)).toEqual(["waiting", "poll", "bulk"]);
  });

  it("is answered or refused at once, among 150 who each need three calls", async () => {
    const { call } = setUp();
    const startedAt = Date.now();
    const visits = Array.from({ length: 150 }, async (_, index) => {
      try {
        for (let count = 0; count < 3; count++) await call("waiting", undefined, `acme/r${index}`);
        return "answered";
      } catch ({ code, status, retryAt }) {
        return `${status} ${code} after ${Date.now() - startedAt} ms, retry later: ${retryAt > Date.now()}`;
      }
    });
    await pass(15);
    const outcomes = await Promise.all(visits);
    expect(new Set(outcomes)).toEqual(new Set(["answered", "503 busy after 0 ms, retry later: true"]));
    expect(outcomes.filter((each) => each === "answered").length).toBeGreaterThanOrEqual(40);
  });

  it("is told when the minute will have room again", async () => {
    const { call } = setUp();
    for (let count = 0; count < 9; count++) void call("waiting", 10_000);
    await pass(20);
    const { code, retryAt } = await call("waiting", 1, "acme/other").catch((error) => error);
    expect([code, retryAt - Date.now()]).toEqual(["busy", 50_000]);
  });

  it("is refused after ten seconds in the queue, unless it is a command", async () => {
    for (const mayRefuse of [true, false]) {
      const { call } = setUp(mayRefuse);
      for (let count = 0; count < 12; count++) void call("waiting", 11_000);
      const last = call("waiting", 1).then(
        () => "answered",
        ({ code }) => code,
      );
      await pass(80);
      expect(await last).toBe(mayRefuse ? "busy" : "answered");
    }
  });
});

it("closing the server ends the calls that are queued", async () => {
  const { clock, sent, call } = setUp();
  const calls = Array.from({ length: 20 }, () => call("bulk").catch(({ code }) => code));
  clock.close();
  expect(new Set(await Promise.all(calls))).toEqual(new Set(["stopping"]));
  expect(sent).toHaveLength(6);
});
