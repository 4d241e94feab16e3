import type { Caller } from "./accounts.js";

export interface QuotaSettings {
  /** Calls an hour, for each user, each installation, and anonymous callers together. */
  readonly limit: number;
  /** What is left of the first hour's. Default: all of it. */
  readonly remaining?: number;
  /** When the first hour ends. Default: in an hour. */
  readonly resetInMs?: number;
}

export interface Allowance {
  limit: number;
  remaining: number;
  /** Epoch seconds. */
  reset: number;
}

/** More than one process can serve in an hour. */
export const ENDLESS_QUOTA: QuotaSettings = { limit: 1_000_000_000 };

const HOUR_MS = 3_600_000;

/** Gives a function from a caller to its allowance for this hour, or to null where limits are off. */
export function createQuota(settings: QuotaSettings | null, clock: () => number): (caller: Caller) => Allowance | null {
  if (!settings) return () => null;
  const { limit, remaining = limit, resetInMs = HOUR_MS } = settings;
  const after = (ms: number): number => Math.ceil((clock() + ms) / 1000);
  const first = { limit, remaining, reset: after(resetInMs) };
  const allowances = new Map<string, Allowance>();
  return ({ kind, login }) => {
    const key = `${kind} ${login}`;
    let allowance = allowances.get(key) ?? { ...first };
    if (clock() >= allowance.reset * 1000) allowance = { limit, remaining: limit, reset: after(HOUR_MS) };
    allowances.set(key, allowance);
    return allowance;
  };
}

export function quotaHeaders({ limit, remaining, reset }: Allowance, resource = "core"): Record<string, string> {
  return {
    "x-ratelimit-limit": String(limit),
    "x-ratelimit-remaining": String(remaining),
    "x-ratelimit-used": String(limit - remaining),
    "x-ratelimit-reset": String(reset),
    "x-ratelimit-resource": resource,
  };
}
