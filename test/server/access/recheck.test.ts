import { EventEmitter } from "node:events";
import { expect, it, onTestFinished, vi } from "vitest";
import { whileAllowed } from "../../../server/access/recheck.js";
import { Clock } from "../../../server/base/clock.js";

it("checks a silent stream every 15 seconds, until it closes", async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const response = Object.assign(new EventEmitter(), { end: vi.fn(() => response.emit("close")) });
  const canSee = vi.fn().mockReturnValueOnce(true).mockResolvedValue(false);
  whileAllowed(response, { isRestricted: true, canSee }, "acme/app", new Clock());
  await vi.advanceTimersByTimeAsync(29_000);
  expect(response.end).not.toHaveBeenCalled();
  await vi.advanceTimersByTimeAsync(60_000);
  expect([response.end.mock.calls.length, canSee.mock.calls.length, vi.getTimerCount()]).toEqual([1, 2, 0]);
});
