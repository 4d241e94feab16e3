import { adoptStyles } from "../dom/adopt-styles.js";
import { h, type Markup } from "../dom/markup.js";
import { patch } from "../dom/patch.js";
import styles from "../styles/dialog.css";
import { button } from "./inputs.js";

export interface Dialog {
  draw(): void;
  close(): void;
}

/** Opens a modal dialog. The browser keeps focus inside it, closes it on Escape and gives focus back. */
export function openDialog(title: string, content: (dialog: Dialog) => Markup): Dialog {
  adoptStyles(styles);
  // A second click may come while the first one's code is still loading.
  document.querySelector("dialog")?.remove();
  const element = document.body.appendChild(document.createElement("dialog"));
  const dialog: Dialog = {
    draw: () =>
      patch(element, [h("div.toolbar", {}, h("h2", {}, title), button("Close", dialog.close)), content(dialog)]),
    close: () => element.close(),
  };
  element.ariaLabel = title;
  element.onclose = () => element.remove();
  dialog.draw();
  element.showModal();
  return dialog;
}
