import { explainFailure, malformedReply } from "../../shared/github/failure.js";
import type { GitHubReply } from "./transport.js";

/** The JSON of a successful reply. A failed or malformed one is thrown as a BurnlineError. */
export function readJson(reply: GitHubReply, subject: string): unknown {
  if (reply.status !== 200 && reply.status !== 201) throw explainFailure({ ...reply, subject, now: reply.receivedAt });
  try {
    return JSON.parse(reply.body);
  } catch {
    throw malformedReply(subject);
  }
}
