import { BurnlineError } from "../../shared/errors.js";
import { sameJson } from "../../shared/history/state.js";
import type { Problem } from "../../shared/overview/types.js";
import { planId } from "../../shared/snapshot/plan-id.js";
import type { Allowlist } from "../access/allowlist.js";
import type { Clock } from "../base/clock.js";
import type { ErrorLog } from "../base/error-log.js";
import type { Invalidator } from "../cache/invalidator.js";
import type { Locks } from "../cluster/cluster.js";
import { createScope, type Scope } from "../github/scope.js";
import { Entry, type Settings } from "./entry.js";
import { type Failure, failureOf, problemOf } from "./failure.js";
import { type Found, type Listed, type ListHeader, toListed } from "./records.js";
import type { OverviewStore } from "./store.js";

/** Finds the repos of one owner, or the plan of one project. */
export interface Listing {
  readonly canUseGraphql: boolean;
  /** Gives the least time to leave before the next run. It throws unless `sink` has been told of every repo. */
  run(sink: ListingSink): Promise<number>;
}

export interface ListingSink {
  found(repos: readonly Found[]): void;
  failed(repo: string, error: BurnlineError): void;
  /** GitHub will not say which repos the owner has. */
  refused(error: BurnlineError): void;
  known(repo: string): Listed | undefined;
  isEmpty(): boolean;
  /** Keeps a repo as it was listed before a rate limit cut this listing short. False if it was not. */
  keepIfDone(repo: string): boolean;
}

export interface ListDependencies {
  readonly allowlist: Allowlist;
  readonly store: OverviewStore;
  readonly locks: Locks | null;
  readonly invalidator: Invalidator;
  readonly errorLog: ErrorLog;
  readonly clock: Clock;
  readonly pollMs: number;
  readonly startedAt: number;
  settingsOf(name: string): Settings;
  /** Something that a viewer sees has changed. `entries` may need their figures read. */
  onChange(entries: Iterable<Entry>): void;
}

export const WITHDRAWN = "access_withdrawn";

/** While bulk reading is short of quota, listings are at least this far apart. */
const THRIFTY_PAUSE_MS = 2 * 60_000;

/** The repos of one owner, or one project, as they were last listed. It lists them again when that is due. */
export class List {
  /** By scope key. */
  readonly entries = new Map<string, Entry>();
  /** The latest listing that ran to its end, here or on another replica. */
  header: ListHeader | undefined;
  /** Why the latest listing did not. */
  failure: Failure | undefined;
  /** When the listing under way began. */
  runningSince: number | undefined;
  /** Reading figures waits for GitHub's rate limit, or for room in our own queue. */
  pause: Failure | undefined;
  #restored: Promise<void> | undefined;
  /** How far a listing came before a rate limit stopped it. On a small quota, starting over would never end. */
  #unfinished: { readonly startedAt: number; readonly seen: Set<Entry | undefined> } | undefined;

  constructor(
    /** Its entries in the config: `owner/*` and repos, or one project. */
    readonly names: readonly string[],
    readonly scope: Scope,
    readonly listing: Listing,
    private readonly deps: ListDependencies,
  ) {}

  /** True once every repo has been listed since this server started. */
  get isListed(): boolean {
    return (this.header?.startedAt ?? 0) >= this.deps.startedAt;
  }

  get isWildcard(): boolean {
    return this.names.some((name) => name.endsWith("/*"));
  }

  /** When the next listing is due, if the last did not fail. */
  get dueAt(): number {
    const { header } = this;
    if (!header) return 0;
    return this.isShortOfQuota ? Math.max(header.nextAt, header.startedAt + THRIFTY_PAUSE_MS) : header.nextAt;
  }

  /** While this is true, figures that are merely out of date wait unless they are on screen. */
  get isShortOfQuota(): boolean {
    const { quota, graphqlQuota } = this.scope.credential;
    return quota.isBulkAhead || graphqlQuota.isBulkAhead;
  }

