import type { Frame } from "../frame.js";
import type { Position } from "../labels.js";
import type { Mark } from "../mark.js";
import { color } from "../palette.js";

/** A few words about the whole chart, centred at its top. */
export function note(text: string, { left, right, top }: Frame): Mark {
  const position: Position = [(left + right) / 2, top + 14, "middle"];
  return { labels: [{ text, priority: "latest", positions: [position], paint: { fill: color("text") } }] };
}
