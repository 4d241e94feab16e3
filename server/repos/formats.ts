import { badgeSvg } from "../../shared/export/badge.js";
import { reportCsv } from "../../shared/export/csv.js";
import { chartSvg, readImageOptions } from "../../shared/export/svg.js";
import { buildReport } from "../../shared/report/report.js";
import type { Report } from "../../shared/report/types.js";
import type { SnapshotData } from "../../shared/snapshot/types.js";
import type { Theme } from "../../shared/view/public-config.js";
import { viewFromQuery, viewToQuery } from "../../shared/view/resolve.js";
import type { View } from "../../shared/view/view.js";
import { JSON_TYPE } from "../cache/body.js";

/** A file of one milestone, as a query asks for it. */
export interface Format {
  readonly file: string;
  readonly type: string;
  /** What the query changes from the repo's defaults, in one spelling. Empty for the usual form. */
  readonly variant: string;
  /** The zone whose day the content depends on. */
  readonly timeZone?: string;
  /** For a PNG, the SVG to draw it from. */
  write(snapshot: SnapshotData, now: number): string;
}

const SVG_TYPE = "image/svg+xml; charset=utf-8";
export const PNG_TYPE = "image/png";
export const FILES = ["snapshot.json", "report.json", "report.csv", "chart.svg", "chart.png", "badge.svg"];

/** Throws a 400 for a value that cannot be read. */
export function readFormat(file: string, query: URLSearchParams, base: View, theme: Theme): Format {
  if (file === "snapshot.json") return { file, type: JSON_TYPE, variant: "", write: (data) => JSON.stringify(data) };
  const view = { ...base, ...viewFromQuery(query) };
  const ofReport = (type: string, write: (report: Report) => string, options = ""): Format => ({
    file,
    type,
    variant: viewToQuery(view, base) + options,
    timeZone: view.timeZone,
    write: (snapshot, now) => write(buildReport(snapshot, view, now)),
  });
  if (file === "report.json") return ofReport(JSON_TYPE, (report) => JSON.stringify(report));
  if (file === "report.csv") return ofReport("text/csv; charset=utf-8", reportCsv);
  if (file === "badge.svg") return ofReport(SVG_TYPE, badgeSvg);
  const options = readImageOptions(query);
  const spelled = JSON.stringify(options);
  return ofReport(
    file === "chart.png" ? PNG_TYPE : SVG_TYPE,
    (report) => chartSvg(report, { ...options, view, colors: theme.colors }),
    spelled === JSON.stringify(readImageOptions(new URLSearchParams())) ? "" : spelled,
  );
}
