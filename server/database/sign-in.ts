import type { Queries } from "./schema.js";

/** Stores `value` unless another replica came first, and gives whichever is stored. */
export async function keepSecret(db: Queries, name: string, value: string): Promise<string> {
  const row = await db
    .insertInto("burnline_secrets")
    .values({ name, value })
    .onConflict((conflict) => conflict.column("name").doUpdateSet({ name }))
    .returning("value")
    .executeTakeFirstOrThrow();
  return row.value;
}

/** False if it was there already. */
export async function addRevocation(db: Queries, id: string, now: number, expiresAt: number): Promise<boolean> {
  await db.deleteFrom("burnline_revocations").where("expires_at", "<", Math.round(now)).execute();
  const added = await db
    .insertInto("burnline_revocations")
    .values({ id, revoked_at: Math.round(now), expires_at: Math.round(expiresAt) })
    .onConflict((conflict) => conflict.column("id").doNothing())
    .returning("id")
    .execute();
  return added.length > 0;
}

export async function revokedSince(db: Queries, since: number): Promise<string[]> {
  const rows = db.selectFrom("burnline_revocations").select("id").where("revoked_at", ">=", Math.round(since));
  return (await rows.execute()).map(({ id }) => id);
}
