import { parseRecord } from "../base/json.js";
import { failure } from "./failure.js";
import type { Queries } from "./schema.js";

export const ITEM_KINDS = ["plans", "issues", "events"] as const;
export type ItemKind = (typeof ITEM_KINDS)[number];

/** A history's plans, issues and events, one for each row. They are immutable JSON, and in no order. */
export type Items = Readonly<Record<ItemKind, readonly object[]>>;

export const NO_ITEMS: Items = { plans: [], issues: [], events: [] };

/** Rows in one statement. Both engines limit its parameters. */
const BATCH = 500;

export function parseJson(text: string): object {
  const value = parseRecord(text);
  if (!value) throw failure("DAMAGED_ROW");
  return value;
}

export async function readRows(db: Queries, historyId: number): Promise<Items> {
  const read = async (kind: ItemKind): Promise<object[]> => {
    const rows = await db.selectFrom(`burnline_${kind}`).select("data").where("history_id", "=", historyId).execute();
    return rows.map(({ data }) => parseJson(data));
  };
  return { plans: await read("plans"), issues: await read("issues"), events: await read("events") };
}

/** Writes only the rows that differ between `before`, which is what is stored, and `after`. Says whether any did. */
export async function writeRows(
  db: Queries,
  historyId: number,
  { before, after }: { before: Items; after: Items },
  idOf: (kind: ItemKind, item: object) => string,
): Promise<boolean> {
  let hasChanged = false;
  for (const kind of ITEM_KINDS) {
    if (before[kind] === after[kind]) continue;
    const table = `burnline_${kind}` as const;
    const stored = new Map(before[kind].map((item) => [idOf(kind, item), item]));
    const changed: { history_id: number; id: string; data: string }[] = [];
    for (const [id, item] of new Map(after[kind].map((each) => [idOf(kind, each), each]))) {
      const old = stored.get(id);
      stored.delete(id);
      if (old === item) continue;
      const data = JSON.stringify(item);
      if (data !== JSON.stringify(old)) changed.push({ history_id: historyId, id, data });
    }
    for (const rows of batches(changed)) {
      await db
        .insertInto(table)
        .values(rows)
        .onConflict((row) => row.columns(["history_id", "id"]).doUpdateSet((to) => ({ data: to.ref("excluded.data") })))
        .execute();
    }
    for (const ids of batches([...stored.keys()])) {
      await db.deleteFrom(table).where("history_id", "=", historyId).where("id", "in", ids).execute();
    }
    hasChanged ||= changed.length + stored.size > 0;
  }
  return hasChanged;
}

export function* batches<Item>(items: readonly Item[]): Generator<Item[]> {
  for (let start = 0; start < items.length; start += BATCH) yield items.slice(start, start + BATCH);
}
