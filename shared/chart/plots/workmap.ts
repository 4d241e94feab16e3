import type { Report } from "../../report/types.js";
import { formatAmount } from "../../report/wording.js";
import { NOBODY } from "../../view/view.js";
import { type Label, type Position, placeLabels } from "../labels.js";
import { type ChartNode, group, node } from "../node.js";
import { round } from "../numbers.js";
import { color } from "../palette.js";
import type { Canvas, Plot, Scene, Series } from "../scene.js";
import { dot, lineData, type Point, path, stroke } from "../shapes.js";
import { fitText, textWidth } from "../text.js";
import { type Body, layOutWork, MAX_MAPPED_ISSUES, type WorkGraph } from "../work-graph.js";
import { emptyScene } from "./empty.js";

/** Issues show their titles once each has this many square pixels to itself. */
const ROOM_A_TITLE = 16_000;
const RING = "M5 6a5 5 0 1 0 10 0a5 5 0 1 0-10 0";
const ASSIGNED: Series = {
  key: "assigned",
  label: "Assigned issue",
  paint: { fill: color("accent"), "fill-opacity": 0.22, ...stroke(color("accent"), 1.25) },
  swatch: RING,
};
const UNASSIGNED: Series = {
  key: "unassigned",
  label: "Unassigned issue",
  paint: { fill: color("surface"), ...stroke(color("muted"), 1, "3 2") },
  swatch: RING,
};
const SUB_ISSUES: Series = { key: "sub-issues", label: "Sub-issue link", paint: stroke(color("forecast"), 1.5, "5 4") };

/** Turns the graph's coordinates into the chart's: multiply by `k`, then add `x` and `y`. */
export interface Viewpoint {
  readonly k: number;
  readonly x: number;
  readonly y: number;
}

/** A few shapes only, so that resizing a chart seldom lays it out anew. */
export function aspectOf({ width, height }: Canvas): number {
  return width > 2.6 * height ? 2.2 : width > 1.4 * height ? 1.6 : 1;
}

export function fitView({ bodies }: WorkGraph, { width, height }: Canvas): Viewpoint {
  const ends = (axis: "x" | "y"): [number, number] => [
    Math.min(0, ...bodies.map((body) => body[axis] - body.radius)),
    Math.max(1, ...bodies.map((body) => body[axis] + body.radius)),
  ];
  const [left, right] = ends("x");
  const [top, bottom] = ends("y");
  const k = Math.max(0.05, Math.min(1.5, (width - 48) / (right - left), (height - 36) / (bottom - top)));
  return { k, x: (width - k * (left + right)) / 2, y: (height - 8 - k * (top + bottom)) / 2 };
}

export function bodyName({ issue, owners: [login = ""] }: Body): string {
  return issue ? `#${issue.number} ${issue.title}` : login === NOBODY ? "Unassigned" : login;
}

/** A bowed link is not mistaken for one that ends at an issue it passes. */
function arc([x0, y0]: Point, [x1, y1]: Point): string {
  return `M${x0} ${y0}Q${round((x0 + x1) / 2 + (y1 - y0) / 5)} ${round((y0 + y1) / 2 - (x1 - x0) / 5)} ${x1} ${y1}`;
}

/** A zigzag that spans a circle, for labels to stay off. */
function cross([x, y]: Point, radius: number): Point[] {
  return [
    [x - radius, y],
    [x, y - radius],
    [x, y + radius],
    [x + radius, y],
  ];
}

