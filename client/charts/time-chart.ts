import { dayFromNumber, dayNumber } from "../../shared/calendar/day.js";
import { pastRange } from "../../shared/chart/days.js";
import type { ChartNode } from "../../shared/chart/node.js";
import { clamp } from "../../shared/chart/numbers.js";
import { color } from "../../shared/chart/palette.js";
import type { Plot } from "../../shared/chart/scene.js";
import { dot, path, stroke } from "../../shared/chart/shapes.js";
import type { TimeFrame } from "../../shared/chart/time-scale.js";
import { dayTooltip } from "./day-tooltip.js";
import { dayZoom, MIN_ZOOM } from "./day-zoom.js";
import { append, setAttributes } from "./dom.js";
import { type Behaviour, type ChartHost, type Drawn, defineChart } from "./mount.js";
import { renderNodes } from "./render.js";
import type { ChartFactory, ChartType } from "./types.js";

/** A press that moves fewer pixels than this is a click. */
const MIN_DRAG = 8;
const KEY_STEPS: Readonly<Record<string, number>> = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
  PageDown: -7,
  PageUp: 7,
  Home: -1e6,
  End: 1e6,
};

/** A chart over days, with a cursor that pointer and keyboard move, a tooltip, a selected day and a brush. */
export function timeChart(type: ChartType, plot: Plot): ChartFactory {
  return defineChart(type, (host) => dayBehaviour(host, plot));
}

