import { BurnlineError } from "../errors.js";
import { SNAPSHOT_VERSION, type SnapshotData } from "./types.js";

/** Checks a Snapshot that has come from elsewhere. */
export function checkSnapshot(value: unknown): SnapshotData {
  const { version, milestone, history, issues, labels, people } = (value ?? {}) as Partial<SnapshotData>;
  if (version === SNAPSHOT_VERSION && milestone && history && [issues, labels, people].every(Array.isArray)) {
    return value as SnapshotData;
  }
  const cause =
    typeof version === "number" && version !== SNAPSHOT_VERSION
      ? `This Snapshot has format ${version}, and this version of Burnline reads format ${SNAPSHOT_VERSION}`
      : "This is not a Burnline Snapshot";
  throw new BurnlineError("bad_snapshot", `${cause}. Load it again, or reload the page.`, { status: 400 });
}
