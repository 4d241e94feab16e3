import type { App } from "../app/types.js";
import { h, type Markup } from "../dom/markup.js";

const failed = new Set<string>();

/** A decorative image, or nothing once it has failed, so that no redraw asks for it again. */
export function picture(app: App, src: string | null | undefined): Markup {
  if (!src || failed.has(src)) return undefined;
  function onerror(): void {
    failed.add(src as string);
    app.redraw();
  }
  return h("img", { key: src, alt: "", onerror, src });
}

/** Addresses come from GitHub's replies or from storage; only web ones are linked or loaded. */
export const webUrl = (url: string | null | undefined): string | undefined =>
  url && /^https?:\/\//i.test(url) ? url : undefined;

/** A person's picture, over initials that show while it loads and if it fails. */
export function avatar(app: App, login: string | null, url: string | null | undefined): Markup {
  const [first = "?", second] = login?.split(/[-_]+/) ?? [];
  const initials = second ? first.charAt(0) + second.slice(0, /^\d/.test(second) ? 2 : 1) : first.slice(0, 2);
  const small = url?.startsWith("data:image/") ? url : webUrl(url)?.replace(/\?v=\d+$/, "$&&s=96");
  return h(
    "span.avatar",
    { role: "img", "aria-label": login ?? "Nobody", title: login },
    initials,
    picture(app, small),
  );
}
