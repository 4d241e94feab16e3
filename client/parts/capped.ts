import { h, type Markup } from "../dom/markup.js";
import { button } from "./inputs.js";

const STEP = 100;
/** Hiding this few would save no more room than the button takes. */
const SLACK = 2;

/** Gives the first items of a named list, and a button for more, so that thousands of issues cost what a few do. */
export type Cap = <Item>(name: string, items: readonly Item[], first: number) => [shown: Item[], more: Markup];

export function createCap(redraw: () => void): Cap {
  const limits = new Map<string, number>();
  return (name, items, first) => {
    if (items.length <= first + SLACK) return [[...items], undefined];
    const limit = limits.get(name) ?? first;
    const left = items.length - limit;
    function toggle(): void {
      limits.set(name, left > 0 ? limit + Math.max(STEP, first) : first);
      redraw();
    }
    const text = left > 0 ? `Show more (${left})` : "Show fewer";
    return [items.slice(0, limit), h("span.more", {}, button(text, toggle))];
  };
}
