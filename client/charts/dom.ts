/** Creates an element for `parent`, as HTML or SVG according to where it will go. */
export function createChild(parent: Element, tag: string): Element {
  return document.createElementNS(tag === "svg" ? "http://www.w3.org/2000/svg" : parent.namespaceURI, tag);
}

/** Appends an element with the class `bl-<name>`. */
export function append<Made extends Element = HTMLElement>(parent: Element, tag: string, name: string): Made {
  const element = createChild(parent, tag) as Made;
  element.setAttribute("class", `bl-${name}`);
  return parent.appendChild(element);
}

/** Writes only the attributes that differ, as a screen reader may announce each write. */
export function setAttributes(element: Element, attributes: Record<string, string | number | boolean>): void {
  for (const [name, value] of Object.entries(attributes)) {
    if (element.getAttribute(name) !== `${value}`) element.setAttribute(name, `${value}`);
  }
}