function dayBehaviour(host: ChartHost, draw: Plot): Behaviour {
  const { plot, svg, tooltip } = host;
  const overlay = append<SVGGElement>(svg, "g", "cursor");
  const frameOf = (): TimeFrame | undefined => host.drawn()?.scene.time?.frame;
  const zoom = dayZoom(host, frameOf, currentDay);
  /** The day hovered in this chart. `options.hover` may instead come from a linked chart. */
  let ownHover: string | null = null;
  let brush: { from: number; to: number } | undefined;
  let pressedAt: number | undefined;

  /** The day that keys act on: the hovered one, else the selected one, else the latest. */
  function currentDay(frame: TimeFrame): number {
    const { hover, selected } = host.options();
    const date = hover ?? selected;
    return frame.dayAt(frame.x(date ? dayNumber(date) : pastRange((host.drawn() as Drawn).report)[1]));
  }

  function hover(day: number | null): void {
    const date = day === null ? null : dayFromNumber(day);
    if (date === ownHover && date === host.options().hover) return;
    ownHover = date;
    host.configure({ hover: date });
    host.emit("hover", { date });
  }

  function select(day: number): void {
    const date = dayFromNumber(day);
    host.configure({ selected: date });
    host.emit("select", { date });
  }

  function refresh({ scene: { time, summary }, scale }: Drawn): void {
    const marks: ChartNode[] = [];
    const options = host.options();
    zoom.refresh();
    tooltip.hide();
    if (!time) {
      for (const name of plot.getAttributeNames()) if (name !== "class") plot.removeAttribute(name);
      renderNodes(overlay, marks);
      return;
    }

    const { frame, valuesOn } = time;
    const { top, bottom, x } = frame;
    const isShown = (date: string | null): boolean =>
      frame.first <= dayNumber(date ?? "") && dayNumber(date ?? "") <= frame.last;
    const band = (part: string, from: number, to: number, paint: ChartNode["attributes"]): number =>
      marks.push(path(part, `M${from} ${top}H${to}V${bottom}H${from}z`, paint));
    const day = currentDay(frame);
    const rows = dayTooltip(time, day, options.hover === ownHover);

    if (isShown(options.selected)) {
      const at = x(dayNumber(options.selected as string));
      const half = clamp(frame.step / 2, 2, frame.banded ? 30 : 7);
      band("selected", at - half, at + half, { fill: color("accent"), "fill-opacity": 0.14 });
      marks.push(path("pin", `M${at} ${bottom - 7}l5 7h-10z`, { fill: color("accent") }));
    }
    if (brush) {
      band("brush", x(brush.from), x(brush.to), {
        fill: color("accent"),
        "fill-opacity": 0.12,
        stroke: color("accent"),
      });
    }
    if (isShown(options.hover)) {
      marks.push(path("cursor", `M${x(day)} ${top}V${bottom}`, { ...stroke(color("text"), 1), opacity: 0.5 }));
      for (const { y, series } of valuesOn(day)) {
        if (y !== undefined)
          marks.push(dot([x(day), y], 3.5, { fill: color("surface"), ...stroke(`${series.paint.stroke}`, 2) }));
      }
      tooltip.show(rows, x(day) * scale, top * scale);
    }
    renderNodes(overlay, marks);

    // A slider is the one role whose arrow keys and value every screen reader knows.
    setAttributes(plot, {
      role: "slider",
      tabindex: 0,
      "aria-label": summary,
      "aria-description": "Arrow keys move through the days, Enter chooses one, plus and minus zoom, 0 shows all.",
      "aria-valuemin": 0,
      "aria-valuemax": frame.extent[1] - frame.extent[0],
      "aria-valuenow": day - frame.extent[0],
      "aria-valuetext": rows.map(({ label, value = "" }) => `${label} ${value}`.trim()).join(", "),
    });
  }

  function dayUnder({ clientX }: MouseEvent): number | undefined {
    const { left, width } = svg.getBoundingClientRect();
    return frameOf()?.dayAt(((clientX - left) / width) * (host.drawn() as Drawn).canvas.width);
  }

  function endPress(): void {
    const drawn = brush && host.drawn();
    brush = pressedAt = undefined;
    if (drawn) refresh(drawn);
  }

  plot.onpointerdown = (event) => {
    const day = dayUnder(event);
    if (event.button || day === undefined) return;
    pressedAt = event.clientX;
    if (event.isTrusted) plot.setPointerCapture(event.pointerId);
    hover(day);
  };
  plot.onpointermove = (event) => {
    const day = dayUnder(event);
    if (day === undefined) return;
    // On a touch screen a drag moves the cursor rather than a brush, as there is no other way to hover.
    if (
      pressedAt !== undefined &&
      event.pointerType !== "touch" &&
      (brush || Math.abs(event.clientX - pressedAt) > MIN_DRAG)
    ) {
      brush = { from: dayUnder({ clientX: pressedAt } as MouseEvent) as number, to: day };
    }
    hover(day);
  };
  plot.onpointerup = (event) => {
    const day = dayUnder(event);
    const { from = 0, to = 0 } = brush ?? {};
    const clicked = pressedAt !== undefined && Math.abs(event.clientX - pressedAt) <= MIN_DRAG;
    endPress();
    if (from !== to) zoom.show(Math.min(from, to), Math.max(MIN_ZOOM, Math.abs(to - from)));
    else if (clicked && day !== undefined) select(day);
  };
  plot.onpointercancel = () => {
    endPress();
    hover(null);
  };
  // Lifting a finger fires pointerleave at once, so after a touch the tooltip stays until blur.
  plot.onpointerleave = ({ pointerType }) => pointerType === "touch" || hover(null);
  plot.ondblclick = zoom.reset;
  plot.onblur = () => void (ownHover && hover(null));
  plot.onfocus = () => {
    const frame = frameOf();
    if (frame && plot.matches(":focus-visible")) hover(currentDay(frame));
  };

  plot.onkeydown = (event) => {
    const frame = frameOf();
    const { key } = event;
    if (!frame || event.ctrlKey || event.metaKey || event.altKey) return;
    const day = currentDay(frame);
    const step = KEY_STEPS[key];
    if (step) {
      const [start, end] = frame.extent;
      const target = frame.days[frame.days.indexOf(day) + step] ?? clamp(day + step, start, end);
      // Past the edge of a zoomed chart, the view follows.
      const shift = Math.min(0, target - frame.first) + Math.max(0, target - frame.last);
      if (shift) zoom.show(frame.first + shift, frame.last - frame.first);
      hover(target);
    } else if (key === "Enter" || key === " ") select(day);
    else if (key === "+" || key === "=") zoom.scale(0.5, day);
    else if (key === "-") zoom.scale(2, day);
    else if (key === "0") zoom.reset();
    else {
      // Escape keeps its default action, as it may also close a dialog around the chart.
      if (key === "Escape") {
        endPress();
        if (ownHover) hover(null);
        else zoom.reset();
      }
      return;
    }
    event.preventDefault();
  };

  return { draw, refresh };
}
