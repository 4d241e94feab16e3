import { describe, expect, it, onTestFinished, vi } from "vitest";
import { Clock } from "../../../server/base/clock.js";
import { ErrorLog } from "../../../server/base/error-log.js";
import { Thread } from "../../../server/workers/thread.js";
import { BurnlineError } from "../../../shared/errors.js";

function start(locate = () => new URL("script.ts", import.meta.url)) {
  const logs = [];
  const log = (details, message) => logs.push({ ...details, message });
  const clock = new Clock();
  const errorLog = new ErrorLog({ info: log, warn: log, error: log }, clock);
  const thread = new Thread({ locate, run: async () => "on the main thread" }, { clock, errorLog });
  onTestFinished(() => thread.close());
  return { thread, clock, logs };
}

describe("a worker thread", () => {
  it("passes on errors with their class, code and status, and carries on", async () => {
    const { thread } = start();
    thread.warm();
    const id = await thread.run("id");
    expect(id).toBeGreaterThan(0);
    const error = await thread.run("refuse").catch((thrown) => thrown);
    expect(error).toBeInstanceOf(BurnlineError);
    expect(error).toMatchObject({ code: "no_way", message: "No.", status: 422, temporary: true, retryAt: 7 });
    await expect(thread.run("throw")).rejects.toThrow(new TypeError("A bug."));
    expect(await thread.run("id")).toBe(id);
  });

  it("is replaced when it exits, runs out of memory or is stuck", async () => {
    const { thread, clock, logs } = start();
    const ids = [await thread.run("id")];
    await expect(thread.run("exit")).rejects.toThrow("exited");
    ids.push(await thread.run("id"));
    await expect(thread.run("grow")).rejects.toMatchObject({
      code: "too_costly",
      message: expect.stringContaining("256 MB"),
      status: 503,
    });
    ids.push(await thread.run("id"));

    const after = vi.spyOn(clock, "after");
    const stuck = thread.run("spin");
    const [[timeoutMs, timeOut]] = after.mock.calls;
    expect(timeoutMs).toBe(20_000);
    await clock.sleep(50);
    timeOut();
    await expect(stuck).rejects.toMatchObject({ code: "too_costly", status: 503 });
    ids.push(await thread.run("id"));
    expect(new Set(ids.filter((id) => id > 0)).size).toBe(4);
    expect(logs.map(({ code }) => code)).toEqual([undefined, "too_costly"]);
  });

  it("ends its task when the server stops", async () => {
    const { thread, clock } = start();
    const stuck = thread.run("spin");
    clock.close();
    await expect(stuck).rejects.toMatchObject({ code: "stopping" });
    await expect(thread.run("id")).rejects.toMatchObject({ code: "stopping" });
  });

  it.each([
    ["is missing", () => new URL("nowhere.js", import.meta.url)],
    ["has no address", () => new URL("worker.js", undefined)],
  ])("leaves the work to the main thread, and says so once, if its script %s", async (_, locate) => {
    const { thread, clock, logs } = start(locate);
    thread.warm();
    await clock.sleep(300);
    expect([await thread.run("id"), await thread.run("id")]).toEqual(["on the main thread", "on the main thread"]);
    expect(logs).toMatchObject([{ code: "no_workers", message: expect.stringContaining("mark burnline as external") }]);
  });
});
