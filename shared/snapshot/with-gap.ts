import type { SnapshotData, Warning } from "./types.js";

/** The Snapshot with one more warning about its history, if one is given. */
export const withGap = (snapshot: SnapshotData, gap: Warning | undefined): SnapshotData =>
  gap ? { ...snapshot, history: { ...snapshot.history, gaps: [...snapshot.history.gaps, gap] } } : snapshot;
