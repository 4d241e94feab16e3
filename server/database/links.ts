// The queries on share links. Each runs in its caller's transaction.
import type { LinksTable, Queries } from "./schema.js";

type Subject = Pick<LinksTable, "host" | "name">;

export function findLinksByToken(db: Queries, host: string, tokens: readonly string[]): Promise<LinksTable[]> {
  return db.selectFrom("burnline_links").selectAll().where("host", "=", host).where("token", "in", tokens).execute();
}

/** A plan's links, oldest first. */
export function findLinks(db: Queries, plan: Subject & { selector: string }): Promise<LinksTable[]> {
  return db
    .selectFrom("burnline_links")
    .selectAll()
    .where((row) => row.and(plan))
    .orderBy("created_at")
    .orderBy("id")
    .execute();
}

export async function insertLink(db: Queries, link: LinksTable): Promise<void> {
  await db.insertInto("burnline_links").values(link).execute();
}

/** Deletes one link, or without an id all of a repo's or project's. Returns how many there were. */
export async function deleteLinks(db: Queries, where: Subject & { id?: string }): Promise<number> {
  const query = db.deleteFrom("burnline_links").where((row) => row.and(where));
  return (await query.returning("id").execute()).length;
}
