import { describe, expect, it, vi } from "vitest";
import { Clock } from "../../../server/base/clock.js";
import { SingleFlight } from "../../../server/base/single-flight.js";
import { BurnlineError } from "../../../shared/errors.js";

const failing = (details) => vi.fn(() => Promise.reject(new BurnlineError("failed", "It failed.", details)));

function withBackoff() {
  const time = { now: 0 };
  const onFailure = vi.fn();
  const flights = new SingleFlight(new Clock(() => time.now), { permanentErrorMs: 60_000, onFailure });
  return { time, onFailure, flights, run: (key, work) => flights.run(key, work).done.catch(() => {}) };
}

describe("SingleFlight", () => {
  it("merges concurrent calls with one key, and keeps neither results nor failures", async () => {
    const flights = new SingleFlight(new Clock());
    let count = 0;
    const run = (key) => flights.run(key, async () => ++count).done;
    expect(await Promise.all([run("a"), run("a"), run("b")])).toEqual([1, 1, 2]);
    await expect(flights.run("a", failing({ status: 404 })).done).rejects.toThrow("It failed.");
    expect(await run("a")).toBe(3);
  });

  it("retries a transient failure after 1, 2, 4, 8 and then 10 seconds", async () => {
    const { time, run, onFailure } = withBackoff();
    const work = failing({ status: 502, temporary: true });
    const triedAt = [];
    for (; time.now <= 35_000; time.now += 1000) {
      await run("a", () => triedAt.push(time.now / 1000) && work());
    }
    expect(triedAt).toEqual([0, 1, 3, 7, 15, 25, 35]);
    expect(onFailure).toHaveBeenCalledTimes(7);
  });

  it("caches a permanent error until it is told to forget it, and never a caller's own 429", async () => {
    const { time, run, flights } = withBackoff();
    const [missing, limited] = [failing({ status: 404 }), failing({ status: 429, temporary: true })];
    for (time.now of [0, 59_000]) await run("repo:a", missing);
    expect(missing).toHaveBeenCalledTimes(1);
    flights.forgetPermanentErrors("repo:");
    await run("repo:a", missing);
    for (let count = 0; count < 2; count++) await run("repo:b", limited);
    expect([missing.mock.calls.length, limited.mock.calls.length]).toEqual([2, 2]);
  });
});
