import { choice, list } from "../app/views.js";
import { h, type Markup } from "../dom/markup.js";
import { linkedOptions } from "../milestone/charts.js";
import type { Context } from "../milestone/context.js";
import { openDialog } from "../parts/dialog.js";
import { button, switcher } from "../parts/inputs.js";
import { messageOf } from "../parts/problem.js";
import { copyField } from "./clipboard.js";
import { download, FORMATS, type Picture } from "./downloads.js";
import { embedCodes } from "./embed-codes.js";

export function openShare(context: Context): void {
  const { app, report } = context;
  const scheme = document.documentElement.dataset.theme;
  const dark = scheme === "dark" || (scheme === "auto" && matchMedia("(prefers-color-scheme: dark)").matches);
  const picture: Picture = {
    type: choice(app, "chart", ["burndown", "burnup"]),
    theme: dark ? "dark" : "light",
    colors: app.config.theme?.colors,
    hidden: list(app, "hidden"),
    view: context.view,
    ...linkedOptions(app),
  };
  const codes = embedCodes(context, picture);
  let kind = Object.keys(codes)[0] as string;
  let outcome = "";

  const dialog = openDialog("Download or embed", (): Markup => {
    const { code, hint } = codes[kind] ?? {};
    const kinds = Object.fromEntries(Object.keys(codes).map((name) => [name, name]));
    const save = (format: (typeof FORMATS)[number]): Markup =>
      button(`Download ${format.toUpperCase()}`, () =>
        download(report, format, picture).catch((error) => tell(messageOf(error))),
      );
    return [
      h("h3", {}, "Download"),
      h("div.downloads", {}, FORMATS.map(save)),
      h("h3", {}, "Embed"),
      switcher("Kind of embed", kinds, kind, (chosen) => {
        kind = chosen;
        tell("");
      }),
      h(
        "div.field",
        {},
        h("textarea", { "aria-label": "Embed code", readonly: true, rows: 5, value: code }),
        h("small", {}, hint),
      ),
      h(
        "div.toolbar",
        {},
        h("span", { role: "status" }, outcome),
        h("button.button.primary", { onclick: copy }, "Copy embed code"),
      ),
    ];
  });

  function tell(text: string): void {
    outcome = text;
    dialog.draw();
  }

  async function copy(): Promise<void> {
    const copied = await copyField(document.querySelector("dialog textarea") as HTMLTextAreaElement);
    tell(copied ? "Copied." : "The code is selected: copy it with the keyboard.");
  }
}
