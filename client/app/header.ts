import { h, type Markup } from "../dom/markup.js";
import { button } from "../parts/inputs.js";
import { picture } from "../parts/picture.js";
import { openSettings } from "../settings/open.js";
import type { App } from "./types.js";

export function header(app: App, pickers: Markup, finder: Markup): Markup {
  const { title = "Burnline", logo } = app.config.theme ?? {};
  const overview = app.link("/");
  return h(
    "header",
    {},
    h("a.brand", { href: overview }, picture(app, logo) ?? h("span.mark"), h("span", {}, title)),
    h("div.pickers", {}, pickers),
    finder,
    h(
      "nav",
      { "aria-label": "Site" },
      h("a.button", { href: overview }, "Overview"),
      button("Settings", () => openSettings(app)),
    ),
  );
}
