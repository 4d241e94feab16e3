import type { BurnlineError } from "../../shared/errors.js";

/** The latest result of a query. A null value means that the source skipped the request, to save quota. */
export interface QueryResult<Value> {
  readonly value?: Value | null;
  readonly error?: unknown;
}

export interface Query<Value = unknown> {
  readonly key: string;
  fetch(): Promise<Value | null>;
  /** How long the given result may be used before it is fetched again. */
  maxAgeMs(result: QueryResult<Value>): number;
  /** Goes ahead of waiting queries that are not urgent. */
  readonly urgent?: boolean;
}

/** Keeps each query's latest result, and runs a limited number of queries at once. */
export class QueryCache {
  private readonly entries = new Map<string, QueryResult<unknown> & { fetchedAt: number }>();
  /** The keys of queries that are waiting or running. */
  private readonly pending = new Set<string>();
  private readonly queue: Query[] = [];
  private running = 0;

  constructor(
    private readonly concurrency: number,
    private readonly onChange: () => void,
  ) {}

  get<Value>({ key }: Query<Value>): QueryResult<Value> {
    return (this.entries.get(key) ?? {}) as QueryResult<Value>;
  }

  /** Queues the query, unless its result is fresh or on its way. */
  revalidate(query: Query): void {
    const entry = this.entries.get(query.key);
    if (this.pending.has(query.key) || (entry && Date.now() - entry.fetchedAt < query.maxAgeMs(entry))) return;
    this.pending.add(query.key);
    this.queue.push(query);
    this.runNext();
  }

  /** Drops the queries that have not started. */
  cancel(): void {
    for (const { key } of this.queue.splice(0)) this.pending.delete(key);
  }

  private async runNext(): Promise<void> {
    const query = this.queue.find(({ urgent }) => urgent) ?? this.queue[0];
    if (!query || this.running >= this.concurrency) return;
    this.queue.splice(this.queue.indexOf(query), 1);
    this.running++;
    const result = await query.fetch().then(
      (value) => ({ value }),
      (error: BurnlineError) => ({ error, value: error.accessGone ? undefined : this.get(query).value }),
    );
    this.entries.set(query.key, { ...result, fetchedAt: Date.now() });
    this.pending.delete(query.key);
    this.running--;
    this.onChange();
    this.runNext();
  }
}
