import { zoneNamed } from "../../shared/calendar/zone.js";
import { chooseMilestone, type MilestoneSelector } from "../../shared/load/milestones.js";
import { Semaphore } from "../../shared/semaphore.js";
import { type Body, etagOf, JSON_TYPE, makeBody } from "../cache/body.js";
import type { Outcome } from "../cache/freshness.js";
import { bytesFor, Shelves } from "../cache/shelves.js";
import type { Context } from "../context.js";
import { type Format, PNG_TYPE } from "./formats.js";
import { dropped, type Knowledge } from "./knowledge.js";
import type { ServedRepo, Toll } from "./served-repo.js";

/** A milestone's file, or with no `of`, the list of milestones. */
export interface Order {
  readonly key: string;
  readonly of?: { readonly selector: MilestoneSelector; readonly format: Format };
}

/** What a reply was made from. It is good only while all of that still holds. */
interface Basis {
  readonly edition: string;
  readonly checkedAt: number;
  readonly stale: boolean;
  /** The end of its day, by the clock that reports are dated by. */
  readonly until: number;
  /** 0 for the list of milestones. */
  readonly milestone: number;
}

export interface Rendering extends Basis {
  readonly body: Body;
  /** For a PNG, the digest of its SVG: a poll that changes nothing in a picture does not draw it again. */
  readonly source: string | undefined;
}

/** Replies of the `/api` routes, made once for all callers and kept ready to send. */
export class Renderings {
  readonly #shelves: Shelves<Rendering>;
  readonly #underWay = new Map<string, Promise<Rendering>>();
  /** Drawing takes a core and the picture's area in memory. Made-up sizes queue apart from the usual pictures. */
  readonly #easels = { usual: new Semaphore(1), other: new Semaphore(1) };

  constructor(private readonly context: Context) {
    this.#shelves = new Shelves(bytesFor("rendered", context.config.cacheMegabytes));
    context.events.on("purged", (prefix) => this.#shelves.purge(prefix));
  }

  get bytes(): number {
    return this.#shelves.bytes;
  }

  /** The reply, if it can be sent as it is with nothing to read or to set going. */
  ready(repo: ServedRepo, { key }: Order): Rendering | undefined {
    const now = Date.now();
    const rendering = this.#shelves.get(key);
    if (!rendering || !repo.isFresh(now) || !this.#holds(rendering, repo.known, false)) return undefined;
    repo.usedAt = now;
    return repo.isUnfinished(rendering.milestone) ? undefined : rendering;
  }

  async get(repo: ServedRepo, order: Order, toll?: Toll): Promise<{ rendering: Rendering; outcome: Outcome }> {
    let outcome = await repo.confirm({ toll });
    const { known } = repo;
    if (!known.checkedAt) throw dropped(repo.name);
    const stale = outcome === "STALE";
    const milestone = order.of ? chooseMilestone(repo.name, known.tracker.milestones(), order.of.selector).number : 0;
    if (milestone && (await repo.prepare(milestone, !stale)) && !stale) outcome = "MISS";
    if (known.isDropped) throw dropped(repo.name);

    const kept = this.#shelves.get(order.key);
    if (kept && this.#holds(kept, known, stale) && kept.milestone === milestone) return { rendering: kept, outcome };
    const task = [order.key, known.edition, known.checkedAt, stale].join(" ");
    const work =
      this.#underWay.get(task) ??
      this.#render(known, order, { milestone, stale }, kept).finally(() => this.#underWay.delete(task));
    this.#underWay.set(task, work);
    return { rendering: await work, outcome };
  }

  #holds(basis: Basis, { edition, checkedAt }: Knowledge, stale: boolean): boolean {
    const isOfSameData = basis.edition === edition && basis.checkedAt === checkedAt && basis.stale === stale;
    return isOfSameData && this.context.now() < basis.until;
  }

  async #render(
    known: Knowledge,
    { key, of }: Order,
    { milestone, stale }: Pick<Basis, "milestone" | "stale">,
    earlier: Rendering | undefined,
  ): Promise<Rendering> {
    const { tracker, edition, checkedAt } = known;
    const now = this.context.now();
    const text = of
      ? of.format.write(stale ? { ...tracker.snapshot(milestone), stale } : tracker.snapshot(milestone), now)
      : JSON.stringify(tracker.milestones());
    const isPicture = of?.format.type === PNG_TYPE;
    const source = isPicture ? etagOf(text) : undefined;
    const body = await (isPicture
      ? (earlier?.source === source && earlier?.body) || this.#draw(text, of.format)
      : makeBody(text, of?.format.type ?? JSON_TYPE));
    const zone = of?.format.timeZone && zoneNamed(of.format.timeZone);
    const until = zone ? zone.startOf(zone.dayOf(now) + 1) : Number.POSITIVE_INFINITY;
    const rendering = { body, source, edition, checkedAt, stale, until, milestone };
    if (!known.isDropped) this.#shelves.set(key, rendering, !of?.format.variant);
    return rendering;
  }

  async #draw(text: string, format: Format): Promise<Body> {
    const { renderPng } = await import("../images/png.js");
    return makeBody(await this.#easels[format.variant ? "other" : "usual"].run(() => renderPng(text)), PNG_TYPE);
  }
}
