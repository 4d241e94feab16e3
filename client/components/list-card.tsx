import type { VNode } from "preact";
import { formatNumber } from "../../shared/report/wording.js";
import { useShowMore } from "./show-more.js";

const FIRST_SHOWN = 8;

interface Props<Item> {
  title: string;
  items: readonly Item[];
  firstShown?: number;
  /** What to say when there is no item. */
  empty: string;
  /** Renders one item as an `<li>` with a key. */
  children(item: Item): VNode;
}

/** A card with a title, a count and the first items of a list. */
export function ListCard<Item>({
  title,
  items,
  firstShown = FIRST_SHOWN,
  empty,
  children: renderItem,
}: Props<Item>): VNode {
  const [shown, showMore] = useShowMore(items, firstShown);
  return (
    <section class="card" aria-label={title}>
      <h2>
        {title}
        <span class="muted">{items.length > 0 && ` ${formatNumber(items.length)}`}</span>
      </h2>
      {items.length > 0 ? <ul>{shown.map(renderItem)}</ul> : <p class="muted">{empty}</p>}
      {showMore}
    </section>
  );
}
