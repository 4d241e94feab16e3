import { swatch } from "../chart/legend.js";
import { type ChartNode, group, node } from "../chart/node.js";
import { round } from "../chart/numbers.js";
import { type ColorName, color, PALETTE } from "../chart/palette.js";
import { PLOTS } from "../chart/plots/index.js";
import { DEFAULT_DRAW_OPTIONS, type DrawOptions, type Scene } from "../chart/scene.js";
import { FONT_SIZE, fitText, textWidth, wrapText } from "../chart/text.js";
import { issueName } from "../issue-key.js";
import type { Report } from "../report/types.js";
import { formatDay } from "../report/wording.js";
import { NOBODY, type View } from "../view/view.js";
import { type ImageOptions, readImageOptions } from "./image-options.js";
import { imageAttributes, toXml } from "./xml.js";

export { type ImageOptions, readImageOptions } from "./image-options.js";

export interface SvgOptions extends Partial<ImageOptions>, Partial<DrawOptions> {
  /** CSS colours by name, as in `theme.colors`. */
  readonly colors?: Readonly<Record<string, string>> | null;
  /** The view that made the Report. The image names its filters and what-if dates, as it may be passed on alone. */
  readonly view?: Partial<View>;
}

const MARGIN = 14;
const LINE_HEIGHT = 19;
/** Below these heights an image leaves out its verdict and its legend, to keep room for the chart. */
const VERDICT_FROM_HEIGHT = 160;
const LEGEND_FROM_HEIGHT = 240;
/** The colours that an image may use: it has no CSS variables, and must load no URL. */
const PLAIN_COLOR = /^(#[\da-f]{3,8}|[a-z]+|(rgb|hsl)a?\([\d\s.,%/]+\))$/i;

/** A chart as a standalone SVG document: the page's geometry, with a title, the verdict and a legend. */
export function chartSvg(report: Report, options: SvgOptions = {}): string {
  const defaults = readImageOptions(new URLSearchParams({ type: options.type ?? "" }));
  const { width = defaults.width, height = defaults.height, theme = defaults.theme, colors } = options;
  const draw = (canvasWidth: number, canvasHeight: number): Scene =>
    PLOTS[defaults.type](report, {
      ...DEFAULT_DRAW_OPTIONS,
      ...options,
      id: "fill",
      width: canvasWidth,
      height: canvasHeight,
    });

  let children: ChartNode[];
  if (defaults.type === "sparkline") {
    const { summary, nodes } = draw(width, height);
    children = [node("title", {}, whatIf(report) + summary), ...nodes];
  } else {
    // A large image is a magnified one, so that its text grows with it.
    const scale = Math.max(1, Math.min(width / 1100, height / 520));
    const [title, ...rest] = layOutImage(report, draw, width / scale, height / scale, options);
    children = [
      title,
      node("rect", { width, height, rx: 6, fill: color("surface") }),
      ...(scale > 1 ? [node("g", { transform: `scale(${scale.toFixed(4)})` }, rest)] : rest),
    ];
  }

  const resolve = (value: string): string =>
    value.replace(/^var\(--bl-(.+)\)$/, (_, name: ColorName) => {
      const own = colors?.[name] ?? (name === "surface" ? colors?.background : undefined);
      return own && PLAIN_COLOR.test(own) ? own : PALETTE[name][theme === "dark" ? 1 : 0];
    });
  return toXml(node("svg", imageAttributes(width, height, FONT_SIZE), children), resolve);
}

/** It goes first, where no lack of room can cut it off. */
const whatIf = ({ without }: Report): string => (without.length > 0 ? "What-if: " : "");

/** The header, the chart and the legend, one above the other. */
function layOutImage(
  report: Report,
  draw: (width: number, height: number) => Scene,
  width: number,
  height: number,
  options: SvgOptions,
): [title: ChartNode, ...rest: ChartNode[]] {
  const room = width - 2 * MARGIN;
  const hasLegend = height >= LEGEND_FROM_HEIGHT;
  const heading = header(report, room, hasLegend ? 2 : height < VERDICT_FROM_HEIGHT ? 0 : 1);
  const top = 12 + heading.lines * LINE_HEIGHT;
  // The legend depends on what is drawn, and the room for drawing on the legend: so draw again if it has grown.
  const drawAbove = (lines: number): Scene => draw(width - MARGIN - 2, height - top - lines * LINE_HEIGHT - 8);
  let scene = drawAbove(hasLegend ? 1 : 0);
  const legend = hasLegend ? footer(report, scene, room, options) : { nodes: [], lines: 0 };
  if (legend.lines > 1) scene = drawAbove(legend.lines);
  return [
    node("title", {}, whatIf(report) + scene.summary),
    group("header", heading.nodes, { transform: `translate(${MARGIN} 8)` }),
    group("plot", scene.nodes, { transform: `translate(${MARGIN - 2} ${top})` }),
    group("legend", legend.nodes, {
      transform: `translate(${MARGIN} ${round(height - legend.lines * LINE_HEIGHT - 5)})`,
      fill: color("muted"),
    }),
  ];
}

interface Block {
  readonly nodes: ChartNode[];
  readonly lines: number;
}

function header(report: Report, room: number, maxLines: number): Block {
  const { milestone, repo, verdict } = report;
  const showRepo = textWidth(repo) < room * 0.45;
  const title = fitText(whatIf(report) + milestone.title, (showRepo ? room - textWidth(repo) - 16 : room) / 1.05, 15);
  const verdictLines = maxLines ? wrapText(verdict, room, maxLines, 13) : [];
  const nodes = [
    node("text", { y: 17, "font-size": 15, "font-weight": 700, fill: color("text") }, title),
    ...(showRepo ? [node("text", { x: room, y: 17, "text-anchor": "end", fill: color("muted") }, repo)] : []),
    ...verdictLines.map((line, index) =>
      node("text", { y: 36 + index * 17, "font-size": 13, fill: color("text") }, line),
    ),
  ];
  return { nodes, lines: 1 + verdictLines.length };
}

/** The legend, wrapped, and after it what the figures are and whether they are stale or incomplete. */
function footer(report: Report, scene: Scene, room: number, { hidden = [], view = {} }: SvgOptions): Block {
  const nodes: ChartNode[] = [];
  let x = 0;
  let line = 0;
  function wrapBefore(width: number): void {
    if (x > 0 && x + width > room) [x, line] = [0, line + 1];
  }

  for (const series of scene.series.filter(({ key }) => !hidden.includes(key))) {
    const label = fitText(series.label, Math.min(150, room - 24));
    const width = 23 + textWidth(label);
    wrapBefore(width);
    const place = { transform: `translate(${round(x)} ${line * LINE_HEIGHT})` };
    nodes.push(node("g", place, [swatch(series), node("text", { x: 23, y: 10 }, label)]));
    x += width + 8;
  }

  const { history, stale, today } = report;
  const historyNote = history.loading ? "history still loading" : history.complete ? "" : "history incomplete";
  const parts = [scene.caption, formatDay(today), stale && "out of date", historyNote].filter(Boolean);
  const note = parts.join(" · ");
  const rows = textWidth(note) > room ? [parts.slice(0, 1), parts.slice(1)].map((row) => row.join(" · ")) : [note];
  const { assignee, label, start, due } = view;
  const leftOut = report.without.map((issue) => issueName(issue, report.repo));
  const filters = [
    assignee && `Assignee ${assignee === NOBODY ? "nobody" : assignee}`,
    label && `Label ${label}`,
    (start || due) && "What-if dates",
    leftOut[0] && `Without ${leftOut.join(", ")}`,
  ].filter(Boolean);
  if (filters[0]) rows.push(filters.join(" · "));
  for (const row of rows.map((text) => fitText(text, room))) {
    wrapBefore(textWidth(row));
    nodes.push(node("text", { x: room, y: 10 + line * LINE_HEIGHT, "text-anchor": "end" }, row));
    x = room;
  }
  return { nodes, lines: line + 1 };
}
