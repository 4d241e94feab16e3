import { BurnlineError } from "../../shared/errors.js";
import { Refusal } from "../../shared/load/graphql/client.js";
import type { Clock } from "../base/clock.js";
import { isTransient } from "../base/single-flight.js";
import type { GitHubClient } from "../github/client.js";
import { OwnerListing } from "../github/owner-listing.js";
import { GraphqlListing, type OwnerPage } from "./graphql-listing.js";
import type { Listing, ListingSink } from "./list.js";
import type { Found } from "./records.js";
import { listByRest } from "./rest-listing.js";

/** GitHub gives up on a query after ten seconds, so a page that fails is asked for again at the next size. */
const PAGE_SIZES = [100, 50, 25];
const MAX_PAGES = 400;
const NAMES_PER_QUERY = 50;
const REST_CONCURRENCY = 2;
/** After this many failures in a row, GitHub itself is taken to be down. */
const MAX_FAILURES = 3;
const RETRY_GRAPHQL_MS = 10 * 60_000;
/** The pause between listings, for each repo. A hundred repos cost about 3 points, so this is 450 points an hour. */
const GRAPHQL_PAUSE_MS = 240;
/** A call a repo is free while nothing changes, but it takes a share of GitHub's response time. */
const REST_PAUSE_MS = 1500;
/** Without a token every call is charged, against 60 an hour. */
const TOKENLESS_PAUSE_MS = 10 * 60_000;

/** Which of one owner's repos are wanted. */
export interface OwnerRepoNames {
  readonly owner: string;
  readonly isWildcard: boolean;
  readonly named: readonly string[];
  readonly withPullRequests: boolean;
}

/** By lower-case name, the repos that have yet to be listed. */
type Wanted = Map<string, Pick<Found, "repo" | "archived">>;

/** Lists one owner's repos with their open milestones: in bulk by GraphQL, and by REST whatever that leaves out. */
export class RepoListing implements Listing {
  readonly #graphql: GraphqlListing;
  readonly #names: OwnerListing;
  #refusedUntil = 0;
  /** An earlier listing found repos by GraphQL. */
  #hasWorked = false;
  /** The latest query of this listing that failed, and since when listings have had one. */
  #failure: BurnlineError | undefined;
  #failingSince: number | undefined;

  constructor(
    private readonly repos: OwnerRepoNames,
    private readonly client: GitHubClient,
    private readonly clock: Clock,
  ) {
    this.#graphql = new GraphqlListing(client, repos.owner, repos.withPullRequests, clock.reportTime);
    this.#names = new OwnerListing(client, repos.owner, "bulk");
  }

  get canUseGraphql(): boolean {
    return this.client.credentials.for(this.repos.owner).kind !== "none" && this.clock.now() >= this.#refusedUntil;
  }

  async run(sink: ListingSink): Promise<number> {
    const wanted: Wanted = new Map(this.repos.named.map((repo) => [repo.toLowerCase(), { repo, archived: false }]));
    const seen = new Set<string>();
    this.#failure = undefined;
    const take = (found: readonly Found[]): void => {
      for (const { repo } of found) {
        seen.add(repo.toLowerCase());
        wanted.delete(repo.toLowerCase());
      }
      sink.found(found);
    };
    if (this.repos.isWildcard && !(await this.#listOwner(sink, take))) await this.#addNames(wanted, seen, sink);
    await this.#listNamed(wanted, sink, take);

    await this.#throwIfBriefFault(wanted);

    const pauseMs = seen.size * GRAPHQL_PAUSE_MS;
    await this.#listEachByRest(wanted, sink);
    this.#hasWorked = seen.size > 0;
    const { kind, quota } = this.client.credentials.for(this.repos.owner);
    return pauseMs + wanted.size * (kind === "none" && !quota.isPlentiful ? TOKENLESS_PAUSE_MS : REST_PAUSE_MS);
  }

  /**
   * REST costs a call a repo and shows fewer changes. So where GraphQL has worked, its failure is at first an outage:
   * the rows are marked stale, and it is tried again soon.
   */
  async #throwIfBriefFault(wanted: Wanted): Promise<void> {
    const [first] = wanted.values();
    const failure = this.#failure;
    const now = this.clock.now();
    this.#failingSince = first && failure ? (this.#failingSince ?? now) : undefined;
    if (!first || !failure || !this.#hasWorked || now - (this.#failingSince ?? now) >= RETRY_GRAPHQL_MS) return;
    // If access is gone, REST says so, and the rows must not stay.
    const isAccessGone = await listByRest(this.client, first, undefined).then(
      () => false,
      (error: unknown) => !isTransient(error),
    );
    if (isAccessGone) return;
    this.#refusedUntil = 0;
    throw failure;
  }

  /** Says whether it found them all. */
  async #listOwner(sink: ListingSink, take: (found: readonly Found[]) => void): Promise<boolean> {
    let after: string | null = null;
    let isWhole = true;
    for (let count = 0, failures = 0; count < MAX_PAGES && this.canUseGraphql; count++) {
      const size = PAGE_SIZES[failures];
      if (!size) break;
      const page: OwnerPage | undefined = await this.#tryGraphql(this.#graphql.page(size, after), sink);
      if (!page) {
        failures++;
        continue;
      }
      take(page.found);
      isWhole &&= page.isWhole;
      if (!page.next) return isWhole;
      after = page.next;
    }
    return false;
  }

  /** A cursor cannot skip a page that fails. With the names from REST, the repos after it can be asked for. */
  async #addNames(wanted: Wanted, seen: ReadonlySet<string>, sink: ListingSink): Promise<void> {
    try {
      for (const { full_name: repo, has_issues, archived = false } of await this.#names.read()) {
        const key = repo.toLowerCase();
        if ((has_issues !== false || wanted.has(key)) && !seen.has(key)) wanted.set(key, { repo, archived });
      }
    } catch (error) {
      if (isTransient(error) || isRejectedToken(error)) throw error;
      // The token may still read the repos that the config names.
      sink.refused(error as BurnlineError);
    }
  }

