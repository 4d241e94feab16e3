// The queries on the overview's rows. Each runs in its caller's transaction.
import { batches } from "./rows.js";
import type { Queries, Tables } from "./schema.js";

export type OverviewRow = Tables["burnline_overview"];

export async function findOverviewRow(db: Queries, key: string): Promise<string[]> {
  const rows = await db.selectFrom("burnline_overview").select("data").where("key", "=", key).execute();
  return rows.map(({ data }) => data);
}

export function readOverviewRows(db: Queries, list: string): Promise<Pick<OverviewRow, "key" | "data">[]> {
  return db.selectFrom("burnline_overview").select(["key", "data"]).where("list", "=", list).execute();
}

export async function writeOverviewRows(
  db: Queries,
  changed: readonly OverviewRow[],
  removedKeys: readonly string[],
): Promise<void> {
  for (const rows of batches(changed)) {
    await db
      .insertInto("burnline_overview")
      .values(rows)
      .onConflict((row) => row.column("key").doUpdateSet((to) => ({ data: to.ref("excluded.data") })))
      .execute();
  }
  for (const keys of batches(removedKeys)) await db.deleteFrom("burnline_overview").where("key", "in", keys).execute();
}

/** Erases this host's rows of all other lists: those of former tokens, and of owners that left the config. */
export async function keepOverviewLists(db: Queries, host: string, lists: readonly string[]): Promise<void> {
  await db
    .deleteFrom("burnline_overview")
    .where("host", "=", host)
    .where("list", "not in", ["", ...lists])
    .execute();
}

/** Says whether there were any. */
export async function eraseOverviewRows(db: Queries, host: string, name: string): Promise<boolean> {
  const erased = db.deleteFrom("burnline_overview").where((row) => row.and({ host, name }));
  return (await erased.returning("key").execute()).length > 0;
}
