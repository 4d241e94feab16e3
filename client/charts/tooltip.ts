import { swatch } from "../../shared/chart/legend.js";
import { type ChartNode, node } from "../../shared/chart/node.js";
import { clamp } from "../../shared/chart/numbers.js";
import type { Series } from "../../shared/chart/scene.js";
import { append } from "./dom.js";
import { renderNodes } from "./render.js";

const GAP = 14;

export interface TooltipRow {
  readonly label: string;
  readonly value?: string;
  readonly series?: Series;
  readonly kind?: "heading" | "section";
}

export interface Tooltip {
  /** Shows rows beside a point, in pixels from the plot's corner. */
  show(rows: readonly TooltipRow[], x: number, y: number): void;
  hide(): void;
}

export function swatchIcon(series: Series): ChartNode {
  return node("svg", { class: "bl-swatch", viewBox: "0 0 20 12", "aria-hidden": "true" }, [swatch(series)]);
}

/** Puts a box on the side of a point that has more space, inside the plot. */
export function placeBeside(box: HTMLElement, plot: HTMLElement, x: number, y: number): void {
  const { offsetWidth, offsetHeight } = box;
  const left = x > plot.clientWidth / 2 ? x - GAP - offsetWidth : x + GAP;
  box.style.left = `${clamp(left, 0, plot.clientWidth - offsetWidth)}px`;
  box.style.top = `${clamp(y, 0, plot.clientHeight - offsetHeight)}px`;
}

export function createTooltip(plot: HTMLElement): Tooltip {
  const box = append(plot, "div", "tip");
  box.role = "tooltip";
  box.hidden = true;
  return {
    show(rows, x, y) {
      renderNodes(
        box,
        rows.map(({ label, value, series, kind }) =>
          node("div", { class: kind && `bl-${kind}` }, [
            series && swatchIcon(series),
            node("span", {}, `${label} `),
            !!value && node("b", {}, `${value} `),
          ]),
        ),
      );
      box.hidden = false;
      placeBeside(box, plot, x, y);
    },
    hide() {
      box.hidden = true;
    },
  };
}
