import type { Burndown, Range } from "../count/types.js";

/** `byDue` as people are told it: no more than the work in hand, and with the finished work that has since left. */
export function likelyDone({ totals, progress }: Pick<Burndown, "totals" | "progress">, byDue: Range): Range {
  const told = (amount: number): number => Math.min(amount, totals.scope) + (progress.done - totals.done);
  return { low: told(byDue.low), likely: told(byDue.likely), high: told(byDue.high) };
}
