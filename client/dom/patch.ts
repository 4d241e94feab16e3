import type { Markup, Props, Tag } from "./markup.js";

type Item = Tag | Element | string | number;

const drawn = new WeakMap<Node, { identity: string; props: Props }>();

/** Makes `parent` hold `markup`. Elements that stay are changed in place, so they keep focus, scroll and openness. */
export function patch(parent: Element, markup: Markup): void {
  const spare = new Map<unknown, ChildNode[]>();
  const old: ChildNode[] = [];
  for (let node = parent.firstChild; node; node = node.nextSibling) {
    const identity = node instanceof Text ? "" : (drawn.get(node)?.identity ?? node);
    if (!spare.get(identity)?.push(node)) spare.set(identity, [node]);
    old.push(node);
  }
  const nodes = flatten(markup).map((item) => (item instanceof Element ? item : draw(item, spare)));
  if (nodes.length === old.length && nodes.every((node, index) => node === old[index])) return;

  // Removing comes first, so that what stays need not move: a moved element loses focus.
  const kept = new Set<Node>(nodes);
  for (const node of old) if (!kept.has(node)) node.remove();
  let next = parent.firstChild;
  for (const node of nodes) {
    if (node === next) next = next.nextSibling;
    else parent.insertBefore(node, next);
  }
}

function flatten(markup: Markup, items: Item[] = []): Item[] {
  if (Array.isArray(markup)) for (const part of markup) flatten(part, items);
  else if (markup || markup === 0) items.push(markup as Item);
  return items;
}

function draw(item: Exclude<Item, Element>, spare: Map<unknown, ChildNode[]>): ChildNode {
  if (typeof item !== "object") {
    const text = spare.get("")?.shift() ?? new Text();
    if (text.nodeValue !== `${item}`) text.nodeValue = `${item}`;
    return text;
  }
  const { name, props, children } = item;
  const identity = `${name} ${props.key ?? props.class}`;
  const element = (spare.get(identity)?.shift() ?? document.createElement(name)) as HTMLInputElement;
  const before = drawn.get(element)?.props ?? {};
  drawn.set(element, { identity, props });
  patch(element, children);
  for (const key in { ...before, ...props }) setProp(element, key, props[key], before[key]);
  return element;
}

function setProp(element: HTMLInputElement, key: string, value: unknown, before: unknown): void {
  if (key === "value") {
    const beingTyped = value === before && element === document.activeElement;
    if (!beingTyped && (before === undefined || element.value !== `${value}`)) element.value = `${value}`;
  } else if (key === "checked" || key.startsWith("on")) {
    Reflect.set(element, key, value);
  } else if (key === "style") {
    // Through the CSSOM, which a strict Content-Security-Policy allows.
    const styles = (value ?? {}) as Record<string, string>;
    for (const name in { ...(before as object), ...styles }) element.style.setProperty(name, styles[name] ?? "");
  } else if (key !== "key" && value !== before) {
    if (value == null || value === false) element.removeAttribute(key);
    else element.setAttribute(key, value === true ? "" : `${value}`);
  }
}
