import { ownerOf } from "../../shared/github/owner-name.js";
import type { Allowlist } from "../access/allowlist.js";
import { filterVisible, type Viewer } from "../access/viewer.js";
import type { ErrorLog } from "../base/error-log.js";
import { type Body, etagOf, JSON_TYPE, makeBody } from "../cache/body.js";
import type { Invalidator } from "../cache/invalidator.js";
import type { Cluster, Locks } from "../cluster/cluster.js";
import { viewFor } from "../config/config.js";
import type { Database } from "../database/database.js";
import { subjectOfKey } from "../github/scope.js";
import { DatabaseStore } from "./database-store.js";
import type { Entry } from "./entry.js";
import { FigureQueue } from "./figure-queue.js";
import type { ReaderDependencies } from "./figure-reader.js";
import { List, type ListDependencies } from "./list.js";
import { projectListing } from "./project-listing.js";
import { RedisStore } from "./redis-store.js";
import { overviewText, type VisibleList } from "./reply.js";
import { keepMsFor, ReplyCache } from "./reply-cache.js";
import { RepoListing } from "./repo-listing.js";
import { settingsReader } from "./settings.js";
import { NO_STORE, type OverviewStore } from "./store.js";

interface Dependencies extends ReaderDependencies {
  readonly allowlist: Allowlist;
  readonly invalidator: Invalidator;
  readonly database: Database | null;
  readonly cluster: Cluster | null;
  readonly locks: Locks | null;
  readonly errorLog: ErrorLog;
}

/** Background reading goes on for this long after the last request. */
const WANTED_MS = 15 * 60_000;
/** The first request waits this long for what is stored. */
const RESTORE_WAIT_MS = 2000;

/**
 * Every open plan that is on offer, with its figures. It answers from what it knows, and each request starts whatever
 * work is due. It has no timer, so a server whose overview nobody opens makes no call for it.
 */
export class Overview {
  readonly #store: OverviewStore;
  readonly #queue: FigureQueue;
  readonly #listDependencies: ListDependencies;
  readonly #replies: ReplyCache;
  #lists: List[] | undefined;
  /** Rises whenever a reply may differ. */
  #version = 0;
  #lookedAt = -Infinity;
  #checkedAt = -Infinity;

  constructor(private readonly deps: Dependencies) {
    const { config, database, cluster, invalidator, clock } = deps;
    const store = database
      ? new DatabaseStore(database, new URL(config.apiUrl).host)
      : cluster && new RedisStore(cluster, clock.now);
    this.#store = store ?? NO_STORE;
    this.#replies = new ReplyCache(clock);
    const shared = { ...deps, store: this.#store, pollMs: config.pollSeconds * 1000 };
    this.#queue = new FigureQueue({
      ...shared,
      isWanted: () => !clock.closed && clock.now() - this.#lookedAt < WANTED_MS,
      onChange: () => this.#version++,
    });
    this.#listDependencies = {
      ...shared,
      startedAt: clock.now(),
      settingsOf: settingsReader(config),
      onChange: (entries) => {
        this.#version++;
        this.#queue.offer(entries);
      },
    };
    invalidator.on("expired", (scopeKey) => {
      const entry = this.#find(scopeKey);
      if (!entry) return;
      entry.reportedAt = clock.now();
      this.#version++;
    });
    invalidator.on("purged", (keyPrefix) => this.#purge(keyPrefix));
  }

  /** The reply for a viewer. `first` names the repos that are on their screen, whose figures are then read first. */
  async bodyFor(viewer: Viewer, first: readonly string[]): Promise<Body> {
    const { clock, config } = this.deps;
    const lists = this.#open();
    this.#lookedAt = clock.now();
    for (const list of lists) list.refresh();
    await clock.within(RESTORE_WAIT_MS, Promise.all(lists.map((list) => list.restored())));

    const version = this.#version;
    const visible = (await Promise.all(lists.map((list) => this.#visible(list, viewer)))).flat();
    const entries = visible.flatMap((each) => each.entries);
    if (first.length > 0) {
      const byName = new Map(entries.map((entry) => [entry.scope.subject.toLowerCase(), entry]));
      this.#queue.showFirst(first.flatMap((name) => byName.get(name.toLowerCase()) ?? []));
    }
    const now = clock.now();
    if (Math.abs(now - this.#checkedAt) >= keepMsFor(lists.reduce((sum, list) => sum + list.entries.size, 0))) {
      this.#checkedAt = now;
      this.#queue.offer(lists.flatMap((list) => [...list.entries.values()]));
    }

    const seen = viewer.isRestricted && [...visible.map(({ list }) => list), ...entries].map(({ scope }) => scope.key);
    const moment = { now, reportTime: clock.reportTime(), maxStaleMs: config.maxStaleHours * 3_600_000 };
    return this.#replies.get(etagOf(String(seen)), { version, repos: entries.length }, async () =>
      makeBody(await overviewText(visible, moment), JSON_TYPE),
    );
  }

  /** Nothing, if the list can hold nothing that the viewer may see. */
  async #visible(list: List, viewer: Viewer): Promise<VisibleList[]> {
    const all = [...list.entries.values()];
    if (!viewer.isRestricted) return [{ list, entries: all, isNamed: true }];
    const entries = await filterVisible(viewer, all, ({ scope }) => scope.subject);
    if (list.isWildcard || entries.length > 0) return [{ list, entries, isNamed: entries.length > 0 }];
    return (await filterVisible(viewer, list.names, String)).length > 0 ? [{ list, entries, isNamed: true }] : [];
  }

  #open(): List[] {
    if (this.#lists) return this.#lists;
    const { config, client, clock } = this.deps;
    const byOwner = new Map<string, string[]>();
    for (const { name } of config.repos) byOwner.set(ownerOf(name), [...(byOwner.get(ownerOf(name)) ?? []), name]);
    const owners = [...byOwner.values()].map((names) => {
      const [owner = ""] = String(names[0]).split("/");
      const named = names.filter((name) => !name.endsWith("/*"));
      const isWildcard = named.length < names.length;
      const withPullRequests = names.some((name) => viewFor(config, name).pullRequests);
      const listing = new RepoListing({ owner, named, isWildcard, withPullRequests }, client, clock);
      return new List(names, client.scopeOf(owner), listing, this.#listDependencies);
    });
    const projects = config.projects.map(({ name }) => {
      const scope = client.scopeOf(name);
      return new List([name], scope, projectListing(this.deps, scope), this.#listDependencies);
    });
    this.#lists = [...owners, ...projects];
    this.#store.keepOnly(this.#lists.map(({ scope }) => scope));
    return this.#lists;
  }

  #find(scopeKey: string): Entry | undefined {
    return this.#lists?.find(({ entries }) => entries.has(scopeKey))?.entries.get(scopeKey);
  }

  #purge(keyPrefix: string): void {
    const entry = this.#find(keyPrefix);
    const subject = subjectOfKey(keyPrefix);
    // Callers can make up names, whose 404s must not cost every viewer a new reply.
    if (entry || !subject) {
      this.#version++;
      this.#replies.clear();
    }
    if (entry) entry.list.withdraw(entry);
    else if (subject?.includes("/")) this.#store.remove(keyPrefix);
    else if (!subject) {
      // A rejected token's rows must not come back from the store either, even if nobody has looked yet.
      const lists = this.#open();
      const rejected = lists.filter(({ scope }) => scope.key.startsWith(keyPrefix));
      for (const list of rejected) list.clear();
      this.#store.keepOnly(lists.filter((list) => !rejected.includes(list)).map(({ scope }) => scope));
    }
  }
}
