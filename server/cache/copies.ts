import type { Context } from "../context.js";
import { type Body, JSON_TYPE, ownMemory } from "./body.js";
import { Flights, isPassing } from "./flights.js";
import type { Dated, Outcome, Scope } from "./freshness.js";
import { inTurn, type SharedStore } from "./shared.js";
import { bytesFor, Shelves } from "./shelves.js";

export interface Content {
  readonly body: Body;
  /** Pairs of a relation and the query of that page. */
  readonly links: readonly (readonly [string, string])[];
  /** GitHub's ETag, to revalidate with. */
  readonly validator: string | null;
}

export interface Copy extends Content, Dated {}

export interface Resource {
  readonly key: string;
  readonly scope: Scope;
  /** For a later page of a list, the key of the first: when that changes, items shift across all the others. */
  readonly firstPage?: string;
}

export interface Source {
  /** No caller could have made its URL up. */
  readonly isUsual: boolean;
  load(previous: Copy | undefined): Promise<Content>;
}

export interface Answer {
  readonly copy: Copy;
  readonly outcome: Outcome;
}

/** Copies of GitHub's replies: shared between callers and replicas, revalidated, and kept through outages. */
export class Copies {
  readonly #shelves: Shelves<Copy>;
  readonly #flights: Flights<Answer>;
  readonly #loading = new Set<{ key: string; isPurged: boolean }>();

  constructor(private readonly context: Context) {
    const { config, events } = context;
    this.#shelves = new Shelves(bytesFor("copies", config.cacheMegabytes));
    this.#flights = new Flights(config.pollSeconds * 1000, context.logFailure);
    events.on("changed", (scope) => this.#flights.forgetRefusals(scope));
    events.on("purged", (prefix) => {
      this.#shelves.purge(prefix);
      for (const load of this.#loading) load.isPurged ||= load.key.startsWith(prefix);
    });
  }

  get bytes(): number {
    return this.#shelves.bytes;
  }

  /** Whatever its age. */
  held({ key }: Resource): Copy | undefined {
    return this.#shelves.get(key);
  }

  fresh({ key, scope, firstPage }: Resource): Copy | undefined {
    const { freshness } = this.context;
    const copy = this.#shelves.get(key);
    const isFresh = copy && freshness.isFresh(copy, scope, Date.now());
    return isFresh && !(firstPage && freshness.hasChanged(firstPage, copy)) ? copy : undefined;
  }

  async get(resource: Resource, source: Source): Promise<Answer> {
    const fresh = this.fresh(resource);
    if (fresh) return { copy: fresh, outcome: "HIT" };
    const flight = this.#flights.run(resource.key, () => this.#refresh(resource, source));
    let stale: Copy | undefined;
    const answer = await this.context.freshness.wait(flight, () => {
      stale = this.held(resource);
      return stale;
    });
    return answer ?? { copy: stale as Copy, outcome: "STALE" };
  }

  async #refresh(resource: Resource, source: Source): Promise<Answer> {
    const { store, timers, freshness } = this.context;
    let answer: Answer | undefined;
    const work = async (): Promise<void> => {
      answer = await this.#load(resource, source);
      // A webhook came while GitHub was answering.
      if (freshness.hasChanged(resource.scope.key, answer.copy)) answer = await this.#load(resource, source);
    };
    const isNeeded = async (): Promise<boolean> => {
      if (store) await this.#pull(store, resource, source);
      const copy = this.fresh(resource);
      answer = copy && { copy, outcome: "HIT" };
      return !copy;
    };
    await (store ? inTurn(store, timers, { key: resource.key, isNeeded, work }) : work());
    return answer as Answer;
  }

  async #load(resource: Resource, source: Source): Promise<Answer> {
    const { store, freshness } = this.context;
    const { key } = resource;
    const previous = this.held(resource);
    const askedAt = Date.now();
    const load = { key, isPurged: false };
    this.#loading.add(load);
    try {
      const copy = { ...(await source.load(previous)), askedAt, checkedAt: Date.now() };
      const isSame = copy.body.etag === previous?.body.etag;
      if (previous && !isSame) freshness.noteChange(key, askedAt);
      if (!load.isPurged) {
        this.#shelves.set(key, copy, source.isUsual);
        const { body, ...rest } = copy;
        await store?.write(key, { head: { ...rest, etag: body.etag, gzipped: body.gzipped }, bytes: body.bytes });
      }
      return { copy, outcome: isSame ? "REVALIDATED" : "MISS" };
    } catch (error) {
      if (previous && !isPassing(error)) {
        this.#shelves.delete(key);
        await store?.remove(key);
      }
      throw error;
    } finally {
      this.#loading.delete(load);
    }
  }

  async #pull(store: SharedStore, resource: Resource, { isUsual }: Source): Promise<void> {
    const stored = await store.read(resource.key);
    if (!stored) return;
    const { etag, gzipped, links, validator, askedAt, checkedAt } = stored.head;
    if (typeof etag !== "string" || typeof checkedAt !== "number" || !Array.isArray(links)) return;
    if (checkedAt <= (this.held(resource)?.checkedAt ?? 0)) return;
    const body = { type: JSON_TYPE, etag, gzipped: gzipped === true, bytes: ownMemory(stored.bytes) };
    const copy = { body, links, validator: validator as string | null, askedAt: Number(askedAt), checkedAt };
    this.#shelves.set(resource.key, copy, isUsual);
  }
}
