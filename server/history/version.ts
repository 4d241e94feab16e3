/** Says which state of a repo's history something was made from. Stores and the render cache compare nothing else. */
export interface Versioned {
  /** Changes whenever a Snapshot's content may have. It is random, as two replicas could count to the same number. */
  readonly version: string;
  /** When GitHub last confirmed that content. A quiet poll moves only this. 0 before the first poll. */
  readonly checkedAt: number;
}

export const isSameVersion = (a: Versioned, b: Versioned | undefined): boolean =>
  a.version === b?.version && a.checkedAt === b.checkedAt;

/** A copy that does not keep the rest of the object alive. */
export const versionOf = ({ version, checkedAt }: Versioned): Versioned => ({ version, checkedAt });
