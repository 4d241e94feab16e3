/**
 * One read from GitHub: a poll of the repo, the issues of a plan, or the past events of a plan.
 * Replicas send each other these names, so their spelling is fixed.
 */
export type Job = "poll" | `issues ${string}` | `history ${string}`;

type JobKind = "poll" | "issues" | "history";

export const isJob = (text: string): text is Job => /^(?:poll|(?:issues|history) [\w-]+)$/.test(text);

/** `plan` is empty for a poll. */
export function parseJob(job: Job): { kind: JobKind; plan: string } {
  const [kind, plan = ""] = job.split(" ");
  return { kind: kind as JobKind, plan };
}
