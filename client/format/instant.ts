import { dayFromNumber } from "../../shared/calendar/day.js";
import { zoneNamed } from "../../shared/calendar/zone.js";
import { formatDay } from "../../shared/report/wording.js";

/** By time zone. Making a formatter is slow. */
const timeFormats = new Map<string, Intl.DateTimeFormat>();

/** `4 Sep 2026, 09:30`, with the day spelled as everywhere else on the page. */
export function formatInstant(instant: number, timeZone: string): string {
  const timeFormat = timeFormats.get(timeZone) ?? new Intl.DateTimeFormat("en-GB", { timeZone, timeStyle: "short" });
  timeFormats.set(timeZone, timeFormat);
  return `${formatDay(dayFromNumber(zoneNamed(timeZone).dayOf(instant)))}, ${timeFormat.format(instant)}`;
}
