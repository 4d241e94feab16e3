import { LRUCache } from "lru-cache";
import { COST } from "../access/budget.js";
import { isRecord } from "../github/json.js";
import { DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE, pageSize } from "./endpoints.js";
import type { Target } from "./proxy.js";

export interface Standing {
  /** Its copy belongs with those that made-up URLs cannot push out. */
  readonly isUsual: boolean;
  /** One of the few first calls about a repo, which are never refused. */
  readonly isBasic: boolean;
  /** Of the caller's budget, in calls. */
  readonly cost: number;
}

const OWN_EVENTS = /^\/issues\/(\d+)\/events$/;
const remembering = () => ({ maxSize: 2 ** 20, sizeCalculation: (_: boolean, key: string) => key.length });

/** Where GitHub's own replies have pointed. That tells a client reading a repo from a caller making URLs up. */
export class Leads {
  /** The pages that GitHub named as next, and whether a usual page named them. */
  readonly #nextPages = new LRUCache<string, boolean>(remembering());
  /** Repos that answered, their milestones, and those milestones' issues. */
  readonly #existing = new LRUCache<string, boolean>(remembering());

  noteNextPage({ key }: Target, isUsual: boolean): void {
    this.#nextPages.set(key, isUsual);
  }

  noteReply({ scope, path, query }: Target, json: unknown): void {
    this.#existing.set(scope.key, true);
    const listsMembers = path === "/issues" && /^\d/.test(query.get("milestone") ?? "");
    if (!Array.isArray(json) || !(listsMembers || path === "/milestones")) return;
    for (const item of json) if (isRecord(item)) this.#existing.set(`${scope.key}${path}/${item.number}`, true);
  }

  standingOf(target: Target): Standing {
    const { repo, scope, endpoint, path, query } = target;
    const exists = (below: string): boolean => this.#existing.get(scope.key + below) ?? false;
    const followed = this.#nextPages.get(target.key);
    const isPlain = [...query].every(isPlainParameter);
    const isUsual = followed ?? (isPlain && !endpoint.isItem);
    const isFirstPage = isUsual && followed === undefined;
    const milestone = query.get("milestone");
    if (isFirstPage && !milestone && (repo.isNamed || exists(""))) return { isUsual, isBasic: true, cost: 0 };

    const isLed =
      followed === undefined
        ? isPlain && exists(milestone ? `/milestones/${milestone}` : `/issues/${OWN_EVENTS.exec(path)?.[1]}`)
        : pageSize(query) >= DEFAULT_PAGE_SIZE;
    if (!isLed) return { isUsual, isBasic: false, cost: COST.call };
    return { isUsual, isBasic: false, cost: isUsual && scope.credential.quota.isPlentiful ? 0 : COST.lead };
  }
}

/** What a chart or a client's default asks for, with nothing that a caller could vary without end. */
function isPlainParameter([name, value]: [string, string]): boolean {
  if (name === "per_page") return [DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE].includes(Number(value));
  return name === "state" || name === "milestone";
}
