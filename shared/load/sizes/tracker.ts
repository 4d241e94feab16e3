import { BurnlineError } from "../../errors.js";
import { rateLimited } from "../../github/failure.js";
import type { FieldSizes, RepoState } from "../../history/state.js";
import type { MilestoneSummary, SnapshotData } from "../../snapshot/types.js";
import { poll } from "../poll.js";
import type { StateUpdate } from "../read-feed.js";
import { readMembers } from "../read-members.js";
import { RepoTracker, type TrackerOptions } from "../tracker.js";
import { BATCH, readEvents } from "./events.js";
import { mayQuery, pollSizes } from "./poll.js";
import { readable, withFieldSizes } from "./snapshot.js";
import { lacksEvents, sizesOf, withSizes } from "./state.js";
import { readList, readOne } from "./values.js";

/** A milestone's list of values, some issues' events, or one issue's value. */
type SizesStep = { readonly list: number } | { readonly events: number[] } | { readonly issue: number };

/** A repo's tracker, which takes sizes from the issue field that `sizeField` names, if any. */
export function createTracker({
  sizeField,
  ...options
}: TrackerOptions & { readonly sizeField?: string }): RepoTracker {
  if (typeof (sizeField ?? "") !== "string") {
    throw new BurnlineError("bad_option", "sizeField must be text. Give an issue field's name.", { status: 400 });
  }
  return sizeField?.trim() ? new SizeFieldTracker(options, sizeField.trim()) : new RepoTracker(options);
}

/** A class of its own, so that a static site without the key does not download it. */
class SizeFieldTracker extends RepoTracker {
  /** By the Snapshot without sizes, which a new state or a poll replaces. */
  private readonly sized = new WeakMap<SnapshotData, SnapshotData>();
  /** Building a Snapshot for each batch of sizes would be slow, so the issues that it holds are cached. */
  private needed: { key: unknown[]; plans: { milestone: number; issues: number[] }[] } | undefined;

  constructor(
    options: TrackerOptions,
    private readonly field: string,
  ) {
    super(options);
  }

  override poll(): Promise<void> {
    const { reader, field, mayUseGraphql: hasGraphql } = this;
    return this.step(async (state) => pollSizes(state, await poll(state, reader), reader, { field, hasGraphql }));
  }

  /** A list of values that is too long for every poll is revalidated when its milestone's issues have been. */
  override async recheck(): Promise<void> {
    const before = this.state;
    await super.recheck();
    if (!before || before.tracked === this.state?.tracked) return;
    const { reader, field, mayUseGraphql: hasGraphql } = this;
    await this.step((state) => pollSizes(before, state, reader, { field, hasGraphql }));
  }

  /** The values come in the same step as the issues, so that no chart is drawn without them. */
  override async readIssues(number: number): Promise<void> {
    if (this.isTracked(number)) return;
    await this.step(async (before) => {
      if (this.isTracked(number)) return before;
      const state = await readMembers(before, this.reader, this.choose(number));
      const sizes = sizesOf(state, this.field);
      return withSizes(state, (await readList(state, this.reader, sizes, number))(sizes));
    });
  }

  override lacksHistory(number: number): boolean {
    return super.lacksHistory(number) || (this.isTracked(number) && this.nextStep(number) !== null);
  }

  override snapshot(number: number): SnapshotData {
    const plain = super.snapshot(number);
    const state = this.state as RepoState;
    const reading = { hasGraphql: this.mayUseGraphql, stalled: state.stalled?.reason };
    const snapshot = this.sized.get(plain) ?? withFieldSizes(plain, sizesOf(state, this.field), reading);
    this.sized.set(plain, snapshot);
    return snapshot;
  }

  protected override async readHistoryStep(state: RepoState, milestone: MilestoneSummary): Promise<StateUpdate> {
    const { reader, field } = this;
    const sizes = sizesOf(state, field);
    const isWaiting = sizes.lists[milestone.number] && super.lacksHistory(milestone.number);
    const step = isWaiting ? null : this.nextStep(milestone.number);
    if (!step) return super.readHistoryStep(state, milestone);
    if (!("events" in step) && reader.quota && this.spareCalls(state) <= 0) throw rateLimited(reader.quota.resetsAt);
    const update = await ("events" in step
      ? readEvents(state, reader, field, step.events)
      : "list" in step
        ? readList(state, reader, sizes, step.list)
        : readOne(state, reader, sizes, step.issue));
    // If a poll has had news meanwhile, this reply may be the older one, and is asked for again.
    return (current) => (current.sizes === state.sizes ? withSizes(current, update(sizes)) : current);
  }

  private nextStep(number: number): SizesStep | null {
    const state = this.state as RepoState;
    const sizes: FieldSizes = sizesOf(state, this.field);
    if (!sizes.lists[number]) return { list: number };
    const plans = this.plansOf(state, number);
    if (this.mayUseGraphql && mayQuery(sizes, this.reader.now())) {
      const events = new Set(plans.flatMap(({ issues }) => issues.filter((each) => lacksEvents(state, sizes, each))));
      return events.size > 0 ? { events: [...events].slice(0, BATCH) } : null;
    }
    const unread = plans.flatMap(({ issues }) => issues.filter((each) => !sizes.issues[each]));
    const isMember = (milestone: number): boolean => unread.some((each) => state.issues[each]?.milestone === milestone);
    const list = plans.find(({ milestone }) => !sizes.lists[milestone] && isMember(milestone))?.milestone;
    return list ? { list } : unread[0] ? { issue: unread[0] } : null;
  }

  /** The milestone and its earlier sprints, the latest first, each with its issues. */
  private plansOf({ milestones, issues, events, feed, filled, listed }: RepoState, number: number) {
    const key = [number, milestones, issues, events, feed, filled, listed];
    if (!this.needed?.key.every((part, index) => part === key[index])) {
      const snapshot = super.snapshot(number);
      const plans = [snapshot, ...(snapshot.earlier ?? []).toReversed()];
      this.needed = { key, plans: plans.map((plan) => ({ milestone: plan.milestone.number, issues: readable(plan) })) };
    }
    return this.needed.plans;
  }
}
