import { explainFailure, malformedReply, unreachable } from "../github/failure.js";
import type { Fetch, FetchReply, FetchRequest } from "../github/fetch.js";
import { PAGE_SIZE, parseLinks } from "../github/paging.js";
import { type ReadReply, sendWithToken } from "../github/send.js";
import type { PageMark } from "../history/state.js";
import { listOf } from "./trim.js";

const MAX_LIST_PAGES = 1000;
const RESERVED_SHARE = 0.1;
const MAX_RESERVED_CALLS = 200;

export interface ReaderOptions {
  /** `owner/name`. */
  readonly repo: string;
  readonly fetch: Fetch;
  /** Epoch milliseconds. */
  readonly now: () => number;
  /** Default `https://api.github.com`. */
  readonly apiUrl?: string;
  readonly token?: string;
}

export interface Page<T> {
  readonly value: T;
  readonly etag: string | null;
  readonly next: string | null;
}

export interface RateLimit {
  readonly limit: number;
  readonly remaining: number;
  /** Epoch milliseconds. */
  readonly resetsAt: number;
}

export function quotaOf(headers: FetchReply["headers"]): RateLimit | null {
  const [limit = 0, remaining = 0, reset = 0] = ["limit", "remaining", "reset"].map((name) =>
    Number(headers.get(`x-ratelimit-${name}`)),
  );
  return limit > 0 ? { limit, remaining, resetsAt: reset * 1000 } : null;
}

/** Makes the calls about one repo, and keeps count of the quota that they report. */
export class Reader {
  readonly now: () => number;
  /** REST's. GraphQL has its own. */
  quota: RateLimit | null = null;
  readonly apiUrl: string;

  constructor(private readonly options: ReaderOptions) {
    this.now = options.now;
    this.apiUrl = (options.apiUrl ?? "https://api.github.com").replace(/\/+$/, "");
  }

  url(path: string): string {
    return `${this.apiUrl}/repos/${this.options.repo}${path}`;
  }

  /**
   * Calls that history may use. It stops with a tenth of the quota in reserve, 200 calls at most, so that polls can go
   * on. An urgent read may use all but 100 of that reserve.
   */
  spareCalls(isUrgent = false): number {
    const { quota } = this;
    if (!quota || quota.resetsAt <= this.now()) return Number.POSITIVE_INFINITY;
    return (
      quota.remaining -
      Math.min(Math.ceil(quota.limit * RESERVED_SHARE), isUrgent ? MAX_RESERVED_CALLS / 2 : MAX_RESERVED_CALLS)
    );
  }

  /** Null when the page still has this ETag. */
  async pageUnless<T>(etag: string | null, url: string, trim: (json: unknown) => T): Promise<Page<T> | null> {
    const { repo: subject } = this.options;
    const { status, headers, body } = await this.call(url, { headers: etag ? { "if-none-match": etag } : {} });
    this.quota = quotaOf(headers) ?? this.quota;
    if (status === 304 && etag) return null;
    if (status !== 200) throw explainFailure({ subject, status, headers, body, now: this.now() });
    try {
      const link = parseLinks(headers.get("link")).get("next");
      return { value: trim(JSON.parse(body)), etag: headers.get("etag"), next: link ? new URL(link, url).href : null };
    } catch {
      throw malformedReply(subject);
    }
  }

  async page<T>(url: string, trim: (json: unknown) => T): Promise<Page<T>> {
    return (await this.pageUnless(null, url, trim)) as Page<T>;
  }

  /** Reads every page of a list. `items` holds only those of pages that changed since `earlier`. */
  async list<T extends { number: number }>(
    path: string,
    earlier: readonly PageMark[],
    trim: (item: unknown) => T,
  ): Promise<{ pages: PageMark[]; items: T[] }> {
    const pages: PageMark[] = [];
    const items: T[] = [];
    for (let next: string | null = this.url(path); next; next = pages.at(-1)?.next ?? null) {
      const url: string = next;
      if (pages.length >= MAX_LIST_PAGES || pages.some((page) => page.url === url)) {
        throw malformedReply(this.options.repo);
      }
      const known = earlier.find((page) => page.url === url);
      // A full last page can gain a successor and keep its ETag, and a 304 would not say so.
      const etag = known && (known.next || known.numbers.length < PAGE_SIZE) ? known.etag : null;
      const page = await this.pageUnless(etag, url, (json) => listOf(json).map(trim));
      if (page) items.push(...page.value);
      pages.push(
        page
          ? { url, etag: page.etag, next: page.next, numbers: page.value.map((item) => item.number) }
          : (known as PageMark),
      );
    }
    return { pages, items };
  }

  /** One call with the token, whatever its reply. */
  async call(url: string, request: FetchRequest): Promise<ReadReply> {
    // Addresses come from Link headers and stored state, and the token must not follow them elsewhere.
    if (!URL.canParse(url) || !URL.canParse(this.apiUrl)) throw unreachable();
    if (new URL(url).origin !== new URL(this.apiUrl).origin) throw malformedReply(this.options.repo);
    const headers = { accept: "application/vnd.github+json", ...request.headers };
    return sendWithToken(this.options, url, { ...request, headers });
  }
}
