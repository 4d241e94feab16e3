import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Button } from "./inputs.js";

const PAGE_SIZE = 100;
/** Hiding this few items would save no more room than the button takes. */
const TOO_FEW_TO_HIDE = 2;

/** The first items of a list, and a button that shows more, so that thousands of issues render as fast as a few. */
export function useShowMore<Item>(items: readonly Item[], first: number): [shown: readonly Item[], button?: VNode] {
  const [extra, setExtra] = useState(0);
  const limit = first + extra;
  if (items.length <= first + TOO_FEW_TO_HIDE) return [items];
  const hidden = items.length - limit;
  const button = (
    <span class="more">
      <Button onClick={() => setExtra(hidden > 0 ? extra + Math.max(PAGE_SIZE, first) : 0)}>
        {hidden > 0 ? `Show more (${hidden})` : "Show fewer"}
      </Button>
    </span>
  );
  return [items.slice(0, limit), button];
}
