import type { Warning } from "../snapshot/types.js";
import type { Count } from "./count.js";
import { inScope } from "./replay.js";
import { are, warnIf } from "./warn.js";

/** The verdict reads this warning, so even a Report that is only drawn has it. */
export function pullRequestWarning({ pullRequestsLeftOut }: Count): Warning[] {
  const count = pullRequestsLeftOut.filter(({ end }) => inScope(end.state)).length;
  const message = `${are(count, "pull request")} left out. Switch on pullRequests to count pull requests too.`;
  return warnIf(count, "pull_requests_left_out", message, { pullRequests: true });
}
