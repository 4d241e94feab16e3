import { type Day, dayNumber } from "../../calendar/day.js";
import { zoneNamed } from "../../calendar/zone.js";
import type { Report } from "../../report/types.js";
import { formatDay, formatNearDay, hasCarriedOver } from "../../report/wording.js";
import type { Label, Position } from "../labels.js";
import type { Mark } from "../mark.js";
import { group } from "../node.js";
import { round } from "../numbers.js";
import { color } from "../palette.js";
import { type Point, path, stroke } from "../shapes.js";
import type { TimeFrame } from "../time-scale.js";

interface Marker {
  readonly part: string;
  readonly date: Day;
  text: string;
  readonly fill: string;
  readonly dashes?: string;
}

function markersOf(report: Report): Marker[] {
  const { today, fetchedAt, timeZone } = report;
  const { due } = report.milestone;
  const finished = hasCarriedOver(report) || report.carryOverUnknown ? null : report.finished;
  // In a Report of a past day (`asOf`), `today` is not the reader's today, so it is named by its date.
  const fetchedMs = Date.parse(fetchedAt);
  const isPast = fetchedMs > 0 && dayNumber(today) < zoneNamed(timeZone).dayOf(fetchedMs);
  const markers: Marker[] = [];
  if (due) {
    const text = due === today && !isPast ? "Due today" : `Due ${formatNearDay(due, today)}`;
    markers.push({ part: "due", date: due, text, fill: color("due"), dashes: "3 3" });
  }
  if (finished) {
    const text = `Done ${formatNearDay(finished, today)}`;
    markers.push({ part: "finished", date: finished, text, fill: color("done") });
  }
  if (today !== due && today !== finished) {
    const text = isPast ? formatDay(today, today) : "Today";
    markers.push({ part: "today", date: today, text, fill: color("muted") });
  }
  const date = report.history.recordedFrom;
  if (date) {
    const sameDay = markers.find((marker) => marker.date === date);
    if (sameDay) sameDay.text += ", record begins";
    else markers.push({ part: "record", date, text: "Record begins", fill: color("muted"), dashes: "1 3" });
  }
  return markers;
}

/** Upright lines on the due day, the finish, today, and where a project's record begins. With `pointsToDue`, a due day beyond the axis gets an arrow. */
export function dateMarkers(report: Report, frame: TimeFrame, { pointsToDue = false } = {}): Mark {
  const { top, bottom, right, first, last } = frame;
  const markers = markersOf(report);
  const inView = markers
    .filter(({ date }) => dayNumber(date) >= first && dayNumber(date) <= last)
    .map((marker) => ({ ...marker, x: round(frame.x(dayNumber(marker.date))) }));
  const beyond = markers.filter(({ part, date }) => pointsToDue && part === "due" && dayNumber(date) > last);
  const label = (text: string, fill: string, positions: Position[]): Label => ({
    text,
    priority: "date",
    positions,
    paint: { fill },
  });
  const beside = (x: number): Position[] =>
    [top - 9, top + 12].flatMap((y): Position[] => [
      [x, y, "middle"],
      [x + 4, y, "end"],
      [x - 4, y, "start"],
      [x - 12, y, "end"],
      [x + 12, y, "start"],
    ]);
  const rules = inView.map(({ part, x, fill, dashes }) =>
    path(part, `M${x} ${top - 4}V${round(bottom)}`, { ...stroke(fill, 1, dashes), opacity: 0.75 }),
  );

  return {
    nodes: { axes: [group("markers", rules)] },
    avoidLines: inView.map(({ x }) => [top, bottom].map((y): Point => [x, y])),
    labels: [
      ...beyond.map(({ text, fill }) => label(`${text} →`, fill, [[right + 18, top - 9, "end"]])),
      ...inView.map(({ text, fill, x }) => label(text, fill, beside(x))),
    ],
  };
}
