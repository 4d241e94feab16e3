import { badgeSvg } from "../../shared/export/badge.js";
import { reportCsv } from "../../shared/export/csv.js";
import { chartSvg, readImageOptions } from "../../shared/export/svg.js";
import { issuesDisabled } from "../../shared/github/failure.js";
import { buildReport } from "../../shared/report/report.js";
import type { Report } from "../../shared/report/types.js";
import type { SnapshotData } from "../../shared/snapshot/types.js";
import type { Theme } from "../../shared/view/public-config.js";
import { viewFromQuery, viewToQuery } from "../../shared/view/resolve.js";
import type { View } from "../../shared/view/view.js";
import { JSON_TYPE, PNG_TYPE } from "../cache/body.js";

/** Turns a Snapshot into one file, with the settings of one request. */
export interface Renderer {
  readonly type: string;
  /** What the query changes from the repo's defaults, in a canonical spelling. Empty if it changes nothing. */
  readonly variant: string;
  /** The output expires at midnight in this zone. Unset if it does not depend on the date. */
  readonly timeZone?: string;
  /** For a PNG, returns the SVG to rasterise. */
  render(snapshot: SnapshotData, now: number): string;
}

interface Settings {
  readonly query: URLSearchParams;
  /** The repo's view, which the query overrides. */
  readonly defaults: View;
  readonly theme: Theme;
}

/** Throws a 400 for a query that cannot be read. */
export type Format = (settings: Settings) => Renderer;

const SVG_TYPE = "image/svg+xml; charset=utf-8";

/** The files of a plan, by name. Each gets a route, with access checks, caching, ETags and stale answers. */
export const FORMATS: Readonly<Record<string, Format>> = {
  "snapshot.json": () => ({ type: JSON_TYPE, variant: "", render: (snapshot) => JSON.stringify(snapshot) }),
  "report.json": (settings) => fromReport(settings, JSON_TYPE, (report) => JSON.stringify(report)),
  "report.csv": (settings) => fromReport(settings, "text/csv; charset=utf-8", (report) => reportCsv(report)),
  "chart.svg": (settings) => chart(settings, SVG_TYPE),
  "chart.png": (settings) => chart(settings, PNG_TYPE),
  "badge.svg": (settings) => fromReport(settings, SVG_TYPE, (report) => badgeSvg(report)),
};

function fromReport(
  { query, defaults }: Settings,
  type: string,
  write: (report: Report, view: View) => string,
): Renderer {
  const view = { ...defaults, ...viewFromQuery(query) };
  return {
    type,
    variant: String(viewToQuery(view, defaults)),
    timeZone: view.timeZone,
    render(snapshot, now) {
      if (snapshot.issuesOff && !view.pullRequests) throw issuesDisabled(snapshot.repo);
      return write(buildReport(snapshot, view, now), view);
    },
  };
}

function chart(settings: Settings, type: string): Renderer {
  const { colors } = settings.theme;
  const renderer = fromReport(settings, type, (report, view) => chartSvg(report, { ...options, view, colors }));
  const options = readImageOptions(settings.query);
  const spelled = JSON.stringify(options);
  const isDefault = spelled === JSON.stringify(readImageOptions(new URLSearchParams()));
  return isDefault ? renderer : { ...renderer, variant: renderer.variant + spelled };
}
