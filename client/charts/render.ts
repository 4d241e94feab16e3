import { type ComponentChild, h, render } from "preact";
import { attributeText, type ChartNode } from "../../shared/chart/node.js";

function toVNodes(nodes: readonly ChartNode[]): ComponentChild[] {
  const counts = new Map<string, number>();
  return nodes.map(({ tag, attributes, children }) => {
    const name = `${attributes["data-key"] ?? attributes["data-part"] ?? tag}`;
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    const props: Record<string, string> = { key: `${name} ${count}` };
    for (const [attribute, value] of Object.entries(attributes)) {
      if (value !== undefined) props[attribute] = attributeText(value);
    }
    return h(tag, props, typeof children === "string" ? children : toVNodes(children));
  });
}

/** Makes `nodes` the children of `parent`. Elements that stay are updated in place, so they keep focus and can animate. */
export function renderNodes(parent: Element, nodes: readonly ChartNode[]): void {
  render(toVNodes(nodes), parent);
}
