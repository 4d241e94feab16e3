import type { VNode } from "preact";
import { useShowMore } from "../../components/show-more.js";

interface Props<Item> {
  title: string;
  /** In small type after the title. It says all that there is to say of an empty list. */
  summary: string;
  items: readonly Item[];
  firstShown: number;
  /** Renders one item as an `<li>` with a key. */
  children(item: Item): VNode;
}

/** A short list in the panel beside the chart. */
export function PanelList<Item>({ title, summary, items, firstShown, children }: Props<Item>): VNode {
  const [shown, showMore] = useShowMore(items, firstShown);
  return (
    <section aria-label={title}>
      <h2>
        {title} <span class="muted">{summary}</span>
      </h2>
      {shown[0] && <ul style={{ "--all": items.length, "--shown": shown.length }}>{shown.map(children)}</ul>}
      {showMore}
    </section>
  );
}
