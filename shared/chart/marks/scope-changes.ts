import { dayNumber } from "../../calendar/day.js";
import type { Change, Report } from "../../report/types.js";
import { formatChange } from "../../report/wording.js";
import { byDay } from "../days.js";
import type { Label } from "../labels.js";
import type { Mark } from "../mark.js";
import { round } from "../numbers.js";
import { color } from "../palette.js";
import type { Series } from "../scene.js";
import { path } from "../shapes.js";
import type { TimeFrame } from "../time-scale.js";

/** The largest few changes are labelled, and may stand close together. The rest only fill gaps. */
const MAX_LABELLED = 8;
const LABELLED_GAP = 14;
const OTHER_GAP = 36;

const SCOPE_CHANGES: Series = {
  key: "changes",
  label: "Scope change",
  paint: { fill: color("scope") },
  swatch: "M10 2l4.5 8h-9z",
};

interface Arrow {
  readonly x: number;
  readonly y: number;
  readonly delta: number;
}

/** Arrowheads on the scope line: up, down, or both for a swap. Where they would crowd, the largest are kept. */
export function scopeChanges({ changes, days }: Report, frame: TimeFrame): Mark {
  const rowOn = byDay(days);
  const arrows: Arrow[] = [];
  for (const [day, delta] of netChanges(changes, frame)) {
    const x = round(frame.x(day));
    const gap = arrows.length < MAX_LABELLED ? LABELLED_GAP : OTHER_GAP;
    if (arrows.some((other) => Math.abs(other.x - x) < gap)) continue;
    arrows.push({ x, y: round(frame.y(rowOn(day)?.scope ?? 0)), delta });
  }
  if (!arrows.length) return {};
  const labelled = arrows.slice(0, MAX_LABELLED).filter(({ delta }) => delta);
  return {
    legend: [SCOPE_CHANGES],
    nodes: { guides: [path(SCOPE_CHANGES.key, arrows.map(shapeOf).join(""), SCOPE_CHANGES.paint)] },
    labels: labelled.map(labelOf),
  };
}

/** Each shown day's net change in scope, the largest first. */
function netChanges(changes: readonly Change[], frame: TimeFrame): [day: number, delta: number][] {
  const net = new Map<number, number>();
  for (const { date, kind, delta } of changes) {
    const day = dayNumber(date);
    if (kind === "reopened" || !delta || day < frame.first || day > frame.last) continue;
    const shown = frame.dayAt(frame.x(day));
    net.set(shown, (net.get(shown) ?? 0) + delta);
  }
  return [...net].sort((a, b) => Math.abs(b[1]) - Math.abs(a[1]));
}

function shapeOf({ x, y, delta }: Arrow): string {
  const sign = Math.sign(delta);
  return sign ? `M${x} ${round(y - sign * 4)}l4 ${sign * 7}h-8z` : `M${x} ${round(y - 4)}l4 4-4 4-4-4z`;
}

function labelOf({ x, y, delta }: Arrow): Label {
  return {
    text: formatChange(delta),
    priority: "detail",
    positions: [
      [x, y - 9, "middle"],
      [x + 2, y - 9, "start"],
    ],
    paint: { fill: color("muted") },
    optional: true,
  };
}
