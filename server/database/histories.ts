// The queries on a history's own row, and on who may be served it. Each runs in its caller's transaction.
import { randomUUID } from "node:crypto";
import type { Selectable } from "kysely";
import { ITEM_KINDS } from "./rows.js";
import type { Queries, Tables } from "./schema.js";

export type HistoryRow = Selectable<Tables["burnline_histories"]>;
export type Identity = Pick<HistoryRow, "host" | "kind" | "github_id">;

export interface Access {
  readonly historyId: number;
  readonly askedAt: number;
  readonly checkedAt: number;
}

export function findHistory(db: Queries, where: Identity | { id: number }): Promise<HistoryRow | undefined> {
  return db
    .selectFrom("burnline_histories")
    .selectAll()
    .where((row) => row.and(where))
    .executeTakeFirst();
}

/** The history's row, made if need be. Other writers of it wait until the transaction ends. */
export async function lockHistory(db: Queries, identity: Identity): Promise<HistoryRow> {
  const lock = (): Promise<HistoryRow | undefined> =>
    db
      .updateTable("burnline_histories")
      .set({ host: identity.host })
      .where((row) => row.and(identity))
      .returningAll()
      .executeTakeFirst();
  // An insert that meets a conflict would still use up an id, so it is not tried first.
  const found = await lock();
  if (found) return found;
  await db
    .insertInto("burnline_histories")
    .values({ ...identity, ...emptied(), erased_at: 0 })
    .onConflict((row) => row.doNothing())
    .execute();
  return (await lock()) as HistoryRow;
}

export async function updateHistory(db: Queries, id: number, values: Partial<HistoryRow>): Promise<void> {
  await db.updateTable("burnline_histories").set(values).where("id", "=", id).execute();
}

/** Undefined if GitHub has not let this scope read, or has since taken that back. */
export async function findAccess(db: Queries, scope: string): Promise<Access | undefined> {
  const row = await db
    .selectFrom("burnline_access")
    .selectAll()
    .where("scope", "=", scope)
    .whereRef("asked_at", ">", "hidden_at")
    .executeTakeFirst();
  return row && { historyId: row.history_id, askedAt: Number(row.asked_at), checkedAt: Number(row.checked_at) };
}

/** A replica that saves late must not replace a later confirmation. */
export async function confirmAccess(db: Queries, scope: string, name: string, access: Access): Promise<void> {
  const values = {
    history_id: access.historyId,
    asked_at: Math.round(access.askedAt),
    checked_at: Math.round(access.checkedAt),
  };
  await db
    .insertInto("burnline_access")
    .values({ scope, name, hidden_at: 0, ...values })
    .onConflict((row) =>
      row.column("scope").doUpdateSet(values).where("burnline_access.asked_at", "<=", values.asked_at),
    )
    .execute();
}

export async function hideScopes(db: Queries, keyPrefix: string, at: number): Promise<void> {
  await db
    .updateTable("burnline_access")
    .set({ asked_at: 0, hidden_at: Math.round(at) })
    .where((row) => row(row.fn("substr", ["scope", row.lit(1), row.lit(keyPrefix.length)]), "=", keyPrefix))
    .execute();
}

/** Every history that is or was read under this name, on any host. */
export function findByName(db: Queries, name: string): Promise<Pick<HistoryRow, "id" | "host" | "name">[]> {
  const accessed = db.selectFrom("burnline_access").select("history_id").where("name", "=", name);
  return db
    .selectFrom("burnline_histories")
    .select(["id", "host", "name"])
    .where((row) => row.or([row("name", "=", name), row("id", "in", accessed)]))
    .execute();
}

export async function eraseHistory(db: Queries, id: number, at: number): Promise<void> {
  await updateHistory(db, id, { ...emptied(), erased_at: at });
  for (const table of [...ITEM_KINDS, "access"] as const) {
    await db.deleteFrom(`burnline_${table}`).where("history_id", "=", id).execute();
  }
}

function emptied(): Omit<HistoryRow, keyof Identity | "id" | "erased_at"> {
  const revision = randomUUID();
  return { name: "", revision, rows_revision: revision, version: "", checked_at: 0, position: null };
}
