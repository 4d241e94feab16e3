import { type Day, dayNumber } from "../../calendar/day.js";
import { zoneNamed } from "../../calendar/zone.js";
import type { Report } from "../../report/types.js";
import { formatDay, formatNearDay } from "../../report/wording.js";
import type { Frame } from "../frame.js";
import { type ChartNode, group } from "../node.js";
import { round } from "../numbers.js";
import { type ColorName, color } from "../palette.js";
import type { Labels, Spot } from "./labels.js";
import { path, stroke } from "./shapes.js";

/** Upright lines on today, the due day and the finish. A due day beyond the axis is pointed to, if `pointAhead`. */
export function markersLayer(report: Report, frame: Frame, labels: Labels, pointAhead: boolean): ChartNode {
  const { top, bottom, right, first, last } = frame;
  const { today, finished } = report;
  const { due } = report.milestone;

  function marker(part: string, date: Day | null, text: string, name: ColorName, dashes?: string): ChartNode | null {
    const day = dayNumber(date ?? "");
    if (!(day >= first && day <= last)) return null;
    const x = round(frame.x(day));
    labels.avoid([
      [x, top],
      [x, bottom],
    ]);
    const spots = [top - 9, top + 12].flatMap((y): Spot[] => [
      [x, y, 0.5],
      [x + 4, y, 1],
      [x - 4, y, 0],
      [x - 12, y, 1],
      [x + 12, y, 0],
    ]);
    labels.place(text, spots, { fill: color(name) });
    return path(part, `M${x} ${top - 4}V${round(bottom)}`, { ...stroke(color(name), 1, dashes), opacity: 0.75 });
  }

  // A Report of a past day has a `today` that is not the reader's.
  const fetchedAt = Date.parse(report.fetchedAt);
  const isPast = fetchedAt > 0 && dayNumber(today) < zoneNamed(report.timeZone).dayOf(fetchedAt);
  const dueText = due === today && !isPast ? "Due today" : `Due ${due && formatNearDay(due, today)}`;
  if (due && pointAhead && dayNumber(due) > last) {
    labels.place(`${dueText} →`, [[right + 18, top - 9, 1]], { fill: color("due") });
  }
  return group("markers", [
    marker("due", due, dueText, "due", "3 3"),
    (finished && marker("finished", finished, `Done ${formatNearDay(finished, today)}`, "done")) || null,
    today !== due && today !== finished && marker("today", today, isPast ? formatDay(today, today) : "Today", "muted"),
  ]);
}
