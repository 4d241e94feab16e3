import { BurnlineError } from "../../shared/errors.js";
import { explainFailure, issuesDisabled, malformedReply } from "../../shared/github/failure.js";
import type { FetchReply } from "../../shared/github/fetch.js";
import { sizeReader } from "../../shared/view/sizes.js";
import { systemTime } from "../base/clock.js";
import { isRecord } from "../base/json.js";
import type { OneRepo } from "./one-repo.js";

const MAX_NAMED_LABELS = 30;

export interface Findings {
  /** Parts that cannot be read, each with its fix. */
  readonly faults: string[];
  readonly facts: string[];
}

type Item = Record<string, unknown>;

/** Tries each endpoint that charts need. Throws when not even the repository itself can be read. */
export async function checkRepo({
  repo,
  config,
  view,
  fetch,
}: Pick<OneRepo, "repo" | "config" | "view" | "fetch">): Promise<Findings> {
  const faults = new Map<string, string[]>();
  let latest: FetchReply["headers"] | undefined;

  async function get(path: string): Promise<unknown> {
    const reply = await fetch(`${config.apiUrl}/repos/${repo}${path}`, {
      headers: { accept: "application/vnd.github+json" },
    });
    const { status, headers } = reply;
    const body = await reply.text();
    // Some errors come without the quota's headers.
    if (!latest || headers.get("x-ratelimit-remaining")) latest = headers;
    // GitHub's answer for the commits of an empty repository.
    if (status === 409) return [];
    if (status !== 200) throw explainFailure({ subject: repo, status, headers, body, now: systemTime() });
    try {
      return JSON.parse(body);
    } catch {
      throw malformedReply(repo);
    }
  }

  async function list(part: string, path: string): Promise<Item[] | undefined> {
    try {
      const items = await get(path);
      if (Array.isArray(items)) return items.filter(isRecord);
      throw malformedReply(repo);
    } catch (error) {
      if (!(error instanceof BurnlineError)) throw error;
      faults.set(error.message, [...new Set([...(faults.get(error.message) ?? []), part])]);
      return undefined;
    }
  }

  const about = await get("");
  if (!isRecord(about) || typeof about.full_name !== "string") throw malformedReply(repo);
  if (about.has_issues === false && !view.pullRequests) throw issuesDisabled(repo);

  const milestones = await list("milestones", "/milestones?state=open&sort=due_on&per_page=100");
  const next = milestones?.find(({ due_on }) => due_on) ?? milestones?.[0];
  const newest = await list("issues", "/issues?state=all&per_page=100");
  const planned = next && (await list("issues", `/issues?milestone=${Number(next.number)}&state=all&per_page=100`));
  await list("issue events", "/issues/events?per_page=1");
  if (config.commits) await list("commits", "/commits?per_page=1");

  const expiry = latest?.get("github-authentication-token-expiration");
  const facts = [
    `Visibility: ${about.private ? "private" : "public"}`,
    about.full_name.toLowerCase() !== repo.toLowerCase() && `It has been renamed to ${about.full_name}.`,
    milestones && `Open milestones: ${milestones.length}${milestones.length === 100 ? " or more" : ""}`,
    describeQuota(latest),
    expiry && `The token expires: ${expiry}`,
    ...(newest ? describeLabels([...newest, ...(planned ?? [])], sizeReader(view)) : []),
  ];
  return {
    faults: [...faults].map(([message, parts]) => `Its ${parts.join(", ")}: ${message}`),
    facts: facts.filter((fact): fact is string => Boolean(fact)),
  };
}

function describeQuota(headers: FetchReply["headers"] | undefined): string {
  const [remaining, limit, reset] = ["remaining", "limit", "reset"].map((name) => headers?.get(`x-ratelimit-${name}`));
  if (!remaining) return "Quota left: this server names no limit";
  const until = new Date(Number(reset) * 1000).toJSON();
  return `Quota left: ${remaining}${limit ? ` of ${limit}` : ""} calls${reset && until ? `, until ${until}` : ""}`;
}

function describeLabels(issues: Item[], sizeOf: (label: string) => number | null): string[] {
  const labels: unknown[] = issues.flatMap((issue) => (Array.isArray(issue.labels) ? issue.labels : []));
  const names = [...new Set(labels.map((label) => (isRecord(label) ? label.name : label)))].filter(
    (name) => typeof name === "string",
  );
  const sizes = names.filter((name) => sizeOf(name) !== null).sort((a, b) => Number(sizeOf(a)) - Number(sizeOf(b)));
  const others = names.filter((name) => sizeOf(name) === null).sort();
  const more = others.length > MAX_NAMED_LABELS ? `, and ${others.length - MAX_NAMED_LABELS} more` : "";
  const none = "none on recent issues. If you size with labels, set sizeLabel.";
  return [
    `Labels read as sizes: ${sizes.map((name) => `"${name}" = ${sizeOf(name)}`).join(", ") || none}`,
    ...(others.length > 0 ? [`Other labels: ${others.slice(0, MAX_NAMED_LABELS).join(", ")}${more}`] : []),
  ];
}
