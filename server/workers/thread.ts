import { once } from "node:events";
import { createRequire } from "node:module";
import type { Piscina } from "piscina";
import { BurnlineError } from "../../shared/errors.js";
import { type Clock, stopping } from "../base/clock.js";
import { errorCode } from "../base/error-code.js";
import type { ErrorLog } from "../base/error-log.js";
import { LIMITS } from "../base/limits.js";
import { type Outcome, unwrap } from "./outcome.js";

/** The code that a thread runs. Tasks and results must survive a structured clone. */
export interface Script<Task, Result> {
  /** The module, whose default export is `run` wrapped in `withOutcome`. It may throw, as in a CommonJS bundle. */
  locate(): URL;
  /** For the main thread, if no worker can start. */
  run(task: Task): Promise<Result>;
}

export interface ThreadDependencies {
  readonly clock: Clock;
  readonly errorLog: ErrorLog;
}

type Pool<Task, Result> = Piscina<Task | null, Outcome<Result>>;

const IDLE_MS = 60_000;

/** One worker thread, for one task at a time. It starts on first use, ends when idle, and is replaced if it dies. */
export class Thread<Task, Result> {
  #pool: Promise<Pool<Task, Result>> | undefined;
  #hasStarted = false;
  #cannotStart = false;

  constructor(
    private readonly script: Script<Task, Result>,
    private readonly deps: ThreadDependencies,
    private readonly timeoutMs: number = LIMITS.renderMs,
  ) {}

  async run(task: Task): Promise<Result> {
    if (this.#cannotStart) return this.script.run(task);
    const { clock, errorLog } = this.deps;
    if (clock.closed) throw stopping();
    const ending = new AbortController();
    const cancel = clock.after(
      this.timeoutMs,
      () => ending.abort(tookTooLong(this.timeoutMs)),
      () => ending.abort(stopping()),
    );
    let outcome: Outcome<Result>;
    try {
      outcome = await this.#post(task, ending.signal);
    } catch (cause) {
      const error: unknown = ending.signal.aborted ? ending.signal.reason : explain(cause);
      if (this.#hasStarted || ending.signal.aborted) {
        errorLog.failure(error);
        throw error;
      }
      this.#giveUp(cause);
      return await this.script.run(task);
    } finally {
      cancel();
      ending.abort();
    }
    return unwrap(outcome);
  }

  /** Starts the worker ahead of a task that is likely to come. */
  warm(): void {
    if (this.#cannotStart || this.deps.clock.closed) return;
    this.#pool ??= this.#createPool();
    this.#pool
      .then((pool) => (pool.threads.length > 0 || this.deps.clock.closed ? null : pool.run(null)))
      .catch(() => {});
  }

  async close(): Promise<void> {
    await (await this.#pool?.catch(() => undefined))?.destroy();
  }

  /** Aborting `signal` ends the worker if it is still at this task. */
  async #post(task: Task, signal: AbortSignal): Promise<Outcome<Result>> {
    this.#pool ??= this.#createPool();
    const pool = await this.#pool;
    // piscina reports a worker that fails to load as an event, and would leave the task queued.
    const failure = once(pool, "error", { signal }).then(([error]) => Promise.reject(error));
    return Promise.race([pool.run(task, { signal }), failure]);
  }

  async #createPool(): Promise<Pool<Task, Result>> {
    const { Piscina } = await import("piscina");
    const url = this.script.locate();
    const pool = new Piscina<Task | null, Outcome<Result>>({
      filename: url.href,
      minThreads: 0,
      maxThreads: 1,
      idleTimeout: IDLE_MS,
      // Otherwise an idle worker blocks its event loop, on which native memory is freed.
      atomics: "disabled",
      recordTiming: false,
      resourceLimits: { maxOldGenerationSizeMb: LIMITS.workerHeapMegabytes, maxYoungGenerationSizeMb: 8 },
      // A host's own flags, such as --require or --input-type, are not meant for our script. Run from source, it needs tsx.
      execArgv: url.pathname.endsWith(".ts") ? ["--require", createRequire(url).resolve("tsx/cjs")] : [],
    });
    pool.on("workerCreate", () => {
      this.#hasStarted = true;
    });
    // An error between tasks would otherwise be thrown at the host app. The next task gets a new worker.
    return pool.on("error", (error) => {
      if (!this.#hasStarted) this.#giveUp(error);
    });
  }

  #giveUp(cause: unknown): void {
    this.#cannotStart = true;
    this.deps.errorLog.warn("no_workers", cannotStart(cause));
  }
}

const tooCostly = (problem: string): BurnlineError =>
  new BurnlineError("too_costly", `${problem} Ask for a shorter span, a smaller image or fewer issues.`, {
    status: 503,
  });

const tookTooLong = (ms: number): BurnlineError => tooCostly(`This was not drawn within ${ms / 1000} s.`);

const explain = (error: unknown): unknown =>
  errorCode(error) === "ERR_WORKER_OUT_OF_MEMORY"
    ? tooCostly(`Drawing this takes over ${LIMITS.workerHeapMegabytes} MB.`)
    : error;

const cannotStart = (cause: unknown): string =>
  `No worker thread could start, so charts are drawn on the main thread, where they delay other requests and have no timeout. If your app is bundled, mark burnline as external. The cause: ${String(cause).split("\n")[0]}`;
