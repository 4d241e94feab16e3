import { failure, type Reply } from "./reply.js";

const DEEPEST_ITEM_WITHOUT_CURSOR = 9900;

export interface Listing<Item> {
  readonly items: readonly Item[];
  readonly shape: (item: Item) => unknown;
  /** Where Link points: GitHub names the repository or owner there by its id. */
  readonly url: string;
  readonly query: URLSearchParams;
}

function readPage(query: URLSearchParams): { page: number; size: number } {
  const positive = (name: string): number => Math.max(0, Math.floor(Number(query.get(name))));
  return { page: positive("page") || 1, size: Math.min(positive("per_page") || 30, 100) };
}

function pageReply<Item>(
  { shape, url, query }: Listing<Item>,
  items: Item[],
  links: Record<string, object | false>,
): Reply {
  const kept = [...query].filter(([name]) => !["page", "after", "before"].includes(name));
  const link = Object.entries(links)
    .flatMap(([relation, place]) =>
      place ? `<${url}?${new URLSearchParams([...kept, ...Object.entries(place)])}>; rel="${relation}"` : [],
    )
    .join(", ");
  return { status: 200, headers: link ? { link } : {}, body: items.map(shape) };
}

/** Pages by number. Items beyond `cap` are out of reach, and asking for them is refused. */
export function numberedPage<Item>(listing: Listing<Item>, cap = Number.POSITIVE_INFINITY): Reply {
  const { page, size } = readPage(listing.query);
  const first = (page - 1) * size;
  if (first >= cap) {
    return failure(422, "In order to keep the API fast for everyone, pagination is limited for this resource.");
  }
  const last = Math.ceil(Math.min(listing.items.length, cap) / size);
  const more = listing.items.length > first + size;
  return pageReply(listing, listing.items.slice(first, Math.min(first + size, cap)), {
    prev: page > 1 && { page: page - 1 },
    next: more && { page: page + 1 },
    last: more && { page: last },
    first: page > 1 && { page: 1 },
  });
}

/** Pages by cursor, with no `last`. Items are in rising order of `rank`, so a cursor outlives its own item. */
export function cursorPage<Item>(listing: Listing<Item>, rank: (item: Item) => number): Reply {
  const { items, query } = listing;
  const { page, size } = readPage(query);
  const write = (item: Item): string => btoa(`cursor:v2:${rank(item)}`);
  const cursor = query.get("after") ?? query.get("before");
  let first = (page - 1) * size;
  let end = first + size;
  if (cursor !== null) {
    const place = Number(/^cursor:v2:(.+)/.exec(Buffer.from(cursor, "base64").toString())?.[1]);
    if (Number.isNaN(place)) return failure(422, "The cursor is not valid.");
    first = query.has("after")
      ? items.findLastIndex((item) => rank(item) <= place) + 1
      : items.findLastIndex((item) => rank(item) < place) + 1 - size;
    end = first + size;
  } else if (first >= DEEPEST_ITEM_WITHOUT_CURSOR) {
    return failure(
      422,
      "Pagination with the page parameter is not supported for large datasets, please use cursor based pagination (after/before)",
    );
  }
  const shown = items.slice(Math.max(first, 0), end);
  const [head] = shown;
  const tail = shown.at(-1);
  return pageReply(listing, shown, {
    next: tail !== undefined && end < items.length && { after: write(tail), page: page + 1 },
    prev: head !== undefined && first > 0 && { before: write(head), page: Math.max(page - 1, 1) },
  });
}
