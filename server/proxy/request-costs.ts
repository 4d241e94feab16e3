import { LRUCache } from "lru-cache";
import { PAGE_SIZE } from "../../shared/github/paging.js";
import { COST } from "../access/rate-limiter.js";
import { isRecord } from "../base/json.js";
import type { Partition } from "../cache/partitioned-lru.js";
import { DEFAULT_PAGE_SIZE, pageSize } from "./endpoints.js";
import type { ProxyRequest } from "./proxy.js";

interface RequestCost {
  /** What a call to GitHub takes from the caller's rate limit. */
  readonly cost: number;
  /** Where the response is cached. */
  readonly partition: Partition;
  /** One of the first few calls that any client makes about a repo. These may use the quota's reserve. */
  readonly isEssential: boolean;
}

const ISSUE_EVENTS = /^\/issues\/(\d+)\/events$/;
const BY_KEY_LENGTH = { maxSize: 2 ** 20, sizeCalculation: (_: unknown, key: string) => key.length };

/**
 * Prices requests to `/github` for the rate limiter. It remembers which pages and items GitHub's own responses
 * pointed to: a client that follows those pays little or nothing, and a caller who makes URLs up pays in full.
 */
export class RequestCosts {
  /** The pages that GitHub linked as `next`, each with the partition of the page that linked to it. */
  readonly #nextPages = new LRUCache<string, Partition>(BY_KEY_LENGTH);
  /** Repos that answered, their milestones, and those milestones' issues. */
  readonly #existing = new LRUCache<string, true>(BY_KEY_LENGTH);

  recordNextPage({ key }: ProxyRequest, partition: Partition): void {
    this.#nextPages.set(key, partition);
  }

  recordResponse({ scope, path, query }: ProxyRequest, json: unknown): void {
    this.#existing.set(scope.key, true);
    const listsMilestoneIssues = path === "/issues" && /^\d/.test(query.get("milestone") ?? "");
    if (!Array.isArray(json) || !(listsMilestoneIssues || path === "/milestones")) return;
    for (const item of json) if (isRecord(item)) this.#existing.set(`${scope.key}${path}/${item.number}`, true);
  }

  costOf({ key, repo, scope, endpoint, path, query }: ProxyRequest): RequestCost {
    const exists = (item: string): boolean => this.#existing.get(scope.key + item) ?? false;
    const linkedFrom = this.#nextPages.get(key);
    const hasStandardQuery = [...query].every(isStandardParameter);
    const partition = linkedFrom ?? (hasStandardQuery && !endpoint.isItem ? "standard" : "custom");
    const milestone = query.get("milestone");
    const isStandardFirstPage = partition === "standard" && !linkedFrom;
    if (isStandardFirstPage && !milestone && (repo.isNamed || exists(""))) {
      return { cost: 0, partition, isEssential: true };
    }

    const isLinked = linkedFrom
      ? pageSize(query) >= DEFAULT_PAGE_SIZE
      : hasStandardQuery && exists(milestone ? `/milestones/${milestone}` : `/issues/${ISSUE_EVENTS.exec(path)?.[1]}`);
    const isFree = partition === "standard" && scope.credential.quota.isPlentiful;
    return { cost: !isLinked ? COST.call : isFree ? 0 : COST.linkedCall, partition, isEssential: false };
  }
}

/** True for what a chart, or a client by default, asks for. A caller cannot vary these without end. */
function isStandardParameter([name, value]: [string, string]): boolean {
  if (name === "per_page") return [DEFAULT_PAGE_SIZE, PAGE_SIZE].includes(Number(value));
  return name === "state" || name === "milestone";
}
