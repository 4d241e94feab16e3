import { createHash } from "node:crypto";
import type { Coverage } from "../../shared/digest/gather.js";
import { BurnlineError } from "../../shared/errors.js";
import { parseRecord } from "../base/json.js";
import type { Cluster } from "../cluster/cluster.js";
import type { DigestTarget } from "../config/digests.js";
import type { Database } from "../database/database.js";
import { findDigest, replaceDigest } from "../database/digests.js";

/** What is kept of one digest between runs. It is stored, so add only optional fields. */
export interface DigestRecord {
  /** Every run that was due up to this time has been taken on by some replica. Epoch milliseconds. */
  readonly claimedUntil?: number;
  readonly coverage?: Coverage;
}

/** Texts by key, with compare-and-swap. Both methods give undefined if the store is down. */
interface Store {
  read(name: string, id: string): Promise<string | null | undefined>;
  replace(name: string, id: string, expected: string | null, data: string): Promise<boolean | undefined>;
}

function storeOf(database: Database | null, cluster: Cluster | null): Store {
  if (database) {
    return {
      read: (_name, id) => database.read((db) => findDigest(db, id)),
      replace: (name, id, expected, data) => database.write((db) => replaceDigest(db, { id, name, data }, expected)),
    };
  }
  if (cluster) {
    // `burnline forget` finds keys by the name between the colons.
    return {
      read: (name, id) => cluster.getRecord(`digest:${name}:${id}`),
      replace: (name, id, expected, data) => cluster.replaceRecord(`digest:${name}:${id}`, expected, data),
    };
  }
  const texts = new Map<string, string>();
  return {
    read: async (_name, id) => texts.get(id) ?? null,
    replace: async (_name, id, expected, data) => (texts.get(id) ?? null) === expected && Boolean(texts.set(id, data)),
  };
}

/** The digests' records: in the database, else in Redis, else in memory. The methods throw if that is down. */
export class DigestRecords {
  readonly #store: Store;
  readonly #storeName: string;

  constructor(database: Database | null, cluster: Cluster | null) {
    this.#store = storeOf(database, cluster);
    this.#storeName = database ? "The database" : "Redis";
  }

  async read(target: DigestTarget): Promise<DigestRecord> {
    return parse(this.#orThrow(await this.#store.read(...keyOf(target))));
  }

  /** Applies `change` atomically, unless that gives null. Says whether it did. */
  async update(target: DigestTarget, change: (record: DigestRecord) => DigestRecord | null): Promise<boolean> {
    const key = keyOf(target);
    for (;;) {
      const text = this.#orThrow(await this.#store.read(...key));
      const changed = change(parse(text));
      if (!changed) return false;
      if (this.#orThrow(await this.#store.replace(...key, text, JSON.stringify(changed)))) return true;
    }
  }

  /** For a digest that has been sent. It never throws: the outage is logged, and the next digest repeats these changes. */
  async setCoverage(target: DigestTarget, coverage: Coverage): Promise<void> {
    await this.update(target, (record) => ({ ...record, coverage })).catch(() => {});
  }

  #orThrow<Result>(result: Result | undefined): Result {
    if (result !== undefined) return result;
    const message = `${this.#storeName} is down, so it is not known whether this digest has been sent.`;
    throw new BurnlineError("digest_store_down", message, { status: 503, temporary: true });
  }
}

const parse = (text: string | null): DigestRecord => parseRecord(text ?? "") ?? {};

/** Two schedules for one plan and one chat share a record, so that each carries on from the other. */
function keyOf({ plan, kind, url }: DigestTarget): [name: string, id: string] {
  const name = plan.toLowerCase();
  return [name, createHash("sha256").update(`${name} ${kind} ${url}`).digest("hex").slice(0, 32)];
}
