import { type SnapshotData, type SnapshotIssue, Step } from "./types.js";

/** A label with its colour, or a person with their avatar. */
export type Tag = readonly [name: string, look: string | null];

/** Numbers labels or people, so that steps can name them by index. A name keeps the first look that it is given. */
class TagTable {
  readonly tags: Tag[] = [];
  private readonly indexes = new Map<string, number>();

  indexOf(tag: Tag): number {
    let index = this.indexes.get(tag[0]);
    if (index === undefined) {
      index = this.tags.push(tag) - 1;
      this.indexes.set(tag[0], index);
    }
    return index;
  }
}

/** The two tables of a Snapshot. */
export class SnapshotTags {
  readonly labels = new TagTable();
  readonly people = new TagTable();

  /** An issue of another Snapshot, with its labels and people numbered by these tables. */
  adopt(issue: SnapshotIssue, from: Pick<SnapshotData, "labels" | "people">): SnapshotIssue {
    const label = (index: number): number => {
      const { name = "", color = null } = from.labels[index] ?? {};
      return this.labels.indexOf([name, color]);
    };
    const person = (index: number): number => {
      const { login = "", avatarUrl = null } = from.people[index] ?? {};
      return this.people.indexOf([login, avatarUrl]);
    };
    const steps = issue.steps.map((value, at) => {
      const step = issue.steps[at - 1] ?? 0;
      return at % 3 === 2 && step >= Step.Label ? (step >= Step.Assign ? person : label)(value) : value;
    });
    return { ...issue, steps, ...(issue.guessedLabels && { guessedLabels: issue.guessedLabels.map(label) }) };
  }

  lists() {
    return {
      labels: this.labels.tags.map(([name, color]) => ({ name, color })),
      people: this.people.tags.map(([login, avatarUrl]) => ({ login, avatarUrl })),
    };
  }
}
