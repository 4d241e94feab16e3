import type { SnapshotData } from "../../shared/snapshot/types.js";
import type { Clock } from "../base/clock.js";
import type { CacheOutcome } from "../base/metrics.js";
import { type Flight, SingleFlight } from "../base/single-flight.js";
import { JSON_TYPE, jsonBody, PNG_TYPE } from "../cache/body.js";
import type { Invalidator } from "../cache/invalidator.js";
import { type Partition, PartitionedLru } from "../cache/partitioned-lru.js";
import { accessWithdrawn, type RepoHistory } from "../history/repo-history.js";
import { isSameVersion, type Versioned, versionOf } from "../history/version.js";
import type { PlanSummary } from "../sources/source.js";
import { isStillLoading } from "../sync/deadline.js";
import type { RefreshOptions, RepoSync } from "../sync/repo-sync.js";
import { Callers } from "../workers/callers.js";
import type { Requester } from "../workers/queue.js";
import type { Renderer } from "./formats.js";
import { type Content, expiryOf, fetchPeriod } from "./render-file.js";
import { partitionOf, type RenderPool } from "./render-pool.js";

export interface RenderRequest {
  /** The cache key. It begins with the scope's key. */
  readonly key: string;
  readonly file?: PlanFile;
  /** In place of `file`: makes a JSON reply from the repo's list of plans. */
  json?(plans: readonly PlanSummary[]): unknown;
}

/** Which file of which plan. */
interface PlanFile {
  readonly selector: string;
  readonly renderer: Renderer;
  /** Hides part of the Snapshot before anything is made from it. The request's key must tell masks apart. */
  readonly mask?: (snapshot: SnapshotData) => SnapshotData;
}

/** Finds the mask for one viewer, once the plan has been read. Masks with the same key hide the same. */
export type MaskChooser = (
  history: RepoHistory,
  plan: string,
) => Promise<{ readonly key: string; apply(snapshot: SnapshotData): SnapshotData }>;

interface FileJob {
  readonly key: string;
  readonly file: PlanFile;
  readonly plan: string;
  readonly stale: boolean;
}

/** A rendered file, and the version of the history that it was rendered from. */
export interface Rendered extends Versioned, Content {
  /** The plan's id; empty for a reply about the whole repo. */
  readonly plan: string;
  /** The file itself says that its data is stale. */
  readonly stale: boolean;
  /** The end of the day on which it was rendered, in report time. */
  readonly expiresAt: number;
  /** The latest `fetchedAt` of a plan's Snapshot. After quiet polls, a copy with this ETag may hold an older one. */
  readonly fetchedAt?: string;
  /** `placeholder`: a notice in place of an image. `history`: made while earlier days were still being read. */
  readonly loading?: "placeholder" | "history";
}

type GetOptions = RefreshOptions & Requester & { readonly chooseMask?: MaskChooser };

/** GitHub's image proxy gives up after four seconds. These leave time to draw and send an image within three. */
const SVG_WAIT_MS = 2500;
const PNG_WAIT_MS = 2200;

const isImage = (renderer?: Renderer): renderer is Renderer => renderer?.type.startsWith("image/") ?? false;
export const maskedKey = (key: string, maskKey: string): string => `${key} ${maskKey}`;

/** The files under `/api`, rendered once for all callers and kept ready to send. */
export class RenderCache {
  readonly #entries: PartitionedLru<Rendered>;
  readonly #renders: SingleFlight<Rendered>;
  readonly #callers = new WeakMap<Flight<Rendered>, Callers>();

