/**
 * Whom a call to GitHub is for, the most urgent first: someone who is waiting for the answer; keeping watched plans up
 * to date; or reading ahead in bulk. A bulk call fails with `bulk_paused` once it would use the quota's second half.
 */
export const PRIORITIES = ["waiting", "poll", "bulk"] as const;

export type Priority = (typeof PRIORITIES)[number];

/** A function suits work that others can join: it is read again while the call is queued. */
export type PriorityOption = Priority | (() => Priority);

export const priorityOf = (option: PriorityOption): Priority => (typeof option === "function" ? option() : option);
