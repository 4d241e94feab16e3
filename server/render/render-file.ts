import { zoneNamed } from "../../shared/calendar/zone.js";
import type { SnapshotData } from "../../shared/snapshot/types.js";
import { type Body, etagOf, JSON_TYPE, makeBody, PNG_TYPE } from "../cache/body.js";
import { renderPng } from "../images/png.js";
import { type Renderer, renderText } from "./formats.js";
import { loadingSvg } from "./loading-image.js";

/** All that one file is made from. It is plain data, for a worker thread. */
export interface RenderTask {
  readonly renderer: Renderer;
  /** Null for an image of a plan that is still being read. */
  readonly snapshot: SnapshotData | null;
  /** In report time. */
  readonly now: number;
  /** The same file as it was last rendered, if it is a PNG. */
  readonly previous?: Content;
}

export interface Content {
  readonly body: Body;
  /** For a PNG, the hash of its SVG, so that a change which leaves the picture as it is does not rasterise it again. */
  readonly svgHash?: string;
}

const QUARTER_HOUR_MS = 15 * 60_000;

/**
 * What counts of a Snapshot's `fetchedAt` when files are compared: its quarter of an hour, so that most quiet polls change
 * no ETag. Every replica rounds alike, and midnight begins a quarter in every time zone, so no new day is missed.
 * A stale file's time counts in full, as readers are shown its age.
 */
export function fetchPeriod({ fetchedAt, stale }: Pick<SnapshotData, "fetchedAt" | "stale">): number {
  const at = Date.parse(fetchedAt);
  return stale ? at : at - (at % QUARTER_HOUR_MS);
}

/** The end of the day that the file describes. */
export function expiryOf({ report }: Renderer, now: number): number {
  const zone = report && zoneNamed(report.view.timeZone);
  return zone ? zone.startOf(zone.dayOf(now) + 1) : Number.POSITIVE_INFINITY;
}

/** Renders, compresses and tags one file, on whichever thread calls it. */
export async function renderFile(task: RenderTask): Promise<Content> {
  const { renderer, snapshot, now, previous } = task;
  const text = snapshot ? renderText(renderer, snapshot, now) : loadingSvg(renderer.report?.image);
  if (renderer.type !== PNG_TYPE) {
    const body = await makeBody(text, renderer.type);
    return { body: renderer.type === JSON_TYPE ? { ...body, etag: etagOfInputs(task) } : body };
  }
  const svgHash = etagOf(text);
  if (previous?.svgHash === svgHash) return previous;
  return { body: await makeBody(await renderPng(text), PNG_TYPE), svgHash };
}

/** JSON holds `fetchedAt`, and odds that drift by the minute, so two replicas' texts differ where their data does not. */
function etagOfInputs({ renderer, snapshot, now }: RenderTask): string {
  const data = snapshot && { ...snapshot, fetchedAt: fetchPeriod(snapshot) };
  return etagOf(JSON.stringify([data, renderer.report, expiryOf(renderer, now)]));
}
