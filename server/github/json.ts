import { explainFailure, malformedReply } from "../../shared/github/failure.js";
import type { Reply } from "./transport.js";

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** The JSON of a successful reply. Throws what a failed or malformed one means. */
export function readJson(reply: Reply, subject: string): unknown {
  if (reply.status !== 200 && reply.status !== 201) throw explainFailure({ ...reply, subject, now: Date.now() });
  try {
    return JSON.parse(reply.body);
  } catch {
    throw malformedReply(subject);
  }
}
