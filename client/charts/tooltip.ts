import { sample } from "../../shared/chart/layers/legend.js";
import { type ChartNode, node } from "../../shared/chart/node.js";
import { clamp } from "../../shared/chart/numbers.js";
import type { Series } from "../../shared/chart/scene.js";
import { add, patch } from "./patch.js";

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

export function sampleIcon(series: Series): ChartNode {
  return node("svg", { class: "bl-sample", viewBox: "0 0 20 12", "aria-hidden": "true" }, [sample(series)]);
}

/** Puts a box on the roomier side of a point, inside the plot. */
export function placeBeside(box: HTMLElement, plot: HTMLElement, x: number, y: number): void {
  const { offsetWidth, offsetHeight } = box;
  const left = x > plot.clientWidth / 2 ? x - GAP - offsetWidth : x + GAP;
  box.style.left = `${clamp(left, 0, plot.clientWidth - offsetWidth)}px`;
  box.style.top = `${clamp(y, 0, plot.clientHeight - offsetHeight)}px`;
}

export function createTooltip(plot: HTMLElement): Tooltip {
  const box = add(plot, "div", "tip");
  box.role = "tooltip";
  box.hidden = true;
  return {
    show(rows, x, y) {
      patch(
        box,
        rows.map(({ label, value, series, kind }) =>
          node("div", { class: kind && `bl-${kind}` }, [
            series && sampleIcon(series),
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
