import { type KnownIssue, type RepoState, withIssues } from "../history/state.js";

/** Changes that leave no event, and that a poll would therefore find late or never. */
export interface SilentChanges {
  /** The repo itself: it may have been renamed or replaced, or the token may be another, which need not wait to retry. */
  readonly repo?: boolean;
  /** Any issue, as when a label is renamed. */
  readonly issues?: boolean;
  /** The numbers of issues that were deleted or transferred. */
  readonly gone?: readonly number[];
}

/** An issue that was found to be deleted or transferred at `now`, in epoch milliseconds. Its title is erased. */
export const asGone = (issue: KnownIssue, now: number): KnownIssue => ({
  ...issue,
  title: "",
  goneAt: Math.floor(now / 1000),
});

/** Marks issues as gone, and makes the next poll read the rest again. `now` is in epoch milliseconds. */
export function expire(state: RepoState, { repo, issues, gone = [] }: SilentChanges, now: number): RepoState {
  const known = gone.flatMap((number) => state.issues[number] ?? []).filter(({ goneAt }) => !goneAt);
  const tracked = Object.entries(state.tracked).map(([number, milestone]) => [number, { ...milestone, readAt: 0 }]);
  return {
    ...withIssues(
      state,
      known.map((issue) => asGone(issue, now)),
    ),
    ...(repo && { repoPage: { ...state.repoPage, readAt: 0 }, stalled: null }),
    ...(issues && { tracked: Object.fromEntries(tracked) }),
  };
}