  async #listNamed(wanted: Wanted, sink: ListingSink, take: (found: readonly Found[]) => void): Promise<void> {
    const names = [...wanted.values()].map(({ repo }) => repo);
    for (let failures = 0; names.length > 0 && failures < MAX_FAILURES && this.canUseGraphql; ) {
      const found = await this.#tryGraphql(this.#graphql.named(names.splice(0, NAMES_PER_QUERY)), sink);
      failures = found ? 0 : failures + 1;
      take(found ?? []);
    }
  }

  async #listEachByRest(wanted: Wanted, sink: ListingSink): Promise<void> {
    // Those that failed last time go last, so that a few broken repos cannot pass for an outage and stop the others.
    const rank = ({ repo, archived }: Pick<Found, "repo" | "archived">): number =>
      2 * Number(sink.known(repo)?.error !== undefined) + Number(archived);
    const waiting = [...wanted.values()]
      .filter(({ repo }) => !sink.keepIfDone(repo))
      .sort((a, b) => rank(b) - rank(a) || b.repo.localeCompare(a.repo));
    let failures = 0;
    let fatal: unknown;
    const work = async (): Promise<void> => {
      for (let next = waiting.pop(); next && !fatal; next = waiting.pop()) {
        const known = sink.known(next.repo);
        try {
          sink.found([await listByRest(this.client, next, known)]);
          failures = 0;
        } catch (error) {
          if (!(error instanceof BurnlineError) || error.retryAt || isRejectedToken(error) || this.clock.closed) {
            fatal = error;
            return;
          }
          sink.failed(next.repo, error);
          if (error.temporary && !known?.error && ++failures >= MAX_FAILURES) fatal = error;
        }
      }
    };
    await Promise.all(Array.from({ length: REST_CONCURRENCY }, work));
    if (fatal) throw fatal;
  }

  /** Undefined if the query failed in a way that a smaller one, or REST, may get round. */
  async #tryGraphql<Result>(query: Promise<Result>, sink: ListingSink): Promise<Result | undefined> {
    try {
      return await query;
    } catch (error) {
      this.#failure = error instanceof BurnlineError ? error : refused(this.repos.owner);
      if (error instanceof Refusal) {
        this.#refusedUntil = this.clock.now() + RETRY_GRAPHQL_MS;
      } else if (!(error instanceof BurnlineError && error.temporary)) {
        throw error;
      } else if (error.retryAt) {
        // With rows to show, waiting for GraphQL's quota is cheaper than a call a repo.
        if (!sink.isEmpty() || error.code === "busy") throw error;
        this.#refusedUntil = error.retryAt;
      }
      return undefined;
    }
  }
}

const isRejectedToken = (error: unknown): boolean => error instanceof BurnlineError && error.code === "bad_credentials";

function refused(owner: string): BurnlineError {
  const message = `GitHub's GraphQL API refused to list the repositories of ${owner}. If that lasts, REST is used instead.`;
  return new BurnlineError("refused", message, { status: 502, temporary: true });
}