  /** Resolves when what was stored at the start has been taken over. */
  restored(): Promise<void> {
    this.#restored ??= this.#restore().catch((error: unknown) => this.deps.errorLog.failure(error));
    return this.#restored;
  }

  /** Starts a listing, if one is due. */
  refresh(): void {
    if (this.runningSince !== undefined || !this.#isDue()) return;
    const { clock, errorLog, invalidator } = this.deps;
    this.runningSince = clock.now();
    void this.#runLocked()
      .catch((error: unknown) => {
        this.failure = failureOf(error, this.failure, clock.now(), this.deps.pollMs);
        errorLog.failure(error, this.scope.subject);
        if (this.failure.code === "bad_credentials") invalidator.purgeIfAccessGone(error, this.scope);
      })
      .finally(() => {
        this.runningSince = undefined;
        this.deps.onChange(this.entries.values());
      });
  }

  /** Erases all that is known, because the credential was rejected. */
  clear(): void {
    for (const entry of this.entries.values()) this.#remove(entry);
    this.header = undefined;
    this.deps.store.remove(this.scope.key);
  }

  /** Erases a repo's plans and figures, because GitHub refused it. Its next listing says why, or brings it back. */
  withdraw(entry: Entry): void {
    if (entry.listed.error && entry.listed.plans.length === 0) return;
    const { repo, archived } = entry.listed;
    const error = {
      code: WITHDRAWN,
      message: `GitHub no longer lets Burnline read ${repo}. Check the token.`,
    };
    this.#take({ repo, archived, plans: [], confirmedAt: this.deps.clock.now(), error });
  }

  /** For plans that turned out to be deleted when their figures were read. */
  dropPlans({ listed }: Entry, ids: readonly string[]): void {
    this.#take({ ...listed, plans: listed.plans.filter((plan) => !ids.includes(planId(plan.milestone))) });
  }

  #isDue(): boolean {
    const now = this.deps.clock.now();
    return this.failure ? now >= this.failure.retryAt : !this.isListed || now >= this.dueAt;
  }

  async #runLocked(): Promise<void> {
    const { locks } = this.deps;
    const isFirst = !this.#restored;
    await this.restored();
    const release = locks && (await locks.tryLock(`${this.scope.key}overview`));
    try {
      // Another replica may have listed since, and `burnline forget` may have erased a repo.
      if (locks || !isFirst) await this.#restore();
      if ((release || !locks) && this.#isDue()) await this.#run();
    } finally {
      release?.();
    }
  }

  async #run(): Promise<void> {
    const { clock, store, pollMs, onChange, errorLog } = this.deps;
    const startedAt = this.#unfinished?.startedAt ?? clock.now();
    const done = this.#unfinished?.seen ?? new Set();
    const seen = new Set<Entry | undefined>();
    this.#unfinished = undefined;
    let refusal: Problem | undefined;
    const take = (listed: readonly Listed[]): void => {
      const entries = listed.flatMap((each) => this.#take(each) ?? []);
      for (const entry of entries) seen.add(entry);
      onChange(entries);
    };
    const known = (repo: string): Listed | undefined => this.#find(repo)?.listed;
    const sink: ListingSink = {
      found: (repos) => take(repos.map((found) => toListed(found, known(found.repo), clock.now()))),
      failed: (repo, error) => {
        errorLog.failure(error, repo);
        const entry = this.#find(repo);
        const kept = entry && error.temporary ? { ...entry.listed, confirmedAt: this.confirmedAt(entry) } : undefined;
        take([{ repo, archived: false, plans: [], confirmedAt: clock.now(), ...kept, error: problemOf(error) }]);
      },
      refused(error) {
        errorLog.failure(error);
        refusal = problemOf(error);
      },
      known,
      isEmpty: () => this.entries.size === 0,
      keepIfDone: (repo) => {
        const entry = this.#find(repo);
        if (done.has(entry)) seen.add(entry);
        return done.has(entry);
      },
    };
    const pauseMs = await this.listing.run(sink).catch((error: unknown) => {
      if (error instanceof BurnlineError && error.retryAt) {
        this.#unfinished = { startedAt, seen: new Set([...done, ...seen]) };
      }
      throw error;
    });
    for (const entry of this.entries.values()) if (!seen.has(entry)) this.#remove(entry);
    this.header = { startedAt, nextAt: clock.now() + Math.max(pollMs, pauseMs), ...(refusal && { refusal }) };
    this.failure = undefined;
    const all = [...this.entries.values()].map(({ listed }) => listed);
    await store.saveList(this.scope, this.header, all);
  }

