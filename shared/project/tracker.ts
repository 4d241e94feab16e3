import { BurnlineError } from "../errors.js";
import { parseProjectName } from "../github/project-name.js";
import { sameJson } from "../history/state.js";
import type { SilentChanges } from "../load/expire.js";
import { Semaphore } from "../semaphore.js";
import type { MilestoneSummary, SnapshotData } from "../snapshot/types.js";
import { chooseFields } from "./choose-fields.js";
import { describeProject, type ProjectDescription } from "./describe.js";
import { quoted } from "./names.js";
import { type Plans, plansOf } from "./plan/plans.js";
import { selectPlan } from "./plan/select.js";
import { buildProjectSnapshot } from "./plan/snapshot.js";
import { poll } from "./poll.js";
import { Budget } from "./read/budget.js";
import { type ClientOptions, ProjectClient } from "./read/client.js";
import { ProjectReader } from "./read/reader.js";
import { unlessSame } from "./record/item.js";
import type { ProjectSettings } from "./settings.js";
import { emptyProjectState, isProjectState, type ProjectState } from "./state.js";

export interface ProjectTrackerOptions extends ClientOptions, ProjectSettings {
  /** A `state` kept from earlier. One of another version or project is passed over. */
  readonly state?: unknown;
  /** A record that may be used only once GitHub has confirmed that this token can read its project. */
  readonly unconfirmed?: ProjectState | null;
  /** The time that paces the use of GitHub's quota, in epoch milliseconds. Default `now`. */
  readonly quotaTime?: () => number;
  /** Called when a Snapshot may have changed in more than its `fetchedAt`. */
  readonly onChange?: () => void;
}

/**
 * Keeps the record of one project, and makes its Snapshots. A plan's id is its iteration's, or `all`.
 * A poll records every likely field. Only the methods that give plans throw if the choice of one is ambiguous.
 */
export class ProjectTracker {
  #state: ProjectState;
  #plans: Plans | undefined;
  readonly #reader: ProjectReader;
  readonly #budget: Budget;
  readonly #lock = new Semaphore(1);
  #hasPolled = false;
  #wasPolling = false;
  #mustConfirm = false;

  constructor(private readonly options: ProjectTrackerOptions) {
    const name = parseProjectName(options.project);
    if (!name) {
      const message = `${quoted([options.project])} is not a project. Write it as projects/owner/number.`;
      throw new BurnlineError("bad_project", message, { status: 400 });
    }
    this.#budget = new Budget(options.quotaTime ?? options.now);
    this.#reader = new ProjectReader(new ProjectClient(options, this.#budget), name);
    this.#state = emptyProjectState(options.project);
    this.restore(options.state);
  }

  /** Immutable JSON. Its `id` is null until the first poll. */
  get state(): ProjectState {
    return this.#state;
  }

  /** Carries on from a state made elsewhere. False if it is of another version or project. */
  restore(state: unknown): boolean {
    if (!isProjectState(this.options.project, state)) return false;
    if (state.checkedAt < this.#state.checkedAt) this.#wasPolling = false;
    this.#state = state;
    this.#plans = undefined;
    this.#budget.spentUntil = Math.max(this.#budget.spentUntil, state.spentUntil);
    return true;
  }

  /** Checks for changes and records them. While the project's share of the quota is used up, it does nothing. */
  poll(): Promise<void> {
    return this.#lock.run(async () => {
      const before = this.#state;
      if (!this.#budget.hasPoints && before.id !== null && !this.#mustConfirm) return;
      const wasPolling = this.#wasPolling;
      this.#wasPolling = false;
      const after = await this.#pollOnce(wasPolling).catch((error: unknown) => {
        if (error instanceof BurnlineError && error.code === "project_changing") return this.#pollOnce(wasPolling);
        throw error;
      });
      this.#wasPolling = true;
      this.#mustConfirm = false;
      // Settings may have changed since a stored record's Snapshots were made, so a first poll counts as a change.
      const isNew = !this.#hasPolled || differs(before, after);
      this.#hasPolled = true;
      const lastPlans = this.#plans;
      const isNewQuarter = quarterHourOf(before) !== quarterHourOf(after);
      this.#state = { ...after, spentUntil: this.#budget.spentUntil };
      if (isNew || isNewQuarter) this.#plans = undefined;
      // An iteration ends, and another becomes current, with no change on the board.
      if (
        isNew ||
        (isNewQuarter &&
          lastPlans &&
          !sameJson(this.#outline(lastPlans, before), this.#outline(this.#anyPlans(), after)))
      ) {
        this.options.onChange?.();
      }
    });
  }

