import type { Digest } from "../../shared/digest/digest.js";
import type { Coverage } from "../../shared/digest/gather.js";
import { BurnlineError } from "../../shared/errors.js";
import { spellMinute } from "../../shared/words.js";
import type { Clock } from "../base/clock.js";
import type { Logger } from "../base/log.js";
import type { DigestTarget } from "../config/digests.js";
import type { Chart } from "./message.js";
import type { DigestRecords } from "./records.js";
import type { Schedule } from "./schedule.js";
import type { WebhookClient } from "./webhook-client.js";

export const OUTCOMES = ["sent", "sent_without_chart", "failed", "missed"] as const;

/** A digest that is ready to send. */
export interface Prepared {
  readonly digest: Digest;
  readonly coverage: Coverage;
  /** Undefined if the service cannot be given one. */
  chart(): Promise<Chart | undefined>;
}

interface JobDependencies {
  prepare(last: Coverage | null): Promise<Prepared>;
  readonly records: DigestRecords;
  readonly webhooks: WebhookClient;
  count(outcome: (typeof OUTCOMES)[number]): void;
  readonly logger: Logger;
  readonly clock: Clock;
}

/** How late a digest may still be sent, after a failure or while no server was running. */
const MAX_LATE_MS = 2 * 3_600_000;
const FIRST_RETRY_MS = 30_000;
const MAX_RETRY_MS = 15 * 60_000;

/**
 * Sends one digest on its schedule. Every replica runs this, and the one that claims a run in the shared record sends it.
 * The claim comes just before the post, so a crash between the two loses that run and never repeats it.
 */
export class DigestJob {
  /** Runs that were due up to this time are settled. Unset until the record has been read. */
  #settledUntil: number | undefined;
  /** When there is next something to do. */
  #wakeAt = 0;
  #failures = 0;
  #running: Promise<void> | undefined;
  readonly #startedAt: number;
  readonly #stop = new AbortController();

  constructor(
    private readonly target: DigestTarget,
    private readonly schedule: Schedule,
    private readonly deps: JobDependencies,
  ) {
    this.#startedAt = deps.clock.now();
  }

  /** Resolves when a post in progress has ended. A run that is waiting to try again is given back. */
  async stop(): Promise<void> {
    this.#stop.abort();
    await this.#running;
  }

  /** Starts a run if one is due. */
  tick(): void {
    if (this.#running || this.deps.clock.now() < this.#wakeAt) return;
    this.#running = this.#catchUp()
      .catch((error: unknown) => this.#onFailure(error))
      .finally(() => {
        this.#running = undefined;
      });
  }

  async #catchUp(): Promise<void> {
    const { target, schedule, deps } = this;
    const { records, clock, logger } = deps;
    if (this.#settledUntil === undefined) {
      // A new digest has missed nothing. From now on its record shows what a restart has missed.
      await records.update(target, (record) =>
        record.claimedUntil === undefined ? { ...record, claimedUntil: this.#startedAt } : null,
      );
      this.#settledUntil = 0;
    }
    const { claimedUntil = this.#startedAt, coverage = null } = await records.read(target);
    const now = clock.now();
    const after = Math.max(this.#settledUntil, claimedUntil);
    const oldest = Math.max(after, now - MAX_LATE_MS);
    const due = schedule.latest(oldest, now);
    const missed = schedule.next(after);
    if (missed <= oldest) {
      deps.count("missed");
      const message = `${target.label} was not sent for ${spellMinute(missed)}. The next one covers its changes.`;
      logger.warn({ code: "digest_missed", subject: target.plan }, message);
    }
    this.#settledUntil = oldest;
    if (due !== undefined) await this.#send(due, coverage);
    this.#settledUntil = Math.max(now, after);
    this.#failures = 0;
    this.#wakeAt = schedule.next(this.#settledUntil);
  }

  async #send(due: number, last: Coverage | null): Promise<void> {
    const { target, deps } = this;
    const { records, logger } = deps;
    const { digest, coverage, chart } = await deps.prepare(last);
    if (this.#stop.signal.aborted) return;
    const isClaimed = await records.update(target, (record) =>
      (record.claimedUntil ?? 0) < due ? { ...record, claimedUntil: due } : null,
    );
    if (!isClaimed) return;

    const details = { subject: target.plan };
    let lacksChart: boolean;
    try {
      ({ lacksChart } = await deps.webhooks.send(target, digest, chart, this.#stop.signal));
    } catch (error) {
      const mayRetry = error instanceof BurnlineError && (error.temporary || error.code === "stopping");
      if (!mayRetry) return this.#report(error);
      // It was not posted, so the run is given back for this replica or the next to try.
      await records.update(target, (record) =>
        record.claimedUntil === due ? { ...record, claimedUntil: due - 1 } : null,
      );
      throw error;
    }
    deps.count(lacksChart ? "sent_without_chart" : "sent");
    const message = `${target.label} was sent without its chart. Unless it is uploaded, the chat must reach publicUrl.`;
    if (lacksChart) logger.warn({ code: "digest_without_chart", ...details }, message);
    else logger.info(details, `${target.label} was sent.`);
    await records.setCoverage(target, coverage);
  }

  #onFailure(error: unknown): void {
    const { clock } = this.deps;
    if (this.#stop.signal.aborted) return;
    const backoffMs = Math.min(FIRST_RETRY_MS * 2 ** this.#failures++, MAX_RETRY_MS);
    const retryAt = (error instanceof BurnlineError && error.retryAt) || 0;
    this.#wakeAt = Math.max(clock.now() + backoffMs, Math.min(retryAt, clock.now() + MAX_LATE_MS));
    // At start-up the store may be down while nothing is due.
    const isDue = this.schedule.next(this.#settledUntil ?? this.#startedAt) <= clock.now();
    if (isDue) this.#report(error, ` The next try is at ${spellMinute(this.#wakeAt)}.`);
  }

  #report(error: unknown, next = ""): void {
    const { label, plan: subject } = this.target;
    const { count, logger } = this.deps;
    count("failed");
    if (error instanceof BurnlineError) {
      logger.warn({ code: "digest_failed", cause: error.code, subject }, `${label} failed. ${error.message}${next}`);
    } else logger.error({ code: "digest_failed", error, subject }, `${label} failed unexpectedly.${next}`);
  }
}
