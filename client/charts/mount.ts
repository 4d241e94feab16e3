import { node } from "../../shared/chart/node.js";
import { type Canvas, DEFAULT_DRAW_OPTIONS, type Plot, type Scene } from "../../shared/chart/scene.js";
import { FONT_SIZE } from "../../shared/chart/text.js";
import type { Report } from "../../shared/report/types.js";
import { adoptStyles } from "../dom/adopt-styles.js";
import { add, patch } from "./patch.js";
import { CHART_CSS } from "./styles.js";
import { createTooltip, sampleIcon, type Tooltip } from "./tooltip.js";
import type { Chart, ChartEvents, ChartFactory, ChartOptions, ChartType } from "./types.js";

const DEFAULTS: ChartOptions = { ...DEFAULT_DRAW_OPTIONS, hover: null, selected: null, legend: true };

/** Text is not magnified beyond what a plot of this height has room for. */
const LEAST_HEIGHT = 240;

const BURST_MS = 150;
const NO_ROOM = { width: 0, height: 0, fontSize: 0 };

export interface Drawn {
  readonly report: Report;
  readonly canvas: Canvas;
  readonly scene: Scene;
  /** Pixels to one unit of the canvas. */
  readonly scale: number;
}

/** What a chart's behaviour may use. */
export interface Host extends Pick<Chart, "options" | "configure"> {
  readonly plot: HTMLElement;
  readonly svg: SVGSVGElement;
  readonly tooltip: Tooltip;
  drawn(): Drawn | undefined;
  redraw(): void;
  /** Adds a button beside the legend. */
  addTool(label: string, act: () => void): HTMLButtonElement;
  emit<Name extends keyof ChartEvents>(name: Name, detail: ChartEvents[Name]): void;
}

export interface Behaviour {
  readonly draw: Plot;
  /** Called after each drawing, and when only the hovered or selected day has changed. */
  refresh?(drawn: Drawn): void;
}

/** Makes a chart type of a behaviour, adding what all share: size, options, legend and events. */
export function defineChart(type: ChartType, behave: (host: Host) => Behaviour): ChartFactory {
  return (container, initial) => {
    const root = add(container, "div", "chart");
    root.classList.add("bl");
    root.dataset.type = type;
    const plot = add(root, "div", "plot");
    const svg = add<SVGSVGElement>(plot, "svg", "svg");
    const picture = add<SVGGElement>(svg, "g", "picture");
    const bar = add(root, "div", "bar");
    const legend = add(bar, "div", "legend");
    const tools = add(bar, "div", "tools");
    const caption = add(tools, "span", "caption");
    const id = `bl${Math.random().toString(36).slice(2)}`;
    let listeners: [string, (detail: never) => void][] = [];
    let options = { ...DEFAULTS };
    let report: Report | undefined;
    let drawn: Drawn | undefined;
    let room = NO_ROOM;
    let updatedAt = Number.NEGATIVE_INFINITY;
    let pendingFrame = 0;

    /** Says whether the plot's size has changed. Asking lays the whole page out, so new data alone does not. */
    function measure(): boolean {
      const { width, height } = room;
      const fontSize = Number.parseFloat(getComputedStyle(plot).fontSize);
      room = { width: plot.clientWidth, height: plot.clientHeight, fontSize };
      return room.width !== width || room.height !== height;
    }

    function draw(glide: boolean, again = true): void {
      adoptStyles(CHART_CSS, root);
      const barText = (): string => `${bar.hidden} ${bar.textContent}`;
      const barBefore = barText();
      bar.hidden = !options.legend || type === "sparkline";
      if (!room.width || !room.height) measure();
      const { width, height, fontSize } = room;
      if (!report || !width || !height) return;
      const scale = Math.max(1, Math.min(fontSize / FONT_SIZE, height / LEAST_HEIGHT));
      const canvas = { ...options, id, width: width / scale, height: height / scale };
      const scene = behaviour.draw(report, canvas);
      patch(
        legend,
        scene.series.map((series) => {
          const { key, label } = series;
          const state = { type: "button", "data-key": key, "aria-pressed": `${!options.hidden.includes(key)}` };
          return node("button", state, [sampleIcon(series), node("span", {}, label)]);
        }),
      );
      if (caption.textContent !== scene.caption) caption.textContent = scene.caption;
      picture.classList.toggle("bl-glide", glide && !!drawn);
      drawn = { report, canvas, scene, scale };
      svg.setAttribute("viewBox", `0 0 ${canvas.width} ${canvas.height}`);
      svg.role = "img";
      svg.ariaLabel = scene.summary;
      patch(picture, scene.nodes);
      behaviour.refresh?.(drawn);
      // The legend may have taken a line from the plot, or given one back.
      if (again && barText() !== barBefore && measure()) draw(false, false);
    }

    function configure(changes: Partial<ChartOptions> = {}): void {
      const changed = Object.entries(changes).filter(
        ([key, value]) => value !== undefined && !isSame(value, options[key as keyof ChartOptions]),
      );
      options = { ...options, ...Object.fromEntries(changed) };
      if (changed.some(([key]) => key !== "hover" && key !== "selected")) draw(true);
      else if (drawn && changed.length) behaviour.refresh?.(drawn);
    }

    const host: Host = {
      plot,
      svg,
      tooltip: createTooltip(plot),
      options: () => options,
      configure,
      drawn: () => drawn,
      redraw: () => draw(false),
      addTool: (textContent, onclick) =>
        Object.assign(add<HTMLButtonElement>(tools, "button", "tool"), { type: "button", textContent, onclick }),
      emit(name, detail) {
        for (const [heard, listener] of listeners) if (heard === name) listener(detail as never);
      },
    };
    const behaviour = behave(host);

    legend.onclick = ({ target }) => {
      const series = (target as Element).closest("button")?.dataset.key;
      if (!series) return;
      const visible = options.hidden.includes(series);
      const hidden = visible ? options.hidden.filter((key) => key !== series) : [...options.hidden, series];
      configure({ hidden });
      host.emit("toggle", { series, visible, hidden });
    };

    const fit = (): void => void (measure() && draw(false));
    // Drawing can change the plot's size, which a ResizeObserver does not allow while it reports.
    const observer = new ResizeObserver(() => {
      cancelAnimationFrame(pendingFrame);
      pendingFrame = requestAnimationFrame(fit);
    });
    observer.observe(plot);
    // Printing lays the page out anew without a frame, so the observer would come too late.
    const printing = matchMedia("print");
    printing.onchange = fit;
    bar.hidden = true;
    adoptStyles(CHART_CSS, root);
    configure(initial);

    return {
      options: host.options,
      configure,
      update(next) {
        // Data that follows a slider is drawn as it comes: gliding would lag behind, and paint every frame.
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
