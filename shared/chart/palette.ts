/** Light and dark defaults of the colours that a theme may set. Charts sit on `surface`, or else `background`. */
export const PALETTE = {
  surface: ["#ffffff", "#161b23"],
  text: ["#1b2330", "#e7ebf1"],
  muted: ["#5b6676", "#9aa6b6"],
  grid: ["#e3e7ed", "#2a323e"],
  accent: ["#2160d4", "#6ba6ff"],
  scope: ["#566173", "#a6b1c1"],
  ideal: ["#687385", "#8793a4"],
  done: ["#17794a", "#4cc38a"],
  stuck: ["#b45309", "#f5a742"],
  hot: ["#0b7f72", "#35d0ba"],
  forecast: ["#7046d1", "#b39bfa"],
  due: ["#c62f3e", "#ff8189"],
  "off-day": ["#f3f5f8", "#1d232d"],
} as const;

export type ColorName = keyof typeof PALETTE;

/** Charts name colours by variable. The browser resolves them; the server swaps in plain values. */
export const color = (name: ColorName): string => `var(--bl-${name})`;

/** One colour per person, each visible on both backgrounds. */
export const PERSON_COLORS = ["#3d7fe8", "#e08a1e", "#1fa187", "#d4568c", "#8c6ae0", "#7f9c26", "#2ba3c9"];
