import { type SnapshotData, type SnapshotIssue, Step, UNDATED } from "../snapshot/types.js";
import { fieldSizeReader, sizeReader } from "../view/sizes.js";
import type { View } from "../view/view.js";
import { labelKey } from "./label-key.js";
import type { Issue } from "./types.js";

/** People often close an issue first, and label it right after. */
const LABEL_AFTER_CLOSE_MS = 10 * 60_000;

/** Steps that only a replay has, made from an issue's `sizes` and `statuses`. They hold the new value, or -1 for none. */
const SIZE = -1;
const STATUS = -2;

const NONE: readonly number[] = [];

/** What replaying needs to know of a Snapshot's labels and of the time. */
export interface ReplayRules {
  /** By label index. */
  readonly sizes: readonly (number | null)[];
  /** The points of a size field's value. */
  sizeOfValue(value: number | string | null): number | null;
  readonly meansDone: readonly boolean[];
  readonly meansDropped: readonly boolean[];
  readonly labelNames: readonly string[];
  /** By person index. */
  readonly logins: readonly string[];
  readonly fetchedAt: number;
  /** When a project was first read. NaN for a milestone, whose past GitHub keeps. */
  readonly recordedFrom: number;
  readonly cutoff: number;
}

export function replayRules(snapshot: SnapshotData, view: View, cutoff: number): ReplayRules {
  const sizeOf = sizeReader(view);
  const isOneOf = (names: readonly string[]): boolean[] => {
    const wanted = new Set(names.map(labelKey));
    return snapshot.labels.map(({ name }) => wanted.has(labelKey(name)));
  };
  return {
    sizes: snapshot.labels.map(({ name }) => (snapshot.sizeField ? null : sizeOf(name))),
    sizeOfValue: fieldSizeReader(view),
    meansDone: isOneOf(view.doneLabels),
    meansDropped: isOneOf(view.dropLabels),
    labelNames: snapshot.labels.map(({ name }) => name),
    logins: snapshot.people.map(({ login }) => login),
    fetchedAt: Date.parse(snapshot.fetchedAt),
    recordedFrom: Date.parse(snapshot.history.recordedFrom ?? ""),
    cutoff,
  };
}

/** Replays one issue's steps, a second at a time. */
export class Replay {
  /** When the steps last taken happened, in epoch milliseconds. */
  at = 0;
  state: Issue["state"] = "removed";
  size: number | null = null;
  /** An index into the Snapshot's `statuses`, or -1. */
  status = -1;
  /** Since when it has been done, whether or not it was in the milestone then. */
  doneAt: number | null = null;
  labels: readonly number[] = NONE;
  assignees: readonly number[] = NONE;
  private member = false;
  /** The last of Complete, Drop and Reopen. */
  private closeState: number = Step.Reopen;
  private closedAt = 0;
  private doneByLabel = false;
  private hasDropLabel = false;
  private droppedByLabel = false;
  private position = 0;
  private readonly steps: readonly number[];

  constructor(
    readonly issue: SnapshotIssue,
    private readonly rules: ReplayRules,
  ) {
    this.steps = issue.sizes || issue.statuses ? withFieldSteps(issue, rules) : issue.steps;
  }

  /** Takes the next second's steps. False when there are none before the cut-off. */
  advance(): boolean {
    const { steps } = this;
    const second = steps[this.position];
    if (second === undefined) return false;
    const at = second === UNDATED ? Math.max(this.rules.fetchedAt, this.at) : second * 1000;
    if (at > this.rules.cutoff) return false;

    this.at = at;
    for (; steps[this.position] === second; this.position += 3) {
      this.take(steps[this.position + 1] as number, steps[this.position + 2] as number);
    }
    const isClosed = this.closeState === Step.Complete;
    // It stays dropped when the label goes, as bots take theirs off closed issues.
    this.droppedByLabel =
      isClosed && (this.droppedByLabel || (this.hasDropLabel && at - this.closedAt <= LABEL_AFTER_CLOSE_MS));
    const dropped = this.closeState === Step.Drop || this.droppedByLabel;
    const done = !dropped && (isClosed || this.doneByLabel);
    this.doneAt = done ? (this.doneAt ?? at) : null;
    this.state = !this.member ? "removed" : dropped ? "dropped" : done ? "done" : "open";
    return true;
  }

  logins(): string[] {
    return namesOf(this.assignees, this.rules.logins);
  }

  labelNames(): string[] {
    return namesOf(this.labels, this.rules.labelNames);
  }

  private take(step: number, index: number): void {
    if (step === SIZE) this.size = index < 0 ? null : index;
    else if (step === STATUS) this.status = index;
    else if (step <= Step.Leave) this.member = step === Step.Join;
    else if (step <= Step.Reopen) {
      this.closeState = step;
      this.closedAt = this.at;
    } else if (step >= Step.Assign) this.assignees = toggled(this.assignees, index, step === Step.Assign);
    else {
      const { sizes, meansDone, meansDropped } = this.rules;
      this.labels = toggled(this.labels, index, step === Step.Label);
      if (meansDone[index]) this.doneByLabel = this.labels.some((label) => meansDone[label]);
      if (meansDropped[index]) this.hasDropLabel = this.labels.some((label) => meansDropped[label]);
      if (sizes[index] === null || this.issue.sizes) return;
      this.size = null;
      for (const label of this.labels) {
        const points = sizes[label] ?? null;
        if (points !== null) this.size = tidy((this.size ?? 0) + points);
      }
    }
  }
}

function withFieldSteps({ steps, sizes = [], statuses = [] }: SnapshotIssue, rules: ReplayRules): number[] {
  return [
    ...steps.flatMap((_, at) => (at % 3 ? [] : [steps.slice(at, at + 3)])),
    ...sizes.map(([at, value]) => [at, SIZE, rules.sizeOfValue(value) ?? -1]),
    ...statuses.map(([at, status]) => [at, STATUS, status ?? -1]),
  ]
    .sort(([a = 0], [b = 0]) => a - b)
    .flat();
}

/** In alphabetical order. `sort` is slow even on a list of one, so it is called only when needed. */
function namesOf(indexes: readonly number[], names: readonly string[]): string[] {
  const list = indexes.map((index) => names[index] ?? "");
  return list.every((name, position) => position === 0 || (list[position - 1] as string) < name) ? list : list.sort();
}

/** Gives a new list of just the right length: one that has been pushed to keeps room for 16 more, on every issue. */
function toggled(list: readonly number[], item: number, present: boolean): readonly number[] {
  const position = list.indexOf(item);
  if (present === position >= 0) return list;
  if (present) return list.length === 0 ? [item] : list.toSpliced(list.length, 0, item);
  return list.length === 1 ? NONE : list.toSpliced(position, 1);
}

export const inScope = (state: Issue["state"]): boolean => state === "open" || state === "done";

/** Rounds away floating-point error in sums of fractions, and the sign of a zero. */
export const tidy = (amount: number): number => Math.round(amount * 1e6) / 1e6 + 0;
