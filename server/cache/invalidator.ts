import { EventEmitter } from "node:events";
import { BurnlineError } from "../../shared/errors.js";
import type { SilentChanges } from "../../shared/load/expire.js";
import type { Clock } from "../base/clock.js";
import type { Cluster } from "../cluster/cluster.js";
import { goneKeyPrefix, type Scope } from "../github/scope.js";
import type { Freshness } from "./freshness.js";

interface Events {
  /** The scope's data changed on GitHub. What is cached has expired, and may still be served stale. */
  expired: [scopeKey: string, silent?: SilentChanges];
  /** Access is gone. Nothing whose key has this prefix may be served any more. */
  purged: [keyPrefix: string];
}

/** Expires or purges cached data, on this replica and on all others. Each cache listens to its events. */
export class Invalidator extends EventEmitter<Events> {
  constructor(
    private readonly freshness: Freshness,
    private readonly cluster: Cluster | null,
    private readonly clock: Clock,
  ) {
    super();
    // Another replica's clock may run ahead, and a change dated in the future would keep all data expired until then.
    cluster?.onMessage("changed", ({ scope, at, silent }) =>
      this.#expireHere(scope, Math.min(at, clock.now()), silent),
    );
    cluster?.onMessage("purged", ({ scope }) => this.emit("purged", scope));
  }

  expire({ key }: Scope, silent?: SilentChanges): void {
    const at = this.clock.now();
    this.cluster?.publish({ kind: "changed", scope: key, at, silent });
    this.#expireHere(key, at, silent);
  }

  /** If the error says that access is gone, purges the scope, or for a rejected token all scopes of that token. */
  purgeIfAccessGone(error: unknown, scope: Scope): void {
    if (!(error instanceof BurnlineError && error.accessGone)) return;
    const prefix = goneKeyPrefix(error, scope);
    // The shared cache is purged first, or the other replicas could load the data from it again.
    void this.cluster?.purge(prefix).then(() => this.cluster?.publish({ kind: "purged", scope: prefix }));
    this.emit("purged", prefix);
  }

  #expireHere(scopeKey: string, at: number, silent: SilentChanges | undefined): void {
    this.freshness.markChanged(scopeKey, at);
    this.emit("expired", scopeKey, silent);
  }
}
