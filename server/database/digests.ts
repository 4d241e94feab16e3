// The queries on what each digest has sent. Each runs in its caller's transaction.
import type { DigestsTable, Queries } from "./schema.js";

export async function findDigest(db: Queries, id: string): Promise<string | null> {
  return (await db.selectFrom("burnline_digests").select("data").where("id", "=", id).executeTakeFirst())?.data ?? null;
}

/** Writes the row only if its data is still `expected`, where null means no row. Says whether it did. */
export async function replaceDigest(db: Queries, row: DigestsTable, expected: string | null): Promise<boolean> {
  const query =
    expected === null
      ? db
          .insertInto("burnline_digests")
          .values(row)
          .onConflict((conflict) => conflict.doNothing())
          .returning("id")
      : db
          .updateTable("burnline_digests")
          .set(row)
          .where("id", "=", row.id)
          .where("data", "=", expected)
          .returning("id");
  return (await query.execute()).length > 0;
}

/** Returns how many there were. */
export async function eraseDigests(db: Queries, name: string): Promise<number> {
  return (await db.deleteFrom("burnline_digests").where("name", "=", name).returning("id").execute()).length;
}
