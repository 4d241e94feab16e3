const sheets = new Map<string, CSSStyleSheet>();

/** Styles the document or shadow root that holds `element`. A strict CSP allows this, but no style tag. */
export function adoptStyles(css: string, element: Node = document): void {
  const root = element.getRootNode() as Partial<DocumentOrShadowRoot>;
  const sheet = sheets.get(css) ?? new CSSStyleSheet();
  if (!sheets.has(css)) sheet.replaceSync(css);
  sheets.set(css, sheet);
  if (root.adoptedStyleSheets?.includes(sheet) === false) root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
}
