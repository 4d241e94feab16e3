import { addDays, dayNumber } from "../../../shared/calendar/day.js";
import type { ChartNode } from "../../../shared/chart/node.js";
import { PLOTS } from "../../../shared/chart/plots/index.js";
import { type Canvas, type ChartType, DEFAULT_DRAW_OPTIONS } from "../../../shared/chart/scene.js";
import type { Report } from "../../../shared/report/types.js";
import type { ViewSettings } from "../../../shared/view/view.js";
import { project } from "../../support/made-up.js";

/** A sprint from 2 to 20 March 2026, seen on the 13th: three people, a late addition, a drop and a sub-issue. */
export function sprint() {
  const made = project({ title: "v2.1", due: "2026-03-20" });
  const add = (title: string, size: number, assignees: string[], parent?: number) =>
    made.repo.addIssue({ milestone: 1, title, labels: [`size ${size}`], assignees, parent });
  add("Sign in", 3, ["ada"]);
  add("Sign out", 2, ["bo"]);
  add("Search", 5, ["ada", "cy"]);
  add("Export", 3, ["cy"]);
  add("Import", 8, ["bo"]);
  add("Import from a file", 2, ["cy"], 5);
  add("Fax support", 1, []);
  add("Dark mode", 3, []);
  made.on(2).close(1);
  made.on(2).close(2);
  made.on(4);
  add("Audit log", 5, ["ada"]);
  made.on(9).close(7, "not_planned");
  made.on(11).close(3);
  made.on(12).close(4);
  return made;
}

/** The outlook is set here, so that pictures do not change when the forecast's method does. */
export function sprintReport(settings: ViewSettings = {}): Report {
  const report = sprint().report(settings);
  const heats: Record<string, "stuck" | "hot"> = { "06": "stuck", "09": "stuck", "10": "stuck", "12": "hot" };
  return {
    ...report,
    days: report.days.map((row) => ({ ...row, heat: heats[row.date.slice(8)] ?? "normal" })),
    status: "at-risk",
    verdict: "Likely 24 of 29 points done by 20 March (18 to 29)",
    forecast: { p50: "2026-03-19", p85: "2026-03-25", p95: "2026-03-30", onTime: 0.55 },
    byDue: report.days.length ? { low: 18, likely: 24, high: 33 } : null,
  };
}

/** The same work, taken as a release. */
export function releaseReport(settings: ViewSettings = {}): Report {
  const report = sprintReport({ kind: "release", ...settings });
  return { ...report, verdict: "Likely by 25 March (85%), 3 working days late", byDue: null };
}

/** The sample sprint, after `count` earlier ones. Sprint `n` committed to 20 + n and carried over n. */
export function seriesReport(count = 5, prefix = "Sprint"): Report {
  const report = sprintReport();
  const sprints = Array.from({ length: count }, (_, index) => {
    const [n, start] = [index + 1, addDays("2026-03-02", 21 * (index - count))];
    const review = { committed: 20 + n, added: 3, resized: 0, removed: 1, done: 22, carriedOver: n, open: 0 };
    return { number: 100 + n, title: `${prefix} ${n}`, start, due: addDays(start, 18), review };
  });
  return { ...report, velocity: { sprints, usual: count ? { low: 19.6, likely: 22, high: 25 } : null } };
}

/** A sprint from 2 to 13 March of issues 1, 2 and 3, with sizes 2, 3 and 5. Issue 1 is closed on the 4th. */
export function unfinishedSprint() {
  const made = project({ title: "Sprint 1", due: "2026-03-13" });
  made.repo.addMilestone("Sprint 2", { due: "2026-03-27" });
  made.add([2, 3, 5]);
  made.on("2026-03-04").close(1);
  return made;
}

export function canvasOf(changes: Partial<Canvas> = {}): Canvas {
  return { ...DEFAULT_DRAW_OPTIONS, width: 800, height: 400, id: "test", ...changes };
}

export function draw(type: ChartType, report: Report, canvas: Partial<Canvas> = {}) {
  const scene = PLOTS[type](report, canvasOf(canvas));
  return { ...inspect(scene), frame: scene.time?.frame };
}

/** The figures in a time chart's tooltip, by their labels. */
export const tooltip = (chart, date: string) =>
  Object.fromEntries(chart.time.valuesOn(dayNumber(date)).map(({ series, text }) => [series.label, text]));

/** Adds ways to find a scene's nodes by their `data-part`. */
export function inspect<Drawing extends { nodes: readonly ChartNode[] }>(scene: Drawing) {
  const flatten = (nodes: readonly ChartNode[]): ChartNode[] =>
    nodes.flatMap((node) => [node, ...(typeof node.children === "string" ? [] : flatten(node.children))]);
  const all = flatten(scene.nodes);
  const part = (name: string) => all.find((node) => node.attributes["data-part"] === name);
  const childrenOf = (name: string) => (part(name)?.children ?? []) as ChartNode[];
  return {
    ...scene,
    all,
    part,
    childrenOf,
    texts: (name: string) => childrenOf(name).map((node) => node.children),
    points: (name: string) =>
      [...String(part(name)?.attributes.d).matchAll(/[ML](-?[\d.]+),(-?[\d.]+)/g)].map(([, x, y]) => [+x, +y]),
  };
}

/** Open issues of mixed sizes, shared unevenly among people. The share `unassigned` of them has no assignee. */
export function backlogReport({ issues, people, unassigned = 0.1 }): Report {
  const made = project({ title: "v3.0", due: "2026-03-20" });
  const names = ["ada", "bo-lindqvist", "cy", "dmitri-k", "eve", "farah", "gus-the-maintainer", "hana"];
  const titles = ["Export orders as CSV", "Fix the crash when a basket is empty", "Dark mode", "Retry failed payments"];
  for (let index = 0; index < issues; index++) {
    const person = Math.floor(((index * 0.618034) % 1) ** 1.5 * people);
    const login = names[person % names.length] + (person < names.length ? "" : person);
    made.repo.addIssue({
      milestone: 1,
      title: titles[index % titles.length],
      labels: [`size ${[1, 2, 3, 5, 2, 8, 3][index % 7]}`],
      assignees: (index * 0.414214) % 1 < unassigned ? [] : [login],
      parent: index % 25 === 6 ? index : undefined,
    });
  }
  made.on(3);
  return made.report();
}
