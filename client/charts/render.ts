import { attributeText, type ChartNode } from "../../shared/chart/node.js";
import { createChild } from "./dom.js";

/** What each element was last rendered from. */
const rendered = new WeakMap<Element, { key: string; node: ChartNode }>();

/**
 * Makes `nodes` the children of `parent`. Elements that stay are updated in place, so they keep focus and can animate.
 * Preact could do this, but would add 4.5 kB gzipped to the element, which has no other use for it.
 */
export function renderNodes(parent: Element, nodes: readonly ChartNode[]): void {
  const unused = new Map([...parent.children].map((element) => [rendered.get(element)?.key, element]));
  const counts = new Map<string, number>();
  const elements = nodes.map((node) => {
    const name = `${node.tag} ${node.attributes["data-key"] ?? node.attributes["data-part"]}`;
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    const key = `${name} ${count}`;
    const element = unused.get(key) ?? createChild(parent, node.tag);
    unused.delete(key);
    update(element, node, rendered.get(element)?.node);
    rendered.set(element, { key, node });
    return element;
  });
  // Moving an element takes its focus, so those that go are removed first, and those in order are left alone.
  for (const element of unused.values()) element.remove();
  let next = parent.firstElementChild;
  for (const element of elements) {
    if (element === next) next = element.nextElementSibling;
    else parent.insertBefore(element, next);
  }
}

function update(element: Element, { attributes, children }: ChartNode, before?: ChartNode): void {
  for (const name in { ...before?.attributes, ...attributes }) {
    const value = attributes[name];
    if (value === before?.attributes[name]) continue;
    if (value === undefined) element.removeAttribute(name);
    else element.setAttribute(name, attributeText(value));
  }
  if (typeof children === "string") {
    if (children !== before?.children) element.textContent = children;
    return;
  }
  if (typeof before?.children === "string") element.textContent = "";
  if (children.length || before?.children.length) renderNodes(element, children);
}
