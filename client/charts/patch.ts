import { creator, select } from "d3-selection";
import { attributeText, type ChartNode } from "../../shared/chart/node.js";

interface Keyed extends ChartNode {
  readonly key: string;
}

/** Joins nodes to an element's children. Elements that stay are changed in place, so they keep focus and can glide. */
export function patch(parent: Element, nodes: readonly ChartNode[]): void {
  const counts: Record<string, number> = {};
  const keyed = nodes.map((node): Keyed => {
    const kind = `${node.tag} ${node.attributes["data-key"] ?? node.attributes["data-part"] ?? ""}`;
    counts[kind] = (counts[kind] ?? 0) + 1;
    return { ...node, key: `${kind} ${counts[kind]}` };
  });

  select(parent)
    .selectChildren<Element, Keyed>()
    .data(keyed, ({ key }) => key)
    .join((enter) => enter.append(({ tag }) => creator<Element>(tag).call(parent)))
    .each(function ({ attributes, children }) {
      for (const name of this.getAttributeNames()) if (attributes[name] === undefined) this.removeAttribute(name);
      for (const [name, value] of Object.entries(attributes)) {
        const text = value === undefined ? null : attributeText(value);
        if (text !== null && text !== this.getAttribute(name)) this.setAttribute(name, text);
      }
      if (typeof children !== "string") patch(this, children);
      else if (this.textContent !== children) this.textContent = children;
    });
}

/** Adds a child with one of the chart's own classes. */
export function add<Made extends Element = HTMLElement>(parent: Element, tag: string, name: string): Made {
  return select(parent).append<Made>(tag).attr("class", `bl-${name}`).node() as Made;
}
