import { malformedReply } from "../../shared/github/failure.js";
import { PAGE_SIZE, parseLinks } from "../../shared/github/paging.js";
import { fields, listOf } from "../../shared/load/trim.js";
import type { GitHubClient } from "../github/client.js";
import { readJson } from "../github/json.js";
import { toFoundPlan } from "./graphql-listing.js";
import type { Found, FoundPlan } from "./records.js";

const MAX_PAGES = 50;

/** One repo's open milestones. While `known` is still right, the call is free under a token. */
export async function listByRest(
  client: GitHubClient,
  { repo, archived }: Pick<Found, "repo" | "archived">,
  known: Found | undefined,
): Promise<Found> {
  const plans: FoundPlan[] = [];
  let url: string | undefined = `/repos/${repo}/milestones?state=open&per_page=${PAGE_SIZE}`;
  let etag = known?.etag;
  for (let count = 0; url; count++) {
    if (count >= MAX_PAGES) throw malformedReply(repo);
    const reply = await client.get({ subject: repo, url, etag, priority: "bulk" });
    if (reply.status === 304 && known) return { repo, archived, plans: known.plans, etag };
    const json = readJson(reply, repo);
    try {
      plans.push(...listOf(json).map(toPlan));
    } catch {
      throw malformedReply(repo);
    }
    url = parseLinks(reply.headers.get("link")).get("next");
    // An ETag speaks for one page, and a full page can gain a successor and keep its ETag.
    etag = (!url && plans.length < PAGE_SIZE && reply.headers.get("etag")) || undefined;
  }
  return { repo, archived, plans, etag };
}

function toPlan(value: unknown): FoundPlan {
  const { number, title, due_on, updated_at, created_at, open_issues, closed_issues } = fields(value);
  const plan = toFoundPlan({ number, title, dueOn: due_on, updatedAt: updated_at ?? created_at });
  return { ...plan, fingerprints: { ...plan.fingerprints, rest: `${open_issues} ${closed_issues}` } };
}
