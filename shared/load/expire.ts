import { type RepoState, withIssues } from "../history/state.js";

/** Changes that leave no event, and that a poll would therefore find late or never. */
export interface SilentChanges {
  /** The repo itself: it may have been renamed or replaced, or the token may be another, which need not wait to retry. */
  readonly repo?: boolean;
  /** Any issue, as when a label is renamed. */
  readonly issues?: boolean;
  /** The numbers of issues that were deleted or transferred. */
  readonly gone?: readonly number[];
}

/** Marks issues as gone, and makes the next poll read the rest again. `now` is in epoch milliseconds. */
export function expire(state: RepoState, { repo, issues, gone = [] }: SilentChanges, now: number): RepoState {
  const known = gone.flatMap((number) => state.issues[number] ?? []).filter(({ goneAt }) => !goneAt);
  const tracked = Object.entries(state.tracked).map(([number, milestone]) => [number, { ...milestone, readAt: 0 }]);
  return {
    ...withIssues(
      state,
      known.map((issue) => ({ ...issue, title: "", goneAt: Math.floor(now / 1000) })),
    ),
    ...(repo && { repoPage: { ...state.repoPage, readAt: 0 }, stalled: null }),
    ...(issues && { tracked: Object.fromEntries(tracked) }),
  };
}
