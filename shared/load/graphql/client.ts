import { BurnlineError } from "../../errors.js";
import { explainFailure } from "../../github/failure.js";
import { graphqlUrl } from "../../github/fetch.js";
import { quotaOf, type Reader } from "../reader.js";
import { type Fields, fields } from "../trim.js";
import { OPTIONAL_FIELDS, type OptionalField, type Query } from "./queries.js";

/** GitHub gives up on a query after ten seconds. Each such failure moves on to the next of these. */
const PAGE_SIZES = [100, 50, 25, 10];
const RESERVED_SHARE = 0.1;
const PAUSE_MS = 10 * 60_000;
/** Errors that a smaller page does not mend. */
const REFUSALS = ["FORBIDDEN", "NOT_FOUND", "INSUFFICIENT_SCOPES", "RATE_LIMITED", "RATE_LIMIT"];

export interface Answer {
  readonly repository: Fields;
  /** Errors beside the data, each confined to one item's events, which are then null or hold a null. */
  readonly hasLostEvents: boolean;
}

/** GitHub answered, and said no. `type` and `path` are those of its first error. */
export class Refusal extends Error {
  constructor(
    readonly type: string,
    readonly path: readonly unknown[] = [],
  ) {
    super("GraphQL refused the query.");
  }
}

/** Runs queries about one repo, and adapts them to what the server can answer. */
export class GraphqlClient {
  /** Epoch milliseconds. */
  pausedUntil = 0;
  private sizeIndex = 0;
  private readonly without = new Set<OptionalField>();

  constructor(private readonly reader: Reader) {}

  /** Leaves history to REST for a while, and then starts again at full size. */
  pause(until = 0): void {
    this.pausedUntil = Math.max(this.pausedUntil, until, this.reader.now() + PAUSE_MS);
    this.sizeIndex = 0;
  }

  /** Sets `$owner`, `$name` and `$first`. Throws if no page size gets an answer. */
  async ask(repo: string, query: Query, variables: Fields, maxSize = Infinity): Promise<Answer> {
    const [owner, name] = repo.split("/");
    for (;;) {
      const size = PAGE_SIZES[this.sizeIndex];
      if (!size) throw new Refusal("TOO_SLOW");
      const first = Math.min(size, maxSize);
      const body = JSON.stringify({ query: query(this.without), variables: { owner, name, first, ...variables } });
      try {
        const answer = this.read(await this.post(repo, body));
        if (answer) return answer;
      } catch (error) {
        if (!(error instanceof BurnlineError && error.temporary) || error.retryAt) throw error;
        // Silence is slow to wait for, so it gets fewer tries.
        this.sizeIndex += error.code === "timeout" ? 2 : 1;
      }
    }
  }

  private async post(subject: string, body: string): Promise<Fields> {
    const { reader } = this;
    const headers = { "content-type": "application/json" };
    const reply = await reader.call(graphqlUrl(reader.apiUrl), { method: "POST", headers, body });
    const quota = quotaOf(reply.headers);
    if (quota && quota.remaining <= quota.limit * RESERVED_SHARE) this.pausedUntil = quota.resetsAt;
    if (reply.status !== 200) throw explainFailure({ ...reply, subject, now: reader.now() });
    return fields(JSON.parse(reply.body));
  }

  /** Null if the query should be sent again, as it has now been changed. */
  private read(reply: Fields): Answer | null {
    const { repository } = fields(reply.data);
    const errors = (Array.isArray(reply.errors) ? reply.errors : [])
      .map(fields)
      .map(({ type, path, message }) => ({
        type: String(type),
        path: Array.isArray(path) ? (path as unknown[]) : [],
        message: String(message),
      }))
      // A parent that the token cannot see is in another repo, where it does not count.
      .filter(({ type, path }) => !(repository && REFUSALS.includes(type) && path.includes("parent")));

    const refused = OPTIONAL_FIELDS.filter(
      (field) =>
        !this.without.has(field) &&
        errors.some(({ path, message }) => path.includes(field) || new RegExp(`['".]${field}\\b`).test(message)),
    );
    for (const field of refused) this.without.add(field);
    if (refused.length > 0) return null;

    if (repository && errors.every(({ path }) => path.includes("timelineItems"))) {
      return { repository: fields(repository), hasLostEvents: errors.length > 0 };
    }
    const refusal = errors.find(({ type }) => REFUSALS.includes(type));
    if (refusal || errors.length === 0) throw new Refusal(refusal?.type ?? "NO_DATA", refusal?.path);
    this.sizeIndex++;
    return null;
  }
}
