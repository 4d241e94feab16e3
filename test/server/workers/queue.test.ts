import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { Clock } from "../../../server/base/clock.js";
import { TaskQueue } from "../../../server/workers/queue.js";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** Each task takes a second. `add` gives its name, or its error's code. */
function queueWith(limits = {}) {
  const clock = new Clock();
  const queue = new TaskQueue(
    { length: 9, perCaller: 9, waitMs: 60_000, ...limits },
    { clock, errorLog: { warn() {} } },
  );
  const started = [];
  const add = (name, requester = { caller: name[0] }) =>
    queue
      .run(() => {
        started.push(name);
        return clock.sleep(1000).then(() => name);
      }, requester)
      .catch((error) => error.code ?? error);
  async function all(replies) {
    await vi.runAllTimersAsync();
    return Promise.all(replies);
  }
  return { queue, clock, started, add, all };
}

describe("the queue in front of a worker", () => {
  it("takes callers in turns", async () => {
    const { add, all, started } = queueWith();
    await all(["a1", "a2", "a3", "a4", "b1", "b2", "c1"].map((name) => add(name)));
    expect(started).toEqual(["a1", "b1", "c1", "a2", "b2", "a3", "a4"]);
  });

  it("keeps room for others when one caller floods it, and refuses all when it is full", async () => {
    const { add, all, queue } = queueWith({ length: 3, perCaller: 2 });
    const replies = await all(["a1", "a2", "a3", "b1", "c1"].map((name) => add(name)));
    expect(replies).toEqual(["a1", "a2", "render_busy", "b1", "render_busy"]);
    expect(queue.length).toBe(0);
    expect(await all([add("a4")])).toEqual(["a4"]);
  });

  it("gives up on a task that has waited too long, but not on one that is running", async () => {
    const { add, all } = queueWith({ waitMs: 1500 });
    expect(await all(["a1", "a2", "a3"].map((name) => add(name)))).toEqual(["a1", "a2", "render_busy"]);
  });

  it("drops a waiting task that is no longer wanted, and finishes one that has begun", async () => {
    const { add, all, started } = queueWith();
    const leaving = new AbortController();
    const replies = [add("a1", leaving), add("a2", leaving), add("b1")];
    leaving.abort("left");
    replies.push(add("a3", leaving));
    expect(await all(replies)).toEqual(["a1", "left", "b1", "left"]);
    expect(started).toEqual(["a1", "b1"]);
  });

  it("runs for only its share of the time once the burst is spent, and regains the burst by resting", async () => {
    const { add, started } = queueWith({ length: 99, perCaller: 99, waitMs: 1e6, duty: { share: 0.5, burstMs: 5000 } });
    for (let round = 0; round < 2; round++) {
      started.length = 0;
      for (let count = 0; count < 50; count++) add(`a${count}`);
      await vi.advanceTimersByTimeAsync(60_500);
      // Half of 60 s, the 5 s of the burst, and the one that began at the 60th second.
      expect(started.length).toBe(36);
      await vi.advanceTimersByTimeAsync(60_000);
    }
  });

  it("refuses what is waiting when the server stops", async () => {
    const { add, clock, started } = queueWith();
    const replies = [add("a1"), add("a2")];
    clock.close();
    expect(await Promise.all(replies)).toEqual(["stopping", "stopping"]);
    expect(started).toEqual(["a1"]);
  });
});
