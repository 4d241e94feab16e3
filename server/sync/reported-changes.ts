import { LRUCache } from "lru-cache";
import type { SilentChanges } from "../../shared/load/expire.js";

/** By scope key, what webhooks have reported that a poll would not notice, until a poll has taken it in. */
export class ReportedChanges {
  readonly #pending = new LRUCache<string, SilentChanges>({ max: 5000 });

  add(scopeKey: string, { repo, issues, gone = [] }: SilentChanges): void {
    const known = this.#pending.get(scopeKey);
    this.#pending.set(scopeKey, {
      repo: repo || known?.repo,
      issues: issues || known?.issues,
      gone: [...new Set([...(known?.gone ?? []), ...gone])],
    });
  }

  /** The changes stay if `poll` fails, or if more are reported while it runs. */
  async passTo(scopeKey: string, poll: (changes: SilentChanges | undefined) => Promise<void>): Promise<void> {
    const changes = this.#pending.get(scopeKey);
    await poll(changes);
    if (this.#pending.get(scopeKey) === changes) this.#pending.delete(scopeKey);
  }
}
