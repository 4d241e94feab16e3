export type Attributes = Readonly<Record<string, string | number | undefined>>;

/** An element as plain data. The server writes a tree of these out as text; the browser renders it to the DOM. */
export interface ChartNode {
  readonly tag: string;
  /** `data-part` says what a node shows. `data-key` keeps its element across redraws. */
  readonly attributes: Attributes;
  /** A string is always text, never markup. */
  readonly children: readonly ChartNode[] | string;
}

export type Child = ChartNode | false | null | undefined;

export function node(tag: string, attributes: Attributes, children: readonly Child[] | string = []): ChartNode {
  return { tag, attributes, children: typeof children === "string" ? children : children.filter((child) => !!child) };
}

export function group(part: string, children: readonly Child[], attributes?: Attributes): ChartNode {
  return node("g", { "data-part": part, ...attributes }, children);
}

export function attributeText(value: string | number): string {
  return typeof value === "number" ? String(Math.round(value * 100) / 100) : value;
}