export function drawWork(report: Report, canvas: Canvas, graph: WorkGraph, view: Viewpoint): Scene {
  if (!graph.bodies.length) return emptyScene(canvas, "No open issues");
  const seriesOf = ({ owners }: Body): Series => (owners[0] === NOBODY ? UNASSIGNED : ASSIGNED);
  const isShown = ({ key }: Series): boolean => !canvas.hidden.includes(key);
  const bodies = graph.bodies.filter((body) => isShown(seriesOf(body)));
  const at = ({ x, y }: Body): Point => [round(view.x + view.k * x), round(view.y + view.k * y)];
  const radiusOf = ({ radius, issue }: Body): number =>
    round(issue ? Math.max(2, radius * view.k) : Math.min(18, Math.max(6, radius * view.k)));
  const ties = (subIssue: boolean): string =>
    graph.ties
      .filter((tie) => tie.subIssue === subIssue && isShown(seriesOf(tie.source)) && isShown(seriesOf(tie.target)))
      .map(({ source, target }) => (subIssue ? arc(at(source), at(target)) : lineData([at(source), at(target)])))
      .join("");

  const beside = (body: Body): Position[] => {
    const [x, y] = at(body);
    const gap = radiusOf(body);
    return [
      [x, y + gap + 13, "middle"],
      [x, y - gap - 5, "middle"],
      [x + gap + 4, y + 4, "start"],
      [x - gap - 4, y + 4, "end"],
    ];
  };
  const people = bodies.filter(({ issue }) => !issue);
  const inView = bodies.filter((body) => {
    const [x, y] = at(body);
    return body.issue && x > 0 && y > 0 && x < canvas.width && y < canvas.height;
  });
  const names = people.map(
    (body): Label => ({
      text: fitText(bodyName(body), 130),
      priority: "name",
      positions: beside(body),
      paint: { fill: color("text"), "font-weight": 600 },
    }),
  );
  const titled = inView.length * ROOM_A_TITLE < canvas.width * canvas.height ? inView : [];
  const titles = titled.map(
    (body): Label => ({
      text: fitText(body.issue?.title ?? "", 150),
      priority: "detail",
      positions: beside(body),
      paint: { fill: color("muted") },
    }),
  );
  const labels = placeLabels(
    [
      {
        labels: [...names, ...titles],
        avoidLines: inView.map((body) => cross(at(body), radiusOf(body))),
        avoidDots: [...people, ...titled].map((body) => [at(body), radiusOf(body) + (body.issue ? 1 : 0)]),
      },
    ],
    [0, 0, canvas.width, canvas.height],
  );

  function drawBody(body: Body): ChartNode {
    const [x, y] = at(body);
    const radius = radiusOf(body);
    const { issue } = body;
    const nobody = seriesOf(body) === UNASSIGNED;
    const text = issue ? String(issue.number) : nobody ? "?" : bodyName(body).charAt(0).toUpperCase();
    const size = Math.min(12, Math.floor((1.8 * radius) / Math.max(1.3, textWidth(text, 1))));
    const ink = color(issue ? "text" : "surface");
    const letters = { x, y: round(y + size * 0.35), "font-size": size, "text-anchor": "middle", fill: ink };
    return node("g", { "data-part": issue ? "issue" : "person", "data-key": body.id }, [
      // The backing hides the ties that end under a translucent issue.
      issue && dot([x, y], radius, { fill: color("surface") }),
      dot([x, y], radius, issue ? seriesOf(body).paint : { fill: color(nobody ? "muted" : "text") }),
      size >= 8 && node("text", letters, text),
    ]);
  }

  const open = report.upcoming.length;
  const named = graph.bodies.filter((body) => !body.issue && seriesOf(body) === ASSIGNED).length;
  const counted = formatAmount(open, "open issues");
  const sized = report.upcoming.some(({ size }) => size !== null);
  const cut = open > MAX_MAPPED_ISSUES ? `The ${sized ? "largest" : "first"} ${MAX_MAPPED_ISSUES} of ` : "";
  return {
    nodes: [
      path("ties", ties(false), { stroke: color("muted"), "stroke-opacity": bodies.length > 60 ? 0.2 : 0.4 }),
      path(SUB_ISSUES.key, isShown(SUB_ISSUES) ? ties(true) : "", SUB_ISSUES.paint),
      group("bodies", bodies.map(drawBody)),
      labels,
    ],
    series: [
      ...[ASSIGNED, UNASSIGNED].filter((one) => graph.bodies.some((body) => seriesOf(body) === one)),
      ...(graph.ties.some(({ subIssue }) => subIssue) ? [SUB_ISSUES] : []),
    ],
    summary: `Work map of ${report.milestone.title}: ${counted}, ${named} ${named === 1 ? "person" : "people"}.`,
    caption: `${cut}${counted}${sized ? ", sized by points" : ""}`,
  };
}

/** People and their open issues, as a force graph. */
export const workmap: Plot = (report, canvas) => {
  const graph = layOutWork(report, aspectOf(canvas));
  return drawWork(report, canvas, graph, fitView(graph, canvas));
};
