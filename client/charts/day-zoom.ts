import { dayFromNumber } from "../../shared/calendar/day.js";
import { clamp } from "../../shared/chart/numbers.js";
import type { TimeFrame } from "../../shared/chart/time-scale.js";
import type { ChartHost } from "./mount.js";

/** The narrowest zoom, in days from the first shown to the last. */
export const MIN_ZOOM = 2;
/** Shorter charts show every day well enough to need no zoom button. */
const MIN_DAYS_FOR_BUTTON = 21;

export interface DayZoom {
  /** Shows `length` days after `first`, moved as needed to stay within the chart. */
  show(first: number, length: number): void;
  /** Multiplies the number of days shown, keeping `day` in its place. */
  scale(factor: number, day: number): void;
  reset(): void;
  /** Shows or hides the buttons, to match the frame. */
  refresh(): void;
}

/** Zooming a time axis, and its two buttons. `focus` gives the day that the button zooms in on. */
export function dayZoom(
  host: ChartHost,
  frameOf: () => TimeFrame | undefined,
  focus: (frame: TimeFrame) => number,
): DayZoom {
  function set(zoom: [string, string] | null): void {
    if (String(zoom) === String(host.options().zoom)) return;
    host.configure({ zoom });
    host.emit("zoom", { zoom });
  }

  function show(first: number, length: number): void {
    const [start, end] = frameOf()?.extent ?? [0, 0];
    const from = clamp(first, start, end - length);
    set(length < end - start ? [dayFromNumber(from), dayFromNumber(from + length)] : null);
  }

  function scale(factor: number, day: number): void {
    const { first = 0, last = 0 } = frameOf() ?? {};
    const length = Math.max(MIN_ZOOM, Math.round((last - first) * factor));
    show(Math.round(day - ((day - first) * length) / (last - first || 1)), length);
  }

  const reset = (): void => set(null);
  const showAll = host.addTool("Show all", () => {
    reset();
    // The button is about to vanish, and focus would go with it.
    host.plot.focus({ preventScroll: true });
  });
  const zoomIn = host.addTool("Zoom in", () => {
    const frame = frameOf();
    if (frame) scale(0.5, focus(frame));
  });
  zoomIn.title = "Or drag across the chart, or press + and − in it";

  return {
    show,
    scale,
    reset,
    refresh() {
      const { extent: [start, end] = [0, 0], first = 0, last = 0 } = frameOf() ?? {};
      showAll.hidden = last - first === end - start;
      zoomIn.hidden = end - start < MIN_DAYS_FOR_BUTTON;
      zoomIn.ariaDisabled = `${last - first <= MIN_ZOOM}`;
    },
  };
}
