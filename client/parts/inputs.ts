import { h, type Markup, type Props } from "../dom/markup.js";

export type InputEvent = Event & { readonly target: HTMLInputElement };

export const button = (text: Markup, onclick: () => void, props?: Props): Markup =>
  h("button.button", { type: "button", onclick, ...props }, text);

export const checkbox = (text: string, checked: boolean, change: (checked: boolean) => void): Markup =>
  h(
    "label.check",
    {},
    h("input", { type: "checkbox", checked, onchange: ({ target }: InputEvent) => change(target.checked) }),
    text,
  );

/** A row of buttons of which one is pressed. `options` maps each value to its text. */
export function switcher(
  name: string,
  options: Readonly<Record<string, string>>,
  chosen: string,
  choose: (value: string) => void,
): Markup {
  return h(
    "div.switcher",
    { role: "group", "aria-label": name },
    Object.entries(options).map(([value, text]) =>
      button(text, () => choose(value), { "aria-pressed": `${value === chosen}` }),
    ),
  );
}
