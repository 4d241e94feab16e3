import { BurnlineError } from "../../shared/errors.js";
import { Semaphore } from "../../shared/semaphore.js";
import type { Clock } from "../base/clock.js";
import { LIMITS } from "../base/limits.js";
import type { Database } from "../database/database.js";
import { deleteLinks, findLinks, findLinksByToken, insertLink } from "../database/links.js";
import { fromRow, isToken, type Link, type LinkView, newLink, toRow } from "./link.js";

const LOOKUP_INTERVAL_MS = 5;
const MAX_TOKENS_A_LOOKUP = 1000;

/** The tokens that the next query will ask for, and its result. */
interface Batch {
  readonly tokens: Set<string>;
  readonly found: Promise<Map<string, Link>>;
}

/** The share links. Nothing is cached, so a revoked link stops at once on every replica. Methods throw if the database is down. */
export class LinkStore {
  readonly #host: string;
  readonly #lookups = new Semaphore(1);
  #batch: Batch | undefined;

  constructor(
    private readonly database: Database,
    apiUrl: string,
    private readonly clock: Clock,
  ) {
    this.#host = new URL(apiUrl).host;
  }

  /** Anyone can ask, so lookups are batched: however many come, the database gets one query at a time, with pauses between. */
  async find(token: string): Promise<Link | undefined> {
    if (!isToken(token)) return undefined;
    this.#batch ??= this.#nextBatch();
    const { tokens, found } = this.#batch;
    if (tokens.size >= MAX_TOKENS_A_LOOKUP && !tokens.has(token)) throw unavailable();
    tokens.add(token);
    return (await found).get(token);
  }

  /** A plan's links, oldest first. */
  async list(name: string, selector: string): Promise<Link[]> {
    const rows = orThrow(await this.database.read((db) => findLinks(db, { host: this.#host, name, selector })));
    return rows.map(fromRow);
  }

  /** A digest has one link to a plan, which is reused. Viewers get a new one each time, up to a limit. */
  async create(view: LinkView): Promise<Link> {
    const { name, selector, madeBy } = view;
    const made = await this.database.write(async (db) => {
      const rows = await findLinks(db, { host: this.#host, name, selector });
      const others = rows.map(fromRow).filter((other) => other.madeBy === madeBy);
      if (madeBy === "digest" && others[0]) return others[0];
      if (others.length >= LIMITS.linksPerPlan) return null;
      const link = newLink(view, this.clock.now());
      await insertLink(db, toRow(link, this.#host));
      return link;
    });
    if (made !== null) return orThrow(made);
    const message = `This plan has ${LIMITS.linksPerPlan} share links, which is the limit. Revoke one first.`;
    throw new BurnlineError("too_many_links", message, { status: 409 });
  }

  /** Says whether there was such a link. */
  async revoke(name: string, id: string): Promise<boolean> {
    return orThrow(await this.database.write((db) => deleteLinks(db, { host: this.#host, name, id }))) > 0;
  }

  #nextBatch(): Batch {
    const tokens = new Set<string>();
    const found = this.#lookups.run(async () => {
      await this.clock.sleep(LOOKUP_INTERVAL_MS);
      // A caller who comes after the query has begun may come after a revocation too, and so waits for the next.
      this.#batch = undefined;
      const rows = orThrow(await this.database.read((db) => findLinksByToken(db, this.#host, [...tokens])));
      return new Map(rows.map((row) => [row.token, fromRow(row)]));
    });
    return { tokens, found };
  }
}

export function unavailable(): BurnlineError {
  const message = "Share links cannot be checked, as the database is down or busy. Try again shortly.";
  return new BurnlineError("links_unavailable", message, { status: 503, temporary: true });
}

function orThrow<Result>(result: Result | undefined): Result {
  if (result === undefined) throw unavailable();
  return result;
}
