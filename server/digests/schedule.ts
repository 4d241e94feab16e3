import type { Cron } from "croner";
import { type DaysOff, type WorkCalendar, workCalendar } from "../../shared/calendar/work-calendar.js";
import { type Zone, zoneNamed } from "../../shared/calendar/zone.js";
import { cronOf } from "../config/digests.js";

/** More than a year of days off, for a schedule that runs every day. */
const MAX_DAYS_SKIPPED = 400;

/** The times of a cron pattern that fall on working days. Times are epoch milliseconds. */
export class Schedule {
  readonly #cron: Cron;
  readonly #zone: Zone;
  readonly #calendar: WorkCalendar;

  constructor(pattern: string, timeZone: string, daysOff: DaysOff) {
    this.#cron = cronOf(pattern, timeZone);
    this.#zone = zoneNamed(timeZone);
    this.#calendar = workCalendar(daysOff);
  }

  /** Infinity if it only ever falls on days off. */
  next(after: number): number {
    for (let from = after, skipped = 0; skipped < MAX_DAYS_SKIPPED; skipped++) {
      const time = this.#cron.nextRun(new Date(from))?.getTime();
      if (time === undefined) break;
      const day = this.#zone.dayOf(time);
      if (time > after && this.#calendar.isWorking(day)) return time;
      // In the hour that repeats when clocks go back, croner can give a time that has passed.
      from = time > after ? this.#zone.startOf(day + 1) - 1 : from + 60_000;
    }
    return Number.POSITIVE_INFINITY;
  }

  /** The latest time that is after `after` and not after `until`. */
  latest(after: number, until: number): number | undefined {
    let latest: number | undefined;
    for (let time = this.next(after); time <= until; time = this.next(time)) latest = time;
    return latest;
  }
}
