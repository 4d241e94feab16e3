import type { Clock } from "../base/clock.js";
import type { Database } from "../database/database.js";
import { hideScopes } from "../database/histories.js";

/** The histories of one GitHub host in a database, and the hiding of those that a credential may no longer read. */
export class HistoryDatabase {
  readonly host: string;
  /** By key prefix, when access was found to be gone, until the database has that too. */
  readonly #unwrittenHides = new Map<string, number>();

  constructor(
    readonly database: Database,
    apiUrl: string,
    private readonly clock: Clock,
  ) {
    this.host = new URL(apiUrl).host;
  }

  /** Nothing is erased. A scope is served again once GitHub has answered a poll for it. */
  hide(keyPrefix: string): Promise<void> {
    this.#unwrittenHides.set(keyPrefix, this.clock.now());
    return this.#writeHides();
  }

  isBeingHidden(scopeKey: string): boolean {
    return [...this.#unwrittenHides.keys()].some((prefix) => scopeKey.startsWith(prefix));
  }

  readonly #writeHides = async (): Promise<void> => {
    const hides = [...this.#unwrittenHides];
    const isWritten = await this.database.write(async (db) => {
      for (const [prefix, at] of hides) await hideScopes(db, prefix, at);
      return true;
    });
    if (!isWritten) return this.database.onRetry(this.#writeHides);
    for (const [prefix, at] of hides) if (this.#unwrittenHides.get(prefix) === at) this.#unwrittenHides.delete(prefix);
  };
}
