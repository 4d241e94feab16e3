import type { RateLimit } from "../../load/reader.js";

/** With the burst and one more read of a large board on top, this stays below half of GitHub's 5,000 points an hour. */
const POINTS_PER_HOUR = 1700;
const BURST_POINTS = 400;
const USUAL_LIMIT = 5000;
/** Once half of the token's quota is gone, as when several busy boards share it, each point counts this many times. */
const SCARCITY = 4;

const MS_PER_POINT = 3_600_000 / POINTS_PER_HOUR;

/** A rate limit on the GraphQL points that one project spends, however often it is polled. */
export class Budget {
  /** Epoch milliseconds at which all that was spent has been earned. The state carries it over restarts and replicas. */
  spentUntil = 0;
  /** All points spent so far. */
  points = 0;

  constructor(private readonly now: () => number) {}

  /** A poll that is allowed to begin runs to its end, and later ones wait for what it overspent. */
  get hasPoints(): boolean {
    const owedMs = this.spentUntil - this.now();
    // No read owes hours, so the clock was set back.
    if (owedMs > 4 * 3_600_000) this.spentUntil = 0;
    return this.spentUntil - this.now() < BURST_POINTS * MS_PER_POINT;
  }

  spend(points: number, quota: RateLimit | null): void {
    const weight = quota
      ? Math.max(USUAL_LIMIT / quota.limit, 1) * (quota.remaining < quota.limit / 2 ? SCARCITY : 1)
      : 1;
    this.points += points;
    this.spentUntil = Math.ceil(Math.max(this.spentUntil, this.now()) + points * weight * MS_PER_POINT);
  }
}
