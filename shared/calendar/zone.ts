import { DAY_MS } from "./day.js";

/** Turns instants into the calendar days of one time zone, and back. Days are day numbers. */
export interface Zone {
  dayOf(instant: number): number;
  /** The first instant of the day, or of the next day where the zone skipped this one. */
  startOf(day: number): number;
}

const MAX_REMEMBERED_ZONES = 64;
// Asking Intl costs microseconds a call and a report asks for every day, so answers are remembered.
const zones = new Map<string, Zone>();

export function zoneNamed(timeZone: string): Zone {
  let zone = zones.get(timeZone);
  if (!zone) {
    if (zones.size >= MAX_REMEMBERED_ZONES) zones.clear();
    zone = createZone(timeZone);
    zones.set(timeZone, zone);
  }
  return zone;
}

function createZone(timeZone: string): Zone {
  const format = new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" });
  const starts = new Map<number, number>();

  function offsetAt(instant: number): number {
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      /GMT(\D)(\d+):(\d+)(?::(\d+))?/.exec(format.format(instant)) ?? [];
    return (sign === "+" ? 1000 : -1000) * (+hours * 3600 + +minutes * 60 + +seconds);
  }

  function findStart(midnight: number): number {
    const before = offsetAt(midnight - DAY_MS);
    const after = offsetAt(midnight + DAY_MS);
    if (before === after) return midnight - before;
    // Clocks may jump over midnight or pass it twice: take the first instant that reads as this day.
    const early = midnight - Math.max(before, after);
    return early + offsetAt(early) >= midnight ? early : midnight - Math.min(before, after);
  }

  function startOf(day: number): number {
    let start = starts.get(day);
    if (start === undefined) {
      start = findStart(day * DAY_MS);
      starts.set(day, start);
    }
    return start;
  }

  function dayOf(instant: number): number {
    const utcDay = Math.floor(instant / DAY_MS);
    if (instant >= startOf(utcDay + 1)) return utcDay + 1;
    return instant >= startOf(utcDay) ? utcDay : utcDay - 1;
  }

  return { dayOf, startOf };
}
