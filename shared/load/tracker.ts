import { BurnlineError } from "../errors.js";
import { isDeferred } from "../github/deferred.js";
import { rateLimited } from "../github/failure.js";
import { isRepoName } from "../github/repo-name.js";
import { buildSnapshot } from "../history/build.js";
import { describeHistory, type HistoryStep, historySince, nextHistoryStep } from "../history/coverage.js";
import { covers } from "../history/reach.js";
import { emptyState, isStateOf, type RepoState } from "../history/state.js";
import { Semaphore } from "../semaphore.js";
import type { MilestoneSummary, SnapshotData } from "../snapshot/types.js";
import { chooseMilestone, rankMilestones } from "./current.js";
import { expire, type SilentChanges } from "./expire.js";
import type { GraphqlHistory } from "./graphql/history.js";
import type { MilestoneSelector } from "./milestones.js";
import { isDue, poll } from "./poll.js";
import { readOlderPage, type StateUpdate } from "./read-feed.js";
import { readEarlierMembers, readMembers } from "./read-members.js";
import { Reader, type ReaderOptions } from "./reader.js";

const RETRY_REFUSAL_MS = 10 * 60_000;
/** A first failure is tried again at once. The next waits this long, and each later one four times as long. */
const FIRST_BACKOFF_MS = 4000;
const MAX_BACKOFF_MS = 5 * 60_000;
/** Most milestones need no more of the feed than this. */
const FIRST_PAGES = 5;

export interface TrackerOptions extends ReaderOptions {
  /** A `state` kept from earlier. One of another version is passed over. */
  readonly state?: unknown;
  /** Whether to try GraphQL for history, which needs a credential. Default: if there is a `token`. */
  readonly graphql?: boolean;
  /** Called when `state.revision` has risen. */
  readonly onChange?: () => void;
}

/**
 * Keeps what is known of one repo, for all its milestones, and brings it up to date.
 * Each step makes a new state from the last, one step at a time, so a step that fails leaves nothing half done.
 */
export class RepoTracker {
  private current: RepoState | null = null;
  protected readonly reader: Reader;
  private readonly stateLock = new Semaphore(1);
  /** History is fetched without the state's lock, so that a slow page holds up neither a poll nor an issue list. */
  private readonly historyLock = new Semaphore(1);
  private readonly snapshots = new Map<number, SnapshotData>();
  private graphql: GraphqlHistory | undefined;
  protected mayUseGraphql: boolean;

  constructor(private readonly options: TrackerOptions) {
    if (!isRepoName(String(options.repo))) {
      const message = `${JSON.stringify(options.repo)} is not a repository. Write it as owner/name.`;
      throw new BurnlineError("bad_repo", message, { status: 400 });
    }
    this.reader = new Reader(options);
    this.mayUseGraphql = options.graphql ?? Boolean(options.token);
    this.adopt(options.state);
  }

  get state(): RepoState | null {
    return this.current;
  }

  /** Carries on from a state made elsewhere. False if it is of another version or repo. */
  adopt(state: unknown): boolean {
    if (!isStateOf(this.options.repo, state)) return false;
    this.current = state;
    this.snapshots.clear();
    return true;
  }

  /** One poll, and the rechecks that are due. */
  async refresh(): Promise<void> {
    await this.poll();
    await this.recheck();
  }

  poll(): Promise<void> {
    return this.step((state) => poll(state, this.reader));
  }

  /** Reads again the issue lists that are due for it. Each is a step, so that a first read need not wait for all. */
  async recheck(): Promise<void> {
    if (!Object.values(this.current?.tracked ?? {}).some((each) => isDue(each, this.reader))) return;
    // Loaded on demand, as a static site's first view has nothing to recheck. Polls can go on without it.
    const module = await import("./recheck.js").catch(() => null);
    if (!module) return;
    for (const number of module.dueForRecheck(this.current as RepoState, this.reader)) {
      await this.step((state) => module.recheck(state, this.reader, number));
    }
  }

  /** Takes in changes that GitHub reported some other way, for the next poll to act on. */
  async expire(changes: SilentChanges): Promise<void> {
    if (this.current) await this.step(async (state) => expire(state, changes, this.reader.now()));
  }

  milestones(): MilestoneSummary[] {
    return [...(this.current?.milestones ?? [])];
  }

  /** The milestone that a selector names, by what is known so far. `readChosen` makes sure of `current`. */
  choose(selector: MilestoneSelector): MilestoneSummary {
    const state = this.current;
    const named = state?.milestones.find(({ number }) => number === selector);
    return named ?? chooseMilestone(this.options.repo, state ? rankMilestones(state, this.reader.now()) : [], selector);
  }

  /** Reads the issues of the milestone that a selector names. If they show `current` to be dormant, tries the next. */
  async readChosen(selector: MilestoneSelector): Promise<number> {
    for (;;) {
      const { number } = this.choose(selector);
      if (this.isTracked(number)) return number;
      await this.readIssues(number);
    }
  }

  isTracked(number: number): boolean {
    return this.current?.tracked[number] !== undefined;
  }

  /** Reads a milestone's issue list, unless it is tracked already. That is enough for a first Snapshot. */
  async readIssues(number: number): Promise<void> {
    if (this.isTracked(number)) return;
    await this.step(async (state) =>
      this.isTracked(number) ? state : readMembers(state, this.reader, this.choose(number)),
    );
  }

  /** Whether `readHistory` would try a call now. */
  needsHistory(number: number): boolean {
    return (this.current?.stalled?.retryAt ?? 0) <= this.reader.now() && this.lacksHistory(number);
  }

