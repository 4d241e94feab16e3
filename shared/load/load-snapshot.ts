import { type Instant, toMilliseconds } from "../calendar/instant.js";
import { BurnlineError } from "../errors.js";
import type { Fetch } from "../github/fetch.js";
import type { SnapshotData } from "../snapshot/types.js";
import { parseMilestoneSelector } from "./milestones.js";
import { createTracker } from "./sizes/tracker.js";

export interface LoadOptions {
  /** `owner/name`. */
  readonly repo: string;
  /** A milestone's number. Default `"current"`: the one that the team is working on. */
  readonly milestone?: number | "current";
  /** The platform's `fetch`, or one like it. */
  readonly fetch: Fetch;
  /** The time, or a clock such as `Date.now`. */
  readonly now: Instant | (() => Instant);
  /** Default `https://api.github.com`. */
  readonly apiUrl?: string;
  /** Sent to the origin of `apiUrl` and nowhere else. With it, a long history is read by GraphQL, in POST requests. */
  readonly token?: string;
  /** The name of an issue field to take sizes from, in place of labels. */
  readonly sizeField?: string;
}

/** Reads one milestone with all the history that can be had. Rejects with a BurnlineError. */
export async function loadSnapshot({ milestone = "current", now, ...source }: LoadOptions): Promise<SnapshotData> {
  if (typeof source.fetch !== "function") {
    const message = "loadSnapshot needs a fetch function. Pass the platform's: { repo, fetch, now: Date.now }.";
    throw new BurnlineError("bad_option", message, { status: 400 });
  }
  const selector = parseMilestoneSelector(String(milestone));
  const tracker = createTracker({ ...source, now: () => toMilliseconds(typeof now === "function" ? now() : now) });
  await tracker.refresh();
  const number = await tracker.readChosen(selector);
  await tracker.readHistory(number);
  return tracker.snapshot(number);
}
