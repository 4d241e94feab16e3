import { BurnlineError } from "../../shared/errors.js";
import type { Fetch } from "../../shared/github/fetch.js";
import { quotaOf } from "../../shared/load/reader.js";
import { plural } from "../../shared/words.js";
import { quote } from "../config/faults.js";
import { UsageError } from "./errors.js";

/** All of an anonymous caller's hour, of which half would be too little for a chart. */
const MIN_DEFAULT_CALLS = 60;

export function readMaxCalls(typed: string | undefined): number | undefined {
  if (typed === undefined) return undefined;
  if (/^[1-9]\d{0,8}$/.test(typed.trim())) return Number(typed);
  throw new UsageError(`--max-calls cannot be ${quote(typed)}. Give a whole number from 1 up.`);
}

/** Refuses calls past a limit. The default is half the hourly quota, as in Actions all of a repo's workflows share it. */
export function withCallLimit(fetch: Fetch, maxCalls: number | undefined): Fetch {
  let calls = 0;
  let defaultLimit = Infinity;
  return async (url, init) => {
    if (calls >= (maxCalls ?? defaultLimit)) {
      const message = `The command stopped after ${plural(calls, "call")} to GitHub. Allow more with --max-calls.`;
      throw new BurnlineError("call_limit", message, { status: 503 });
    }
    calls++;
    const reply = await fetch(url, init);
    const quota = init.body ? null : quotaOf(reply.headers);
    if (quota) defaultLimit = Math.max(quota.limit / 2, MIN_DEFAULT_CALLS);
    return reply;
  };
}
