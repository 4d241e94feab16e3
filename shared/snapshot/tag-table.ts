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

  lists() {
    return {
      labels: this.labels.tags.map(([name, color]) => ({ name, color })),
      people: this.people.tags.map(([login, avatarUrl]) => ({ login, avatarUrl })),
    };
  }
}
