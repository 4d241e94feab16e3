import type { Theme } from "../../shared/view/public-config.js";

export const SCHEMES = ["auto", "light", "dark"] as const;
export type Scheme = (typeof SCHEMES)[number];

export function applyColors({ colors = {} }: Theme = {}): void {
  for (const [name, color] of Object.entries(colors)) {
    if (CSS.supports("color", color)) document.documentElement.style.setProperty(`--burnline-${name}`, color);
  }
}