  constructor(
    maxBytes: number,
    invalidator: Invalidator,
    private readonly clock: Clock,
    private readonly pool: RenderPool,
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

  /**
   * Like `get`, but an image is in time for GitHub's image proxy. If nothing of its plan is known by then, it says so,
   * and is not cached.
   */
  async getInTime(sync: RepoSync, request: RenderRequest, options: GetOptions): ReturnType<RenderCache["get"]> {
    const renderer = request.file?.renderer;
    if (!isImage(renderer)) return this.get(sync, request, options);
    const deadline = this.clock.now() + (renderer.type === PNG_TYPE ? PNG_WAIT_MS : SVG_WAIT_MS);
    try {
      return await this.get(sync, request, { ...options, deadline });
    } catch (error) {
      if (!isStillLoading(error)) throw error;
      const content = await this.pool.render({ renderer, snapshot: null, now: this.clock.reportTime() }, options);
      const rendered = { ...content, version: "", checkedAt: 0, plan: "", stale: false, expiresAt: 0 };
      return { rendered: { ...rendered, loading: "placeholder" }, outcome: "MISS" };
    }
  }

  /** Brings the repo's history up to date, then renders the file unless the cached one is of that same version. */
  async get(
    sync: RepoSync,
    request: RenderRequest,
    options: GetOptions = {},
  ): Promise<{ rendered: Rendered; outcome: CacheOutcome }> {
    if (request.file && !this.#entries.get(request.key)) this.pool.warm(request.file.renderer);
    let outcome = await sync.refresh(options);
    const { history } = sync;
    if (!history.hasData) throw accessWithdrawn(sync.scope.subject);
    const stale = outcome === "STALE";
    const { plan, hasWaited } = request.file
      ? await sync.loadSelected(request.file.selector, { ...options, waitForEvents: !stale })
      : { plan: "", hasWaited: false };
    if (hasWaited && !stale) outcome = "MISS";
    history.signal.throwIfAborted();

    let { key, file } = request;
    if (isImage(file?.renderer)) sync.recordImageFetch(plan);
    if (file && options.chooseMask) {
      const mask = await options.chooseMask(history, plan);
      history.signal.throwIfAborted();
      key = maskedKey(key, mask.key);
      file = { ...file, mask: mask.apply };
    }
    const cached = this.#entries.get(key);
    if (cached?.plan === plan && this.#isCurrent(cached, history, stale)) return { rendered: cached, outcome };
    const renderKey = [key, history.version, history.checkedAt, stale].join(" ");
    options.signal?.throwIfAborted();
    const rendered = await this.#renderOnce(renderKey, options, (requester) =>
      file
        ? this.#renderFile(history, { key, file, plan, stale }, requester)
        : this.#renderJson(history, request, stale),
    );
    return { rendered, outcome };
  }

  #isCurrent(cached: Rendered, history: RepoHistory, stale: boolean): boolean {
    return isSameVersion(cached, history) && cached.stale === stale && this.clock.reportTime() < cached.expiresAt;
  }

  /** Callers who want the same file share one render, which is dropped if all of them leave before it has begun. */
  #renderOnce(
    key: string,
    { caller, signal }: Requester,
    render: (requester: Requester) => Promise<Rendered>,
  ): Promise<Rendered> {
    const first = new Callers();
    const flight = this.#renders.run(key, () => render({ caller, signal: first.signal }));
    const callers = this.#callers.get(flight) ?? first;
    this.#callers.set(flight, callers);
    return callers.waitFor(flight.done, signal);
  }

  async #renderJson(history: RepoHistory, { key, json }: RenderRequest, stale: boolean): Promise<Rendered> {
    const about = { ...versionOf(history), plan: "", stale, expiresAt: Number.POSITIVE_INFINITY };
    const body = await jsonBody(json?.(history.tracker.listPlans()));
    return this.#store(history, key, { ...about, body }, "standard");
  }

  async #renderFile(
    history: RepoHistory,
    { key, file: { renderer, mask }, plan, stale }: FileJob,
    requester: Requester,
  ): Promise<Rendered> {
    const now = this.clock.reportTime();
    const snapshot = stale ? { ...history.tracker.snapshot(plan), stale } : history.tracker.snapshot(plan);
    const { fetchedAt } = snapshot;
    const loading = snapshot.history.loading ? ("history" as const) : undefined;
    const about = { ...versionOf(history), plan, stale, fetchedAt, loading, expiresAt: expiryOf(renderer, now) };
    const cached = this.#entries.get(key);
    const previous = cached?.svgHash ? { body: cached.body, svgHash: cached.svgHash } : undefined;
    // Standard JSON is written again so that a new reader gets the exact `fetchedAt`. Its ETag stays all the same.
    const isExact = renderer.type === JSON_TYPE && !renderer.variant;
    const content =
      cached && !isExact && isSameFile(cached, about)
        ? cached
        : await this.pool.render({ renderer, snapshot, now, previous }, requester, mask);
    return this.#store(history, key, { ...content, ...about }, partitionOf(renderer));
  }

  #store(history: RepoHistory, key: string, rendered: Rendered, partition: Partition): Rendered {
    history.signal.throwIfAborted();
    this.#entries.set(key, rendered, partition);
    return rendered;
  }
}

/** True if no more has happened between the two than quiet polls within one period. */
function isSameFile(a: Omit<Rendered, "body">, b: Omit<Rendered, "body">): boolean {
  const periodOf = ({ fetchedAt = "", stale }: typeof a): number => fetchPeriod({ fetchedAt, stale });
  const isSameData = a.version === b.version && a.plan === b.plan && a.stale === b.stale;
  return isSameData && a.expiresAt === b.expiresAt && periodOf(a) === periodOf(b);
}