  /** Makes the next poll read everything. With `repo`, the token may be another, so that poll is never put off. */
  expire({ repo, issues, gone }: SilentChanges): Promise<void> {
    return this.#lock.run(async () => {
      if (repo || issues || gone?.length) this.#state = { ...this.#state, fullReadAt: 0 };
      this.#mustConfirm ||= Boolean(repo);
    });
  }

  /** The iterations, oldest first. A project without any has one plan, `all`. */
  listPlans(): (MilestoneSummary & { readonly id: string })[] {
    if (this.#state.id === null) return [];
    const { iterations, all } = this.#chosenPlans();
    return (iterations.length > 0 ? iterations : [all]).map(({ summary }) => summary);
  }

  /** The id of the plan that an iteration's id, `current` or `all` names. Throws a 404 if there is none. */
  findPlan(selector: string): string {
    return this.#select(selector).summary.id;
  }

  /** Takes any selector. */
  snapshot(selector: string): SnapshotData {
    return buildProjectSnapshot(this.#state, this.#chosenPlans(), this.#select(selector), this.options);
  }

  describe(): ProjectDescription {
    return describeProject(this.#state, this.#chosenPlans(), this.options);
  }

  #pollOnce(wasPolling: boolean): Promise<ProjectState> {
    const { options } = this;
    const now = (): number => Math.floor(options.now() / 1000);
    const earlier = options.unconfirmed ?? null;
    return poll(this.#state, {
      reader: this.#reader,
      budget: this.#budget,
      settings: options,
      now,
      wasPolling,
      earlier,
    });
  }

  #select(selector: string) {
    return selectPlan(
      this.options.project,
      this.#chosenPlans(),
      selector,
      this.options.now() / 1000,
      this.options.timeZone,
    );
  }

  #outline(plans: Plans, { project, checkedAt }: ProjectState): unknown {
    const current = selectPlan(project, plans, "current", checkedAt, this.options.timeZone);
    return [current.summary.id, plans.iterations.map(({ summary }) => summary.closedAt)];
  }

  #anyPlans(): Plans {
    this.#plans ??= plansOf(this.#state, chooseFields(this.#state, this.options), this.options);
    return this.#plans;
  }

  #chosenPlans(): Plans {
    const plans = this.#anyPlans();
    if (plans.choice.problem) throw plans.choice.problem;
    return plans;
  }
}

/** In every time zone, a day begins on a quarter of an hour. */
const quarterHourOf = ({ checkedAt }: ProjectState): number => Math.floor((checkedAt + 1) / 900);

/** Whether two states differ in more than GitHub's timestamps, which a comment on an issue moves too. */
function differs(before: ProjectState, after: ProjectState): boolean {
  const keys = ["title", "url", "isPublic", "outages", "fields"] as const;
  if (keys.some((key) => before[key] !== after[key]) || before.items.length !== after.items.length) return true;
  return (
    before.items !== after.items &&
    before.items.some((item, index) => {
      const { updatedAt, contentUpdatedAt } = item;
      const next = after.items[index] ?? item;
      return next !== item && unlessSame(item, { ...next, updatedAt, contentUpdatedAt }) !== item;
    })
  );
}
