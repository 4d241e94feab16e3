export type Props = Readonly<Record<string, unknown>>;

/** An element to be. Strings become text nodes and nothing is parsed as HTML, so users' text stays text. */
export interface Tag {
  readonly name: string;
  readonly props: Props;
  readonly children: Markup;
}

/** A real element, such as a chart's container, is put in place and otherwise left alone. */
export type Markup = Tag | Element | string | number | false | null | undefined | readonly Markup[];

/**
 * Describes an element: `h("a.button", { href }, "Open")`. Props are attributes, except `on…` handlers, `value`,
 * `checked`, `style` (CSS properties by name) and `key` (which of its siblings this is, where they come and go).
 */
export function h(selector: string, props: Props = {}, ...children: Markup[]): Tag {
  const [name = "", ...classes] = selector.split(".");
  return { name, props: classes[0] ? { class: classes.join(" "), ...props } : props, children };
}
