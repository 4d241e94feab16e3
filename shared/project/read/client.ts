import { explainFailure, malformedReply, rateLimited } from "../../github/failure.js";
import { type Fetch, graphqlUrl } from "../../github/fetch.js";
import { sendWithToken } from "../../github/send.js";
import { quotaOf } from "../../load/reader.js";
import { type Fields, fields } from "../../load/trim.js";
import type { Budget } from "./budget.js";
import { missingPermission, queryFailed } from "./failures.js";
import { FEATURES, type Feature, type Query } from "./queries.js";

export interface ClientOptions {
  /** `projects/owner/N`. */
  readonly project: string;
  readonly fetch: Fetch;
  /** Epoch milliseconds. */
  readonly now: () => number;
  /** Default `https://api.github.com`. */
  readonly apiUrl?: string;
  /** Not needed if `fetch` adds one. */
  readonly token?: string;
}

export interface QueryError {
  readonly type: string;
  readonly path: readonly unknown[];
  readonly message: string;
}

/** GraphQL's errors come with status 200, and often beside data. */
export interface Answer {
  readonly data: Fields;
  readonly errors: readonly QueryError[];
}

/** The token may not see it, or it is not there. Any other error may pass. */
export const isRefusal = ({ type }: QueryError): boolean =>
  type === "NOT_FOUND" || type === "FORBIDDEN" || type === "INSUFFICIENT_SCOPES";

const DEFAULT_WAIT_MS = 60_000;
/** An error about an unknown event type may name only the argument. These go in turn, the newer first. */
const EVENT_FEATURES: readonly Feature[] = ["issueFieldEvents", "projectEvents"];

/** Sends queries about one project, less the features that the server turns out to lack. */
export class ProjectClient {
  readonly #lacking = new Set<Feature>();

  constructor(
    readonly options: ClientOptions,
    private readonly budget: Budget,
  ) {}

  lacks(feature: Feature): boolean {
    return this.#lacking.has(feature);
  }

  /** Throws unless there is some data. */
  async ask(query: Query, variables: Fields): Promise<Answer> {
    const { project } = this.options;
    for (;;) {
      const used = new Set<Feature>();
      const text = query((feature, part) => {
        if (!this.lacks(feature)) used.add(feature);
        return used.has(feature) ? part : "";
      });
      const { data, errors } = await this.#post(JSON.stringify({ query: text, variables }));
      if (errors.some(({ type, message }) => type === "INSUFFICIENT_SCOPES" && /:project\b/.test(message))) {
        throw missingPermission(project, false);
      }
      const refused = refusedFeatures([...used], errors, data !== null);
      for (const feature of refused) this.#lacking.add(feature);
      if (refused.length > 0) continue;
      if (data) return { data, errors };
      const isForbidden = errors.some(({ type }) => type === "INSUFFICIENT_SCOPES" || type === "FORBIDDEN");
      throw isForbidden ? missingPermission(project, false) : queryFailed(project);
    }
  }

  async #post(body: string): Promise<{ data: Fields | null; errors: QueryError[] }> {
    const { project: subject, now, apiUrl = "https://api.github.com" } = this.options;
    const request = { method: "POST", headers: { "content-type": "application/json" }, body } as const;
    const reply = await sendWithToken(this.options, graphqlUrl(apiUrl.replace(/\/+$/, "")), request);
    const quota = quotaOf(reply.headers);
    const { data, errors } = reply.status === 200 ? parse(reply.body) : {};
    this.budget.spend(Number(fields(fields(data).rateLimit).cost) || 1, quota);
    if (reply.status !== 200) {
      const error = explainFailure({ ...reply, subject, now: now() });
      throw error.code === "missing_permission" ? missingPermission(subject, false) : error;
    }
    if (!data && !Array.isArray(errors)) throw malformedReply(subject);
    const trimmed = (Array.isArray(errors) ? errors : []).map(fields).map(({ type, path, message }) => ({
      type: String(type),
      path: Array.isArray(path) ? (path as unknown[]) : [],
      message: String(message),
    }));
    if (trimmed.some(({ type }) => type.startsWith("RATE_LIMIT"))) {
      throw rateLimited(quota?.remaining === 0 ? quota.resetsAt : now() + DEFAULT_WAIT_MS);
    }
    return { data: data ? fields(data) : null, errors: trimmed };
  }
}

function parse(body: string): Fields {
  try {
    return fields(JSON.parse(body));
  } catch {
    return {};
  }
}

/** Those that fail the whole query, or that the server declares and cannot fill. */
function refusedFeatures(used: readonly Feature[], errors: readonly QueryError[], hasData: boolean): Feature[] {
  const texts = errors
    .filter(({ message }) => !hasData || /non-nullable|doesn't (?:exist|accept)/.test(message))
    .map(({ message, path }) => ({ message, path: path.join(" ") }));
  // A message can quote a whole list of arguments, of which only one is at fault.
  const named = used.filter((feature) =>
    texts.some(({ message, path }) => FEATURES[feature].test(`${/itemTypes/.test(message) ? "" : message} ${path}`)),
  );
  if (named.length > 0 || !texts.some(({ message }) => /itemTypes/.test(message))) return named;
  return EVENT_FEATURES.filter((feature) => used.includes(feature)).slice(0, 1);
}
