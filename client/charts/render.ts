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

/** Appends an element with the class `bl-<name>`. */
export function append<Made extends Element = HTMLElement>(parent: Element, tag: string, name: string): Made {
  const namespace = tag === "svg" ? "http://www.w3.org/2000/svg" : parent.namespaceURI;
  const element = document.createElementNS(namespace, tag) as Made;
  element.setAttribute("class", `bl-${name}`);
  return parent.appendChild(element);
}

/** Writes only the attributes that differ, as a screen reader may announce each write. */
export function setAttributes(element: Element, attributes: Record<string, string | number | boolean>): void {
  for (const [name, value] of Object.entries(attributes)) {
    if (element.getAttribute(name) !== `${value}`) element.setAttribute(name, `${value}`);
  }
}
