import { Counter, Gauge, Histogram, Registry } from "prom-client";

/** Where a reply made from GitHub's data came from. It is also the value of `X-Cache`. */
export type CacheOutcome = "HIT" | "MISS" | "REVALIDATED" | "STALE";

const SECONDS = [0.01, 0.05, 0.1, 0.25, 0.5, 1, 2, 5, 15];

/** One server's Prometheus metrics. No label names a repo, so they leak nothing and their cardinality stays low. */
export class Metrics {
  /** Plain numbers, as they are counted on the path of a cached hit. */
  readonly outcomes: Record<CacheOutcome, number> = { HIT: 0, MISS: 0, REVALIDATED: 0, STALE: 0 };
  readonly #registry = new Registry();
  readonly #calls = this.#counter("github_requests_total", "Calls to GitHub; status 0 had no reply.", "status");
  readonly #errors = this.#counter("errors_total", "Requests answered with an error.", "code");
  readonly #replies = this.#counter("cache_replies_total", "Replies from GitHub's data, by X-Cache.", "outcome");
  readonly #callSeconds = this.#histogram("github_request_duration_seconds", "Latency of calls to GitHub.");
  readonly #waitSeconds = this.#histogram("request_duration_seconds", "Latency of replies that were not ready.");

  readonly contentType = this.#registry.contentType;

  countCall(status: number, seconds: number): void {
    this.#calls.inc({ status });
    this.#callSeconds.observe(seconds);
  }

  countError(code: string): void {
    this.#errors.inc({ code });
  }

  countWait(seconds: number): void {
    this.#waitSeconds.observe(seconds);
  }

  /** Adds a counter with one label, whose `values` all start at 0. Returns the function that counts. */
  counter<Value extends string>(
    name: string,
    help: string,
    label: string,
    values: readonly Value[],
  ): (value: Value) => void {
    const counter = this.#counter(name, help, label);
    for (const value of values) counter.inc({ [label]: value }, 0);
    return (value) => counter.inc({ [label]: value });
  }

  /** Adds a gauge that is read at each scrape: one number, or one for each value of a label. */
  gauge(name: string, help: string, read: () => number | Record<string, number | null>, label = ""): void {
    new Gauge({
      ...this.#named(name, help),
      labelNames: label ? [label] : [],
      collect() {
        const value = read();
        this.reset();
        if (typeof value === "number") return this.set(value);
        for (const [key, figure] of Object.entries(value)) if (figure !== null) this.set({ [label]: key }, figure);
      },
    });
  }

  text(): Promise<string> {
    this.#replies.reset();
    for (const [outcome, count] of Object.entries(this.outcomes)) {
      this.#replies.inc({ outcome: outcome.toLowerCase() }, count);
    }
    return this.#registry.metrics();
  }

  #counter(name: string, help: string, label: string): Counter {
    return new Counter({ ...this.#named(name, help), labelNames: [label] });
  }

  #histogram(name: string, help: string): Histogram {
    return new Histogram({ ...this.#named(name, help), buckets: SECONDS });
  }

  #named(name: string, help: string): { name: string; help: string; registers: Registry[] } {
    return { name: `burnline_${name}`, help, registers: [this.#registry] };
  }
}
