import type { PublicConfig } from "../../shared/view/public-config.js";
import { siteTitle } from "../state/use-title.js";

/** Gives the document the config's title and colours. */
export function applyTheme(config: PublicConfig): void {
  document.title = siteTitle(config);
  for (const [name, color] of Object.entries(config.theme?.colors ?? {})) {
    if (CSS.supports("color", color)) document.documentElement.style.setProperty(`--burnline-${name}`, color);
  }
}
