// What Burnline asks GitHub with a viewer's token.
import * as z from "zod";
import { PAGE_SIZE, parseLinks } from "../../shared/github/paging.js";
import { type ProjectName, parseProjectName } from "../../shared/github/project-name.js";
import { Semaphore } from "../../shared/semaphore.js";
import type { GitHubReply } from "../github/transport.js";
import type { Session } from "./session.js";
import { accessUnknown, MALFORMED, RATE_LIMITED, type ViewerClient } from "./viewer-client.js";

const MAX_PAGES = 100;
const PAGES_AT_ONCE = 4;
const PROJECT_QUERY =
  "query($owner: String!, $number: Int!) { repositoryOwner(login: $owner) { ... on ProjectV2Owner { projectV2(number: $number) { id } } } }";
const REFUSALS = ["NOT_FOUND", "FORBIDDEN", "INSUFFICIENT_SCOPES"];

const repo = z.object({ full_name: z.string() }).transform(({ full_name }) => full_name.toLowerCase());
const repos = z.array(repo);
const grantedRepos = z.object({ repositories: repos }).transform(({ repositories }) => repositories);
const installations = z
  .object({
    installations: z.array(z.object({ id: z.int(), account: z.object({ login: z.string() }).partial().nullish() })),
  })
  .transform((page) => page.installations);
const projectReply = z.object({
  data: z
    .object({ repositoryOwner: z.object({ projectV2: z.object({ id: z.string() }).nullish() }).nullish() })
    .nullish(),
  errors: z.array(z.object({ type: z.string().optional(), message: z.string().optional() })).optional(),
});

/** Whether the viewer can read one repo or project. */
export async function canRead(client: ViewerClient, session: Session, name: string): Promise<boolean> {
  const project = parseProjectName(name);
  if (project) return canReadProject(client, session, project);
  const reply = await client.get(session, `/repos/${name}`);
  // A proxy's own page can have status 200 too.
  return reply !== null && Boolean(read(reply, repo));
}

async function canReadProject(client: ViewerClient, session: Session, project: ProjectName): Promise<boolean> {
  const reply = await client.query(session, PROJECT_QUERY, project);
  if (!reply) return false;
  const { data, errors = [] } = read(reply, projectReply);
  if (data?.repositoryOwner?.projectV2) return true;
  if (errors.some(({ type }) => type?.startsWith("RATE_LIMIT"))) throw accessUnknown(RATE_LIMITED);
  const isRefused = errors.every(
    ({ type = "", message = "" }) => REFUSALS.includes(type) || message.startsWith("Could not resolve"),
  );
  if (isRefused && (data || errors.length > 0)) return false;
  throw accessUnknown(MALFORMED);
}

/** The owner's repos that the viewer was given access to, by name or through a team. Names are in lower case. */
export async function listGranted(client: ViewerClient, session: Session, owner: string): Promise<string[]> {
  const all = await readPages(client, session, "/user/installations", installations);
  const found = all?.find(({ account }) => account?.login?.toLowerCase() === owner);
  const path = found && `/user/installations/${found.id}/repositories`;
  return (path && (await readPages(client, session, path, grantedRepos))) || [];
}

/** The owner's own list, as the viewer sees it. This adds public and internal repos, and those of a base permission. */
export async function listOwned(client: ViewerClient, session: Session, owner: string): Promise<string[]> {
  const list = (kind: string): Promise<string[] | null> => readPages(client, session, `/${kind}/${owner}/repos`, repos);
  return (await list("orgs")) ?? (await list("users")) ?? [];
}

/** Null if GitHub refuses the list. */
async function readPages<Item>(
  client: ViewerClient,
  session: Session,
  path: string,
  schema: z.ZodType<Item[]>,
): Promise<Item[] | null> {
  const pages: Item[][] = [];
  const semaphore = new Semaphore(PAGES_AT_ONCE);
  let last = 1;
  let hasFailed = false;

  async function readPage(page: number): Promise<void> {
    if (hasFailed) return;
    try {
      const reply = await client.get(session, `${path}?per_page=${PAGE_SIZE}&page=${page}`);
      if (!reply) return;
      pages.push(read(reply, schema));
      const links = parseLinks(reply.headers.get("link"));
      const named = Number(/[?&]page=(\d+)/.exec(links.get("last") ?? "")?.[1] ?? 0);
      last = Math.min(Math.max(last, named, links.has("next") ? page + 1 : 0), MAX_PAGES);
    } catch (error) {
      hasFailed = true;
      throw error;
    }
  }

  for (let asked = 0; asked < last; ) {
    const numbers = Array.from({ length: last - asked }, (_, index) => asked + index + 1);
    asked = last;
    await Promise.all(numbers.map((page) => semaphore.run(() => readPage(page))));
  }
  return pages.length > 0 ? pages.flat() : null;
}

function read<Value>({ body }: GitHubReply, schema: z.ZodType<Value>): Value {
  try {
    return schema.parse(JSON.parse(body));
  } catch {
    throw accessUnknown(MALFORMED);
  }
}
