import type { Fate } from "../read/missing.js";
import type { SeenItem } from "../read/trim.js";
import { byId, idOf, type KnownItem } from "../state.js";
import { recordFate, recordItem, type Sighting } from "./item.js";

/**
 * Pairs what was seen with the record: by item id, else by issue, as one that is added again has a new item. A list
 * that trails can hold both, and then the later one counts.
 */
export function matchItems(
  known: readonly KnownItem[],
  seen: readonly SeenItem[],
): { matched: Map<KnownItem, SeenItem>; added: SeenItem[] } {
  const items = byId(known);
  const contents = new Map(known.map((item) => [item.contentId ?? idOf(item), item]));
  const matched = new Map<KnownItem, SeenItem>();
  const added = new Map<string, SeenItem>();
  const later = (a: SeenItem | undefined, b: SeenItem): SeenItem => (a && a.createdAt > b.createdAt ? a : b);
  for (const each of seen) {
    const key = each.content?.contentId ?? each.id;
    const item = items.get(each.id) ?? contents.get(key);
    if (!item) added.set(key, later(added.get(key), each));
    else if (idOf(item) === each.id || !item.ids.includes(each.id)) matched.set(item, later(matched.get(item), each));
  }
  return { matched, added: [...added.values()] };
}

/** Gives the same list if nothing changed. `fates` are those of the items that were not found, by id. */
export function recordItems(
  known: readonly KnownItem[],
  seen: readonly SeenItem[],
  fates: ReadonlyMap<string, Fate>,
  sighting: Sighting,
): readonly KnownItem[] {
  const { matched, added } = matchItems(known, seen);
  const lastSerial = known.at(-1)?.serial ?? 0;
  const items = known.map((item) => {
    const sighted = matched.get(item);
    return sighted
      ? recordItem(item, sighted, item.serial, sighting)
      : recordFate(item, fates.get(idOf(item)) ?? "unread", sighting);
  });
  if (added.length === 0 && items.every((item, index) => item === known[index])) return known;
  return items.concat(added.map((item, index) => recordItem(undefined, item, lastSerial + index + 1, sighting)));
}
