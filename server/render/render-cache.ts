import { zoneNamed } from "../../shared/calendar/zone.js";
import { Semaphore } from "../../shared/semaphore.js";
import type { Clock } from "../base/clock.js";
import type { CacheOutcome } from "../base/metrics.js";
import { SingleFlight } from "../base/single-flight.js";
import { type Body, etagOf, jsonBody, makeBody, PNG_TYPE } from "../cache/body.js";
import type { Invalidator } from "../cache/invalidator.js";
import { type Partition, PartitionedLru } from "../cache/partitioned-lru.js";
import { accessWithdrawn, type RepoHistory } from "../history/repo-history.js";
import { isSameVersion, type Versioned, versionOf } from "../history/version.js";
import type { PlanSummary } from "../sources/source.js";
import type { RefreshOptions, RepoSync } from "../sync/repo-sync.js";
import type { Renderer } from "./formats.js";

export interface RenderRequest {
  /** The cache key. It begins with the scope's key. */
  readonly key: string;
  /** Which file of which plan. */
  readonly file?: { readonly selector: string; readonly renderer: Renderer };
  /** In place of `file`: makes a JSON reply from the repo's list of plans. */
  json?(plans: readonly PlanSummary[]): unknown;
}

/** A rendered file, and the version of the history that it was rendered from. */
export interface Rendered extends Versioned {
  readonly body: Body;
  /** The plan's id; empty for a reply about the whole repo. */
  readonly plan: string;
  /** The file itself says that its data is stale. */
  readonly stale: boolean;
  /** The end of the day on which it was rendered, in report time. */
  readonly expiresAt: number;
  /** For a PNG, the hash of its SVG, so that a poll which changes nothing in the picture does not rasterise it again. */
  readonly svgHash?: string;
}

/** The files under `/api`, rendered once for all callers and kept ready to send. */
export class RenderCache {
  readonly #entries: PartitionedLru<Rendered>;
  readonly #renders: SingleFlight<Rendered>;
  /** Rasterising takes a core and much memory. Custom pictures queue apart, so they cannot delay the standard ones. */
  readonly #rasterisers: Record<Partition, Semaphore> = { standard: new Semaphore(1), custom: new Semaphore(1) };

  constructor(
    maxBytes: number,
    invalidator: Invalidator,
    private readonly clock: Clock,
  ) {
    this.#entries = new PartitionedLru(maxBytes);
    this.#renders = new SingleFlight(clock);
    invalidator.on("purged", (keyPrefix) => this.#entries.purge(keyPrefix));
  }

  get bytes(): number {
    return this.#entries.bytes;
  }

  /** The cached file, if it can be sent as it is, with nothing to read from GitHub or to start loading. */
  getFresh(sync: RepoSync, { key }: RenderRequest): Rendered | undefined {
    const cached = this.#entries.get(key);
    const now = this.clock.now();
    if (!cached || !sync.isFresh(now) || !this.#isCurrent(cached, sync.history, false)) return undefined;
    sync.usedAt = now;
    return sync.isLoading(cached.plan) ? undefined : cached;
  }

  /** Brings the repo's history up to date, then renders the file unless the cached one is of that same version. */
  async get(
    sync: RepoSync,
    request: RenderRequest,
    options: RefreshOptions,
  ): Promise<{ rendered: Rendered; outcome: CacheOutcome }> {
    let outcome = await sync.refresh(options);
    const { history } = sync;
    if (!history.hasData) throw accessWithdrawn(sync.scope.subject);
    const stale = outcome === "STALE";
    const { plan, hasWaited } = request.file
      ? await sync.loadSelected(request.file.selector, { waitForEvents: !stale })
      : { plan: "", hasWaited: false };
    if (hasWaited && !stale) outcome = "MISS";
    history.signal.throwIfAborted();

    const cached = this.#entries.get(request.key);
    if (cached?.plan === plan && this.#isCurrent(cached, history, stale)) return { rendered: cached, outcome };
    const renderKey = [request.key, history.version, history.checkedAt, stale].join(" ");
    const render = this.#renders.run(renderKey, () => this.#render(history, request, plan, stale));
    return { rendered: await render.done, outcome };
  }

  #isCurrent(cached: Rendered, history: RepoHistory, stale: boolean): boolean {
    return isSameVersion(cached, history) && cached.stale === stale && this.clock.reportTime() < cached.expiresAt;
  }

  async #render(
    history: RepoHistory,
    { key, file, json }: RenderRequest,
    plan: string,
    stale: boolean,
  ): Promise<Rendered> {
    const { tracker } = history;
    const now = this.clock.reportTime();
    const partition = file?.renderer.variant ? "custom" : "standard";
    const about = { ...versionOf(history), plan, stale, expiresAt: nextMidnight(now, file?.renderer.timeZone) };
    let content: Pick<Rendered, "body" | "svgHash">;
    if (file) {
      const { type, render } = file.renderer;
      const text = render(stale ? { ...tracker.snapshot(plan), stale } : tracker.snapshot(plan), now);
      content = type === PNG_TYPE ? await this.#rasterise(text, key, partition) : { body: await makeBody(text, type) };
    } else {
      content = { body: await jsonBody(json?.(tracker.listPlans())) };
    }
    const rendered = { ...about, ...content };
    if (!history.signal.aborted) this.#entries.set(key, rendered, partition);
    return rendered;
  }

  async #rasterise(svg: string, key: string, partition: Partition): Promise<{ body: Body; svgHash: string }> {
    const svgHash = etagOf(svg);
    const previous = this.#entries.get(key);
    if (previous?.svgHash === svgHash) return { body: previous.body, svgHash };
    const { renderPng } = await import("../images/png.js");
    const png = await this.#rasterisers[partition].run(() => renderPng(svg));
    return { body: await makeBody(png, PNG_TYPE), svgHash };
  }
}

function nextMidnight(now: number, timeZone: string | undefined): number {
  const zone = timeZone && zoneNamed(timeZone);
  return zone ? zone.startOf(zone.dayOf(now) + 1) : Number.POSITIVE_INFINITY;
}