  /** Whether there is history left to read, now or after a wait. */
  lacksHistory(number: number): boolean {
    const state = this.current;
    if (!state?.tracked[number]) return false;
    const milestone = this.choose(number);
    // GraphQL goes on where the feed has a cap.
    const canScan = this.canUseGraphql(state) && !covers(state.feed, historySince(state, milestone));
    return canScan || nextHistoryStep(state, milestone, Infinity) !== null;
  }

  /** Reads history as far as the milestone needs. A temporary fault ends up in the Snapshot's gaps, and is not thrown. */
  async readHistory(number: number): Promise<void> {
    const takeStep = async (): Promise<boolean> => {
      if (!this.needsHistory(number)) return false;
      const before = this.current as RepoState;
      const update = await this.tryHistoryStep(before, this.choose(number));
      await this.step(async (state) => (state.repoId === before.repoId ? update(state) : state));
      return this.current?.stalled === null;
    };
    while (await this.historyLock.run(takeStep));
  }

  /** How much of a tracked milestone's history has been read, from 0 to 1. */
  progress(number: number): number {
    return describeHistory(this.current as RepoState, this.choose(number)).progress;
  }

  /** The milestone as far as it is known. It must be tracked. */
  snapshot(number: number): SnapshotData {
    const milestone = this.choose(number);
    const state = this.current as RepoState;
    if (!this.isTracked(number)) throw new Error(`Call readIssues(${number}) before snapshot(${number}).`);
    const fetchedAt = new Date(state.checkedAt).toISOString();
    const built = this.snapshots.get(number) ?? buildSnapshot(state, milestone);
    const snapshot = built.fetchedAt === fetchedAt ? built : { ...built, fetchedAt };
    this.snapshots.set(number, snapshot);
    return snapshot;
  }

  /** The feed's first page comes first in any case: it is where polls carry on from. */
  private canUseGraphql({ feed }: RepoState): boolean {
    return this.mayUseGraphql && feed !== null && !this.graphql?.isPaused;
  }

  protected spareCalls({ feed }: RepoState): number {
    return this.reader.spareCalls(!feed || (feed.next !== null && feed.pages < FIRST_PAGES));
  }

  private async tryHistoryStep(state: RepoState, milestone: MilestoneSummary): Promise<StateUpdate> {
    try {
      const update = await this.readHistoryStep(state, milestone);
      return (current) => ({ ...update(current), stalled: null });
    } catch (error) {
      if (isDeferred(error) || !(error instanceof BurnlineError)) throw error;
      // A token may lack permission for events only. That stalls the history, and is no loss of access.
      if (error.accessGone && error.code !== "missing_permission") throw error;
      const failures = error.retryAt ? 0 : (state.stalled?.failures ?? 0) + 1;
      const backoffMs = failures > 1 ? Math.min(FIRST_BACKOFF_MS * 4 ** (failures - 2), MAX_BACKOFF_MS) : 0;
      const retryAt = error.retryAt ?? this.reader.now() + (error.temporary ? backoffMs : RETRY_REFUSAL_MS);
      return (current) => ({ ...current, stalled: { reason: error.message, retryAt, failures } });
    }
  }

  protected async readHistoryStep(state: RepoState, milestone: MilestoneSummary): Promise<StateUpdate> {
    const step = nextHistoryStep(state, milestone, this.spareCalls(state));
    return (await this.readByGraphql(state, milestone, step)) ?? this.readByRest(state, step);
  }

  /** Null if REST has to do this step. */
  private async readByGraphql(
    state: RepoState,
    milestone: MilestoneSummary,
    step: HistoryStep | null,
  ): Promise<StateUpdate | null> {
    if (!this.canUseGraphql(state)) return null;
    // Loaded on demand, so that a static site's visitors without a token never download it.
    this.graphql ??= await import("./graphql/history.js").then(
      ({ GraphqlHistory }) => new GraphqlHistory(this.reader),
      () => undefined,
    );
    this.mayUseGraphql = this.graphql !== undefined;
    return this.graphql?.read(state, milestone, step) ?? null;
  }

  private async readByRest(state: RepoState, step: HistoryStep | null): Promise<StateUpdate> {
    const { reader } = this;
    if (!step) return (current) => current;
    if (reader.quota && this.spareCalls(state) <= 0) throw rateLimited(reader.quota.resetsAt);
    if (step === "feed") return readOlderPage(state, reader);
    if ("sprint" in step) return readEarlierMembers(state, reader, step.sprint);
    return (await import("./read-issue.js")).readOwnEvents(state, reader, step.issue);
  }

  protected step(advance: (state: RepoState) => Promise<RepoState>): Promise<void> {
    return this.stateLock.run(async () => {
      const before = this.current ?? emptyState(this.options.repo);
      const after = await advance(before);
      if (after === before) return;
      const changed = !this.current || showsDifferently(this.current, after);
      this.current = { ...after, revision: (this.current?.revision ?? 0) + Number(changed) };
      if (!changed) return;
      this.snapshots.clear();
      this.options.onChange?.();
    });
  }
}

/** Steps keep the same objects for what they did not change, so identity is enough. */
function showsDifferently(before: RepoState, after: RepoState): boolean {
  const shown = ({ feed, ...state }: RepoState): unknown[] => [
    state.private,
    state.webUrl,
    state.milestones,
    state.issues,
    state.events,
    state.filled,
    state.listed,
    state.sizes,
    state.stalled?.reason,
    feed?.oldestAt,
    feed?.next,
    feed?.capped,
    feed?.scan,
    feed?.older,
    state.issuesOff,
    Object.keys(state.tracked).length,
  ];
  const earlier = shown(before);
  return shown(after).some((part, index) => part !== earlier[index]);
}
