import { node } from "../../shared/chart/node.js";
import { type Canvas, DEFAULT_DRAW_OPTIONS, type Plot, type Scene } from "../../shared/chart/scene.js";
import { FONT_SIZE } from "../../shared/chart/text.js";
import type { Report } from "../../shared/report/types.js";
import { adoptStyles } from "../dom/adopt-styles.js";
import { append } from "./dom.js";
import { renderNodes } from "./render.js";
import { CHART_CSS } from "./styles.js";
import { createTooltip, swatchIcon, type Tooltip } from "./tooltip.js";
import type { Chart, ChartEvents, ChartFactory, ChartOptions, ChartType } from "./types.js";

const DEFAULTS: ChartOptions = { ...DEFAULT_DRAW_OPTIONS, hover: null, selected: null, legend: true };

/** On a large screen the chart is magnified, but never so far that its canvas gets lower than this. */
const MIN_HEIGHT = 240;

/** Updates that come faster than this, as from a slider, are not animated: they would lag behind. */
const BURST_MS = 150;
const NO_SIZE = { width: 0, height: 0, fontSize: 0 };

/** The latest drawing, and what it was drawn from. */
export interface Drawn {
  readonly report: Report;
  readonly canvas: Canvas;
  readonly scene: Scene;
  /** Pixels to one unit of the canvas. */
  readonly scale: number;
}

/** What a chart's behaviour may use. */
export interface ChartHost extends Pick<Chart, "options" | "configure"> {
  readonly plot: HTMLElement;
  readonly svg: SVGSVGElement;
  readonly tooltip: Tooltip;
  drawn(): Drawn | undefined;
  redraw(): void;
  /** Adds a button beside the legend. */
  addTool(label: string, onClick: () => void): HTMLButtonElement;
  emit<Name extends keyof ChartEvents>(name: Name, detail: ChartEvents[Name]): void;
}

/** What one chart type adds to the common parts: its geometry, and its response to pointer and keyboard. */
export interface Behaviour {
  readonly draw: Plot;
  /** Called after each drawing, and when only the hovered or selected day has changed. */
  refresh?(drawn: Drawn): void;
}

/** Builds a chart type from its behaviour and the parts that all types share: size, options, legend and events. */
export function defineChart(type: ChartType, createBehaviour: (host: ChartHost) => Behaviour): ChartFactory {
  return (container, initial) => {
    const root = append(container, "div", "chart");
    root.classList.add("bl");
    root.dataset.type = type;
    const plot = append(root, "div", "plot");
    const svg = append<SVGSVGElement>(plot, "svg", "svg");
    const picture = append<SVGGElement>(svg, "g", "picture");
    const bar = append(root, "div", "bar");
    const legend = append(bar, "div", "legend");
    const tools = append(bar, "div", "tools");
    const caption = append(tools, "span", "caption");
    const id = `bl${Math.random().toString(36).slice(2)}`;
    let listeners: [string, (detail: never) => void][] = [];
    let options = { ...DEFAULTS };
    let report: Report | undefined;
    let drawn: Drawn | undefined;
    let size = NO_SIZE;
    let updatedAt = Number.NEGATIVE_INFINITY;
    let pendingFrame = 0;

    /** Measures the plot, and says whether its size has changed. This forces a layout, so new data does not call it. */
    function measure(): boolean {
      const { width, height } = size;
      const fontSize = Number.parseFloat(getComputedStyle(plot).fontSize);
      size = { width: plot.clientWidth, height: plot.clientHeight, fontSize };
      return size.width !== width || size.height !== height;
    }

    function draw(animate: boolean, mayRedraw = true): void {
      adoptStyles(CHART_CSS, root);
      const barText = (): string => `${bar.hidden} ${bar.textContent}`;
      const barBefore = barText();
      bar.hidden = !options.legend || type === "sparkline";
      if (!size.width || !size.height) measure();
      const { width, height, fontSize } = size;
      if (!report || !width || !height) return;
      const scale = Math.max(1, Math.min(fontSize / FONT_SIZE, height / MIN_HEIGHT));
      const canvas = { ...options, id, width: width / scale, height: height / scale };
      const scene = behaviour.draw(report, canvas);
      renderNodes(
        legend,
        scene.series.map((series) => {
          const { key, label } = series;
          const state = { type: "button", "data-key": key, "aria-pressed": `${!options.hidden.includes(key)}` };
          return node("button", state, [swatchIcon(series), node("span", {}, label)]);
        }),
      );
      if (caption.textContent !== scene.caption) caption.textContent = scene.caption;
      picture.classList.toggle("bl-animated", animate && !!drawn);
      drawn = { report, canvas, scene, scale };
      svg.setAttribute("viewBox", `0 0 ${canvas.width} ${canvas.height}`);
      svg.role = "img";
      svg.ariaLabel = scene.summary;
      renderNodes(picture, scene.nodes);
      behaviour.refresh?.(drawn);
      // The legend may have taken a line from the plot, or given one back.
      if (mayRedraw && barText() !== barBefore && measure()) draw(false, false);
    }

    function configure(changes: Partial<ChartOptions> = {}): void {
      const changed = Object.entries(changes).filter(
        ([key, value]) => value !== undefined && !isSame(value, options[key as keyof ChartOptions]),
      );
      options = { ...options, ...Object.fromEntries(changed) };
      if (changed.some(([key]) => key !== "hover" && key !== "selected")) draw(true);
      else if (drawn && changed.length) behaviour.refresh?.(drawn);
    }

    const host: ChartHost = {
      plot,
      svg,
      tooltip: createTooltip(plot),
      options: () => options,
      configure,
      drawn: () => drawn,
      redraw: () => draw(false),
      addTool: (textContent, onclick) =>
        Object.assign(append<HTMLButtonElement>(tools, "button", "tool"), { type: "button", textContent, onclick }),
      emit(name, detail) {
        for (const [eventName, listener] of listeners) if (eventName === name) listener(detail as never);
      },
    };
    const behaviour = createBehaviour(host);

    legend.onclick = ({ target }) => {
      const series = (target as Element).closest("button")?.dataset.key;
      if (!series) return;
      const visible = options.hidden.includes(series);
      const hidden = visible ? options.hidden.filter((key) => key !== series) : [...options.hidden, series];
      configure({ hidden });
      host.emit("toggle", { series, visible, hidden });
    };

    const fit = (): void => void (measure() && draw(false));
    // Drawing can change the plot's size, which is an error inside a ResizeObserver's callback.
    const observer = new ResizeObserver(() => {
      cancelAnimationFrame(pendingFrame);
      pendingFrame = requestAnimationFrame(fit);
    });
    observer.observe(plot);
    // Printing lays the page out anew without an animation frame, so the observer would come too late.
    const printing = matchMedia("print");
    printing.onchange = fit;
    bar.hidden = true;
    adoptStyles(CHART_CSS, root);
    configure(initial);

    return {
      options: host.options,
      configure,
      update(next) {
        const isBurst = performance.now() - updatedAt < BURST_MS;
        updatedAt = performance.now();
        report = next;
        draw(!isBurst);
      },
      on: (name, listener) => void listeners.push([name, listener]),
      destroy() {
        observer.disconnect();
        cancelAnimationFrame(pendingFrame);
        printing.onchange = null;
        root.remove();
        listeners = [];
        report = drawn = undefined;
      },
    };
  };
}

function isSame(a: unknown, b: unknown): boolean {
  return (
    a === b || (Array.isArray(a) && Array.isArray(b) && a.length === b.length && a.every((item, at) => item === b[at]))
  );
}
