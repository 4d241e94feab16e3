export interface PageArguments {
  readonly first?: number | null;
  readonly last?: number | null;
  readonly after?: string | null;
  readonly before?: string | null;
}

/** Thrown or returned in place of a value, it becomes an entry of the reply's `errors`. */
export const graphqlError = (type: string | undefined, message: string): Error =>
  Object.assign(new Error(message), { type });

/** A page of a GraphQL list. Items are in rising order of `rank`, so a cursor outlives its own item. */
export function connection<Item>(
  items: readonly Item[],
  { first, last, after, before }: PageArguments,
  shape: (item: Item, index: number) => object | null,
  rank: (item: Item, index: number) => number = (_, index) => index,
): object {
  const countUpTo = (limit: number): number => items.findLastIndex((item, index) => rank(item, index) <= limit) + 1;
  const slice = () => {
    const size = first ?? last;
    if (!size || size < 1 || size > 100) {
      const message = "You must provide a `first` or `last` value from 1 to 100 to paginate the connection.";
      throw graphqlError("EXCESSIVE_PAGINATION", message);
    }
    const from = after ? countUpTo(Number(atob(after))) : 0;
    const to = before ? countUpTo(Number(atob(before)) - 1) : items.length;
    const start = first ? from : Math.max(from, to - size);
    const edges = items.slice(start, Math.min(to, start + size)).map((item, index) => ({
      node: shape(item, start + index),
      cursor: btoa(String(rank(item, start + index))),
    }));
    const pageInfo = {
      hasPreviousPage: start > 0,
      hasNextPage: start + edges.length < items.length,
      startCursor: edges[0]?.cursor ?? null,
      endCursor: edges.at(-1)?.cursor ?? null,
    };
    return { edges, nodes: edges.map(({ node }) => node), pageInfo };
  };
  const totalCount = items.length;
  // GitHub gives a count without a page size, but no nodes.
  if ((first ?? last ?? null) === null) return { totalCount, nodes: slice, edges: slice, pageInfo: slice };
  return { totalCount, ...slice() };
}
