import type { FetchReply } from "../../shared/github/fetch.js";

/** Polling leaves this many calls unspent, so that another milestone's issue list can still be fetched. */
const RESERVE = 6;

/** What GitHub last said of the hourly quota. Until it has said anything, as on GitHub Enterprise, there is no limit. */
export class Quota {
  /** Calls made that GitHub charges for. */
  spent = 0;
  limit = Number.POSITIVE_INFINITY;
  resetAt = 0;
  private remaining = 0;

  constructor(
    private readonly hasToken: boolean,
    private readonly onChange: () => void,
  ) {}

  left(): number {
    return Date.now() < this.resetAt ? this.remaining : Number.POSITIVE_INFINITY;
  }

  /** Reads the rate limit headers of a reply. */
  record({ status, headers }: FetchReply): void {
    // Without a token, even a 304 is charged.
    if (status !== 304 || !this.hasToken) this.spent++;
    const remaining = headers.get("x-ratelimit-remaining");
    if (remaining === null) return;
    this.remaining = Number(remaining);
    this.limit = Number(headers.get("x-ratelimit-limit"));
    const resetAt = Number(headers.get("x-ratelimit-reset")) * 1000;
    // If the visitor's clock runs fast, the reset seems to have passed. Wait a minute rather than call without pause.
    this.resetAt = resetAt > Date.now() ? resetAt : Date.now() + 60_000;
    this.onChange();
  }

  /** The shortest wait between polls of `cost` calls with which the quota lasts until it is reset. */
  minPollIntervalMs(cost: number): number {
    const polls = Math.floor((this.left() - RESERVE) / cost);
    return Math.max(0, this.resetAt - Date.now()) / Math.max(polls, 1);
  }

  notice(): string | undefined {
    const left = this.left();
    if (left > RESERVE) return undefined;
    const until = new Date(this.resetAt).toLocaleTimeString([], { timeStyle: "short" });
    const kept = left ? `, but for ${left} kept for issue lists` : "";
    const fix = this.hasToken ? "" : " A personal token, under Settings, raises it.";
    return `GitHub's rate limit of ${this.limit} calls an hour is used up until ${until}${kept}.${fix}`;
  }
}
