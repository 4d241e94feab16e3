const adopted = new Set<string>();

/** Adds the styles of a view that loads on demand, in a way that a strict Content-Security-Policy allows. */
export function adoptStyles(css: string): void {
  if (adopted.has(css)) return;
  adopted.add(css);
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(css);
  document.adoptedStyleSheets.push(sheet);
}
