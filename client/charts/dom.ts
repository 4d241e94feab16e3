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
