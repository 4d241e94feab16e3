import { dayNumber } from "../../calendar/day.js";
import { likelyDone } from "../../forecast/likely-done.js";
import type { Range, Report } from "../../report/types.js";
import { formatNumber, formatRange } from "../../report/wording.js";
import { pastRange } from "../days.js";
import type { Label, Position } from "../labels.js";
import type { Mark } from "../mark.js";
import { group } from "../node.js";
import { color } from "../palette.js";
import { areaPath, dot, linePath, type Point, type Slice, stroke } from "../shapes.js";
import type { TimeFrame } from "../time-scale.js";
import { FORECAST } from "./forecast-fan.js";

/** What the verdict says that a running sprint will have done by its due day; undefined if it names no amount. */
export function likelyByDue(report: Report): Range | undefined {
  const { byDue, days, totals } = report;
  return byDue && days.length && totals.remaining > 0 ? likelyDone(report, byDue) : undefined;
}

/** A cone from today's value to the likely range on the due day. `levelOf` gives the line's value for an amount done. */
export function likelyAmount(report: Report, frame: TimeFrame, levelOf: (done: number) => number): Mark {
  const range = likelyByDue(report);
  if (!range) return {};
  const { done, scope } = report.progress;
  const { low, likely, high } = range;
  const today = pastRange(report)[1];
  const due = dayNumber(report.milestone.due as string);
  const days = frame.days.filter((day) => day >= today && day <= due);
  // Like the ideal line, the cone is flat on days off.
  const worked = [0];
  for (let day = today + 1; day <= due; day++) worked.push((worked.at(-1) as number) + Number(frame.isWorking(day)));
  const shareBy = (day: number): number => (day < due ? (worked[day - today] as number) / (worked.at(-1) || 1) : 1);
  const pointOn = (day: number, amount: number): Point => [
    frame.x(day),
    frame.y(levelOf(done + (amount - done) * shareBy(day))),
  ];
  const lineTo = (amount: number): Point[] => days.map((day) => pointOn(day, amount));

  const fill = color("forecast");
  const slices = days.map((day): Slice => [...pointOn(day, low), pointOn(day, high)[1]]);
  const cone = group("forecast", [
    areaPath("likely-range", slices, { fill, "fill-opacity": 0.18 }),
    linePath("likely", lineTo(likely), stroke(fill, 2, "0.1 5")),
  ]);
  const mark: Mark = { legend: [FORECAST], nodes: { areas: [cone] }, avoidLines: [low, likely, high].map(lineTo) };
  if (days.at(-1) !== due) return mark;

  const [worst, end, best] = [low, likely, high].map((amount) => pointOn(due, amount)) as [Point, Point, Point];
  const falls = levelOf(scope) < levelOf(0);
  const spread = low === high ? "" : ` (${formatRange(range)})`;
  const words = `Likely ${formatNumber(likely)} done`;
  // Beyond the low end of the range, where no line runs.
  const positions = [26, 12, 40, 54, 68, 82, 96, -12, -26, -40].map(
    (offset): Position => [end[0] - 6, worst[1] + 4 + (falls ? -offset : offset), "end"],
  );
  const label = (text: string, fallback?: Label): Label => ({
    text,
    priority: "forecast",
    positions,
    paint: { fill, "font-weight": 600 },
    optional: !!fallback,
    fallback,
  });
  const withRange = label(words + spread, label(words));
  return {
    ...mark,
    nodes: {
      areas: [cone],
      guides: [
        linePath("likely-spread", [worst, best], stroke(fill, 3)),
        dot(end, 4, { fill, stroke: color("surface"), "stroke-width": 1.5 }),
      ],
    },
    avoidDots: [[end, 4]],
    labels: [falls ? label(`${words}${spread}, ${formatNumber(scope - likely)} left`, withRange) : withRange],
    valuesOn: (day) =>
      day === due ? [{ series: { ...FORECAST, label: "Likely done" }, text: formatNumber(likely) + spread }] : [],
  };
}
