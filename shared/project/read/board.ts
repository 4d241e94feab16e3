import { idOf, type KnownItem, type ProjectState, placeOf } from "../state.js";
import { explainMissing, type Fate } from "./missing.js";
import type { Asking, ProjectReader } from "./reader.js";
import type { SeenItem } from "./trim.js";

/** Some items; all that are on the board; or those, the archive, and the issues of items that have left. */
export type Extent = readonly KnownItem[] | "board" | "everything";

export interface BoardRead {
  readonly seen: readonly SeenItem[];
  /** Of the known items that GitHub did not find, by id. */
  readonly fates: ReadonlyMap<string, Fate>;
  /** False if some item could not be read. */
  readonly isWhole: boolean;
}

/** Reads items. One that the list lacks is asked for by its id, as it may be archived, or the list may have shifted. */
export async function readBoard(
  reader: ProjectReader,
  asking: Asking,
  { items: known, updatedAt, id: projectId }: ProjectState,
  extent: Extent,
  now: number,
): Promise<BoardRead> {
  const isFull = extent === "everything";
  const expected = projectId === null ? Infinity : Math.max(asking.project.listedItems, isFull ? known.length : 0);
  const list = typeof extent === "string" ? await reader.list(asking, isFull, expected) : { items: [], isWhole: true };
  const seen = list.items;
  const listed = new Set(seen.flatMap(({ id, content }) => [id, content?.contentId]));
  const isUnlisted = (item: KnownItem): boolean => !listed.has(idOf(item)) && !listed.has(item.contentId ?? "");
  const isExpected = (item: KnownItem): boolean =>
    isFull ? placeOf(item) !== "removed" : placeOf(item) === "board" && item.hidden !== "unlisted";
  const wanted = typeof extent === "string" ? known.filter((item) => isUnlisted(item) && isExpected(item)) : extent;

  const lookups = await reader.items(asking, wanted.map(idOf));
  for (const found of lookups.values()) if (typeof found === "object") seen.push(found);
  const absent = wanted.filter((item) => lookups.get(idOf(item)) === "absent");
  // The title of an issue that left the board must go too, once the issue is deleted or hidden.
  const left = isFull
    ? known.filter((item) => placeOf(item) === "removed" && item.title !== "" && isUnlisted(item))
    : [];
  // Only a list shows that an absent item was not added again, so a read of some items decides nothing.
  const fates = await explainMissing(
    typeof extent === "string" ? [...absent, ...left] : [],
    seen,
    { wasEdited: asking.project.updatedAt !== updatedAt, now },
    reader,
  );
  const isWhole = list.isWhole && ![...lookups.values(), ...fates.values()].includes("unread");
  return { seen, fates, isWhole: isWhole && (typeof extent === "string" || absent.length === 0) };
}
