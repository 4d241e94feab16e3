import type { BurnlineError } from "../../shared/errors.js";
import { Semaphore } from "../../shared/semaphore.js";
import type { Clock } from "../base/clock.js";
import type { Logger } from "../base/log.js";
import type { Connection } from "./connection.js";
import type { Queries } from "./schema.js";

const FIRST_RETRY_MS = 500;
const MAX_RETRY_MS = 5000;
/** For a fault that someone has to mend. Each try at a file holds a descriptor until it is garbage collected. */
const MAX_RETRY_PERMANENT_MS = 60_000;
const CLOSE_TIMEOUT_MS = 1000;

/** The libraries are loaded here, so that a process without a database pays nothing for them. */
export async function connect(address: string): Promise<Connection> {
  return (await import("./connection.js")).Connection.open(address);
}

/**
 * A database that may fail at any time. No method rejects. After a failure nobody waits for it: queries give
 * undefined at once, while a timer reconnects and repeats the writes that were missed.
 */
export class Database {
  #connection: Connection | undefined;
  #isUp = true;
  #isCatchingUp = false;
  #failures = 0;
  #retryMs = FIRST_RETRY_MS;
  #maxRetryMs = MAX_RETRY_MS;
  readonly #opened: Promise<unknown>;
  /** Writes run in the order in which they were asked for. */
  readonly #writes = new Semaphore(1);
  readonly #missed = new Set<() => Promise<void>>();

  constructor(
    private readonly address: string,
    private readonly clock: Clock,
    private readonly logger: Logger,
    /** One that the caller has opened already. */
    connection?: Connection,
  ) {
    this.#connection = connection;
    this.#opened = this.#connect();
  }

  /** False from a failure until all that was missed has been written. */
  get isUp(): boolean {
    return this.#isUp;
  }

  async read<Result>(work: (db: Queries) => Promise<Result>): Promise<Result | undefined> {
    await this.#opened;
    return this.#try("read", work);
  }

  async write<Result>(work: (db: Queries) => Promise<Result>): Promise<Result | undefined> {
    await this.#opened;
    return this.#writes.run(async () => (this.#isUp || this.#isCatchingUp ? this.#try("write", work) : undefined));
  }

  /** Calls `repeat` once, when the database is next tried. */
  onRetry(repeat: () => Promise<void>): void {
    this.#missed.add(repeat);
  }

  cancelRetry(repeat: () => Promise<void>): void {
    this.#missed.delete(repeat);
  }

  /** Lets the writes that have been asked for end first. Call it once the clock is closed. */
  async close(): Promise<void> {
    const closed = this.#opened.then(() =>
      this.#writes.run(async () => {
        const connection = this.#connection;
        this.#connection = undefined;
        await connection?.close();
      }),
    );
    await new Promise<void>((resolve) => {
      const timer = setTimeout(resolve, CLOSE_TIMEOUT_MS);
      void closed.then(() => resolve(clearTimeout(timer)));
    });
  }

  async #try<Result>(kind: "read" | "write", work: (db: Queries) => Promise<Result>): Promise<Result | undefined> {
    const connection = this.#connection;
    try {
      return await connection?.transaction(kind, work);
    } catch (error) {
      // A PostgreSQL connection may hang, or lead to a former primary. A file that is full or locked can still be read.
      if (connection?.engine === "postgres" && connection === this.#connection) {
        this.#connection = undefined;
        void connection.close();
      }
      this.#fail(error);
      return undefined;
    }
  }

  async #connect(): Promise<void> {
    try {
      this.#connection ??= await connect(this.address);
    } catch (error) {
      this.#fail(error);
    }
  }

  #fail(error: unknown): void {
    this.#failures++;
    this.#maxRetryMs = this.#connection || (error as BurnlineError).temporary ? MAX_RETRY_MS : MAX_RETRY_PERMANENT_MS;
    if (!this.#isUp) return;
    this.#isUp = false;
    if (this.clock.closed) return;
    const message = `${(error as Error).message} Until then, history is kept in memory only.`;
    this.logger.warn({ code: "database_failed" }, message);
    this.#retryMs = FIRST_RETRY_MS;
    this.#retryLater();
  }

  #retryLater(): void {
    this.clock.after(this.#retryMs, () => void this.#retry());
    this.#retryMs = Math.min(this.#retryMs * 2, this.#maxRetryMs);
  }

  async #retry(): Promise<void> {
    const failures = this.#failures;
    await this.#connect();
    if (this.clock.closed) return this.close();
    if (!this.#connection) return this.#retryLater();
    this.#isCatchingUp = true;
    await this.write((db) =>
      db
        .updateTable("burnline_schema")
        .set((row) => ({ version: row.ref("version") }))
        .execute(),
    );
    const missed = [...this.#missed];
    this.#missed.clear();
    for (const repeat of missed) await repeat();
    this.#isCatchingUp = false;
    if (this.#failures > failures || this.#missed.size > 0) return this.#retryLater();
    this.#isUp = true;
    this.logger.info({}, "The database is back, and has caught up.");
  }
}
