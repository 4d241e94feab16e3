import { expect, it } from "vitest";
import { Schedule } from "../../../server/digests/schedule.js";

function times(pattern, zone, from, count, { offDays = [6, 7], holidays = [] } = {}) {
  const schedule = new Schedule(pattern, zone, { offDays, holidays });
  let time = Date.parse(from);
  return Array.from({ length: count }, () => {
    time = schedule.next(time);
    return Number.isFinite(time) ? new Date(time).toISOString().slice(5, 16) : null;
  });
}

it("skips days off and holidays, as the zone's calendar has them", () => {
  // 9:00 in Auckland is 20:00 UTC of the day before. 5 March is a Thursday.
  expect(times("0 9 * * *", "Pacific/Auckland", "2026-03-05T00:00Z", 2, { holidays: ["2026-03-09"] })).toEqual([
    "03-05T20:00",
    "03-09T20:00",
  ]);
});

it("runs once on a day when clocks change", () => {
  const days = { offDays: [] };
  expect(times("30 2 * * *", "Europe/Berlin", "2026-03-28T12:00Z", 2, days).map((time) => time.slice(0, 5))).toEqual([
    "03-29",
    "03-30",
  ]);
  expect(times("30 2 * * *", "Europe/Berlin", "2026-10-24T12:00Z", 2, days).map((time) => time.slice(0, 5))).toEqual([
    "10-25",
    "10-26",
  ]);
  // The job looks again from the present time, which may be in the hour that repeats.
  const [first] = times("30 2 * * *", "Europe/Berlin", "2026-10-24T12:00Z", 1, days);
  for (const minutes of [1, 31, 45]) {
    const later = new Date(Date.parse(`2026-${first}Z`) + minutes * 60_000).toISOString();
    expect(times("30 2 * * *", "Europe/Berlin", later, 1, days)).toEqual(["10-26T01:30"]);
  }
});

it("has no time if it only falls on days off", () => {
  expect(times("0 9 * * 6", "UTC", "2026-03-05T00:00Z", 1)).toEqual([null]);
});
