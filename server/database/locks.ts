import { randomUUID } from "node:crypto";
import type { Clock } from "../base/clock.js";
import { HeldLocks } from "../cluster/held-locks.js";
import type { Database } from "./database.js";

/** A lock lapses this long after its replica dies. One that is lost early, to clock skew, costs only calls to GitHub. */
const LOCK_TTL_MS = 6000;

/** Locks as rows, for replicas that share a database and no Redis. */
export function databaseLocks(database: Database, clock: Clock): HeldLocks {
  const holder = randomUUID();

  async function take(name: string): Promise<boolean> {
    const now = Math.round(clock.now());
    const values = { holder, expires_at: now + LOCK_TTL_MS };
    const taken = await database.write((db) =>
      db
        .insertInto("burnline_locks")
        .values({ name, ...values })
        .onConflict((conflict) =>
          conflict
            .column("name")
            .doUpdateSet(values)
            .where((row) => row("burnline_locks.holder", "=", holder).or("burnline_locks.expires_at", "<", now)),
        )
        .returning("name")
        .execute(),
    );
    // In an outage each replica acts alone.
    return taken?.length !== 0;
  }

  return new HeldLocks(clock, LOCK_TTL_MS / 4, {
    take,
    renew: take,
    release: (name) =>
      database.write((db) =>
        db
          .deleteFrom("burnline_locks")
          .where((row) => row.and({ name, holder }))
          .execute(),
      ),
  });
}
