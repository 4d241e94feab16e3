import { reportCsv } from "../../shared/export/csv.js";
import { chartSvg } from "../../shared/export/svg.js";
import type { Report } from "../../shared/report/types.js";

export const FORMATS = ["svg", "png", "csv", "json"] as const;
export type Format = (typeof FORMATS)[number];

const WIDTH = 960;
const HEIGHT = 540;
/** Sharp on dense screens and in slides. */
const PNG_SCALE = 2;

export type ImageOptions = NonNullable<Parameters<typeof chartSvg>[1]>;

/** Saves the Report as it is shown, filters and all. It is made here, so a static site can do it too. */
export async function download(report: Report, format: Format, image: ImageOptions): Promise<void> {
  const name = `${report.repo} ${report.milestone.title}`.replace(/[^\p{L}\p{N}.]+/gu, "-").slice(0, 100);
  const href = URL.createObjectURL(await contentOf(report, format, image));
  Object.assign(document.createElement("a"), { href, download: `${name}-${report.today}.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

async function contentOf(report: Report, format: Format, image: ImageOptions): Promise<Blob> {
  if (format === "json") return new Blob([JSON.stringify(report, null, 2)], { type: "application/json" });
  if (format === "csv") return new Blob([reportCsv(report)], { type: "text/csv" });
  const svg = chartSvg(report, { ...image, width: WIDTH, height: HEIGHT });
  return format === "svg" ? new Blob([svg], { type: "image/svg+xml" }) : toPng(svg);
}

async function toPng(svg: string): Promise<Blob> {
  const image = new Image();
  // The Content-Security-Policy allows data: images, and not blob: ones.
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  const canvas = new OffscreenCanvas(WIDTH * PNG_SCALE, HEIGHT * PNG_SCALE);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}
