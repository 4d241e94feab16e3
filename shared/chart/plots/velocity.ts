import { sum } from "d3-array";
import type { Day } from "../../calendar/day.js";
import type { Report, Review } from "../../report/types.js";
import { formatAmount, formatNumber, formatRange } from "../../report/wording.js";
import { type Band, bandScale } from "../band-scale.js";
import { createFrame, type Frame } from "../frame.js";
import type { Position } from "../labels.js";
import { compose, type Mark } from "../mark.js";
import { bandAxis } from "../marks/band-axis.js";
import { hatch } from "../marks/carried-over.js";
import { note } from "../marks/note.js";
import { reviewSeries, sprintBars } from "../marks/sprint-bars.js";
import { usualRange } from "../marks/usual-range.js";
import { valueAxis } from "../marks/value-axis.js";
import { round } from "../numbers.js";
import { color } from "../palette.js";
import type { Canvas, Scene } from "../scene.js";
import { path } from "../shapes.js";
import { emptyScene } from "./empty.js";

/** Older sprints are left out, rather than give each fewer pixels than a finger can hit. */
const MIN_BAND_WIDTH = 24;
const AXIS_MARGINS = 48;

export interface SprintColumn extends Band {
  readonly number: number;
  readonly id?: string;
  readonly title: string;
  readonly start: Day;
  readonly due: Day | null;
  readonly review: Review;
  readonly carryOverUnknown?: true;
  /** Only for the sprint on show: "This sprint", and whether it has yet to begin or to end. */
  readonly state?: string;
}

export interface VelocityScene extends Scene {
  readonly columns: readonly SprintColumn[];
  readonly frame?: Frame;
}

/** Committed work beside done and carried over, for the sprint on show and those before it. */
export function velocity(report: Report, canvas: Canvas): VelocityScene {
  const { milestone, review, unit, history } = report;
  const { sprints: earlier, usual } = report.velocity;
  if (milestone.kind !== "sprint") {
    const why =
      "Velocity compares sprints, and this milestone counts as a release. If it is a sprint, set kind to sprint.";
    return { ...emptyScene(canvas, why), columns: [] };
  }

  const state = stateOf(report);
  // Before the start, all that is open is the plan, which the first bar shows.
  const own = {
    ...milestone,
    state,
    carryOverUnknown: report.carryOverUnknown,
    review: report.days.length ? review : { ...review, open: 0 },
  };
  const sprints = [...earlier, own]
    .slice(-Math.max(2, Math.floor((canvas.width - AXIS_MARGINS) / MIN_BAND_WIDTH)))
    // What stayed in such a sprint is not what was committed, and beside the done bar it would read as all done.
    .map((one) => (one.carryOverUnknown ? { ...one, review: { ...one.review, committed: 0 } } : one));
  const series = reviewSeries(canvas.id).filter(({ figure }) => sprints.some((one) => one.review[figure] > 0));
  const loading = history.loading && "Reading earlier sprints…";
  if (!series.length) return { ...emptyScene(canvas, loading || `No ${unit} to compare yet`), columns: [] };

  const shown = series.filter(({ key }) => !canvas.hidden.includes(key));
  const heights = sprints.flatMap((one) =>
    [true, false].map((alone) =>
      sum(shown, ({ figure }) => ((figure === "committed") === alone ? one.review[figure] : 0)),
    ),
  );
  const unknown = sprints.findLast((one) => one.carryOverUnknown) && "Before the record began, carry-over is unknown";
  const remark = loading || unknown || (!earlier.length && "No earlier sprints to compare with");
  const highest = Math.max(...heights, usual && !canvas.hidden.includes("usual") ? usual.high : 0);
  // A remark needs a line of its own above the bars.
  const frame = createFrame(canvas, [...heights, remark ? Math.ceil(highest * 1.15) : highest]);
  const bandOf = bandScale(sprints.length, frame);
  const titles = sprints.map(({ title }) => title);
  const marks = [
    valueAxis(frame),
    bandAxis(titles, frame),
    { legend: series, nodes: { background: [hatch(canvas.id)] } },
    sprintBars(sprints, { ...frame, bandOf }, shown),
    usual ? usualRange(usual, frame) : {},
    highlight(state, bandOf(sprints.length - 1), frame),
    remark ? note(remark, frame) : {},
  ];
  const { nodes, series: legend } = compose(marks, canvas, frame);
  const cut = sprints.length <= earlier.length ? `, the last ${sprints.length}` : "";
  return {
    nodes,
    series: legend,
    summary: summaryOf(report, own, remark),
    caption: `${unit === "points" ? "Points" : "Issues"} per sprint${cut}`,
    columns: sprints.map((one, index) => ({ ...one, ...bandOf(index) })),
    frame,
  };
}

function stateOf({ days, milestone: { state, due }, today, totals }: Report): string {
  if (!days.length) return "This sprint, not begun";
  const isRunning = state === "open" && (totals.open > 0 || (due !== null && today < due));
  return isRunning ? "This sprint, unfinished" : "This sprint";
}

/** Shades the band of the sprint on show, and names it. */
function highlight(text: string, { centre, width }: Band, { top, bottom, right }: Frame): Mark {
  const shape = `M${round(centre - width / 2)} ${top - 4}h${round(width)}V${round(bottom)}h${-round(width)}z`;
  const positions: Position[] = [
    [centre, top - 9, "middle"],
    [right + 4, top - 9, "end"],
  ];
  return {
    nodes: { background: [path("shown", shape, { fill: color("off-day"), stroke: color("grid") })] },
    labels: [{ text, priority: "date", positions, paint: { fill: color("text"), "font-weight": 600 } }],
  };
}

function summaryOf(
  { milestone, unit, velocity: { sprints, usual } }: Report,
  { review, state, carryOverUnknown }: Pick<SprintColumn, "review" | "state" | "carryOverUnknown">,
  remark: string | false,
): string {
  const own = [
    !carryOverUnknown && `${formatAmount(review.committed, unit)} committed`,
    `${formatNumber(review.done)} done`,
    review.carriedOver && `${formatNumber(review.carriedOver)} carried over`,
    review.open && `${formatNumber(review.open)} still open`,
  ];
  const sentences = [
    `Velocity up to ${milestone.title}`,
    sprints.length &&
      `Earlier sprints, oldest first, did ${sprints.map((one) => formatNumber(one.review.done)).join(", ")}`,
    usual && `The team usually finishes ${formatRange(usual)}`,
    `${state}: ${own.filter(Boolean).join(", ")}`,
    remark,
  ];
  return sentences.filter(Boolean).join(". ");
}
