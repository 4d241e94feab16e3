import { badgeSvg } from "../../shared/export/badge.js";
import { reportCsv } from "../../shared/export/csv.js";
import { chartSvg, type ImageOptions, readImageOptions } from "../../shared/export/svg.js";
import { issuesDisabled } from "../../shared/github/failure.js";
import { buildReport } from "../../shared/report/report.js";
import type { Report } from "../../shared/report/types.js";
import type { SnapshotData } from "../../shared/snapshot/types.js";
import type { Theme } from "../../shared/view/public-config.js";
import { viewFromQuery, viewToQuery } from "../../shared/view/resolve.js";
import type { View } from "../../shared/view/view.js";
import { JSON_TYPE, PNG_TYPE } from "../cache/body.js";

/** Says how to turn a Snapshot into one file, with the settings of one request. It is plain data, for a worker thread. */
export interface Renderer {
  readonly type: string;
  /** What the query changes from the repo's defaults, in a canonical spelling. Empty if it changes nothing. */
  readonly variant: string;
  /** Unset for the Snapshot itself. A Report expires at midnight in its view's time zone. */
  readonly report?: ReportSettings;
}

interface ReportSettings {
  readonly writer: keyof typeof WRITERS;
  readonly view: View;
  readonly image?: ImageOptions & Pick<Theme, "colors">;
}

interface Settings {
  readonly query: URLSearchParams;
  /** The repo's view, which the query overrides. */
  readonly defaults: View;
  readonly theme: Theme;
}

/** Throws a 400 for a query that cannot be read. */
export type Format = (settings: Settings) => Renderer;

export const SVG_TYPE = "image/svg+xml; charset=utf-8";

/** The files of a plan, by name. Each gets a route, with access checks, caching, ETags and stale answers. */
export const FORMATS: Readonly<Record<string, Format>> = {
  "snapshot.json": () => ({ type: JSON_TYPE, variant: "" }),
  "report.json": (settings) => fromReport(settings, JSON_TYPE, "json"),
  "report.csv": (settings) => fromReport(settings, "text/csv; charset=utf-8", "csv"),
  "chart.svg": (settings) => chart(settings, SVG_TYPE),
  "chart.png": (settings) => chart(settings, PNG_TYPE),
  "badge.svg": (settings) => fromReport(settings, SVG_TYPE, "badge"),
};

const WRITERS = {
  json: (report: Report) => JSON.stringify(report),
  csv: (report: Report) => reportCsv(report),
  badge: (report: Report) => badgeSvg(report),
  chart: (report: Report, { view, image }: Pick<ReportSettings, "view" | "image">) =>
    chartSvg(report, { ...image, view }),
};

/** The file's text; for a PNG, the SVG to rasterise. */
export function renderText({ report }: Renderer, snapshot: SnapshotData, now: number): string {
  if (!report) return JSON.stringify(snapshot);
  if (snapshot.issuesOff && !report.view.pullRequests) throw issuesDisabled(snapshot.repo);
  return WRITERS[report.writer](buildReport(snapshot, report.view, now), report);
}

function fromReport({ query, defaults }: Settings, type: string, writer: ReportSettings["writer"]): Required<Renderer> {
  const view = { ...defaults, ...viewFromQuery(query) };
  return { type, variant: String(viewToQuery(view, defaults)), report: { writer, view } };
}

function chart(settings: Settings, type: string): Renderer {
  const { variant, report } = fromReport(settings, type, "chart");
  const options = readImageOptions(settings.query);
  const spelled = JSON.stringify(options);
  const isDefault = spelled === JSON.stringify(readImageOptions(new URLSearchParams()));
  const image = { ...options, colors: settings.theme.colors };
  return { type, variant: isDefault ? variant : variant + spelled, report: { ...report, image } };
}