  /** When GitHub last confirmed that the repo has these plans, and that the credential may see them. */
  confirmedAt({ listed }: Entry): number {
    return listed.error ? listed.confirmedAt : Math.max(listed.confirmedAt, this.header?.startedAt ?? 0);
  }

  #find(repo: string): Entry | undefined {
    return this.entries.get(createScope(repo, this.scope.credential).key);
  }

  /** Keeps and stores a record. Undefined for a repo that is not in the allowlist. */
  #take(listed: Listed): Entry | undefined {
    const before = this.#find(listed.repo)?.listed;
    const entry = this.#keep(listed);
    if (entry && !sameJson({ ...before, confirmedAt: 0 }, { ...listed, confirmedAt: 0 })) {
      this.deps.store.saveListed(this.scope, entry.scope, listed);
      if (listed.plans.length === 0 && entry.readings) {
        void this.deps.store.saveReadings(this.scope, entry.scope, entry.update(new Map()));
      }
    }
    return entry;
  }

  #keep(listed: Listed): Entry | undefined {
    const allowed = this.deps.allowlist.find(listed.repo);
    if (!allowed || !this.#owns(listed.repo)) return undefined;
    const scope = createScope(allowed.name, this.scope.credential);
    const entry = this.entries.get(scope.key) ?? new Entry(this, scope, this.deps.settingsOf(allowed.name), listed);
    entry.listed = listed;
    this.entries.set(scope.key, entry);
    return entry;
  }

  /** GitHub answers for a renamed owner under its new name, whose repos may belong to another list. */
  #owns(repo: string): boolean {
    return `${repo}/`.toLowerCase().startsWith(`${this.scope.subject.toLowerCase()}/`);
  }

  #remove(entry: Entry): void {
    this.entries.delete(entry.scope.key);
    this.deps.store.remove(entry.scope.key);
  }

  async #restore(): Promise<void> {
    const { store, onChange } = this.deps;
    const before = new Map([...this.entries.values()].map((entry) => [entry, entry.readings]));
    const stored = await store.load(this.scope);
    if (!stored) return;
    const isNewer = (stored.header?.startedAt ?? 0) > (this.header?.startedAt ?? 0);
    if (!isNewer && !store.isDurable) return;
    if (isNewer) {
      this.header = stored.header;
      if (this.isListed) this.failure = undefined;
    }
    const kept = new Set<Entry>();
    for (const listed of stored.repos) {
      const ours = this.#find(listed.repo)?.listed;
      // A record is stored only when it changes, so ours may have been confirmed more lately.
      const entry = this.#keep(ours && ours.confirmedAt >= listed.confirmedAt ? ours : listed);
      if (!entry) {
        store.remove(createScope(listed.repo, this.scope.credential).key);
        continue;
      }
      kept.add(entry);
      const readings = stored.readings.get(entry.scope.key);
      if (readings) entry.adopt(readings);
      else if (store.isDurable && entry.readings === before.get(entry)) entry.readings = undefined;
    }
    for (const entry of this.entries.values()) if (!kept.has(entry)) this.entries.delete(entry.scope.key);
    onChange(kept);
  }
}
