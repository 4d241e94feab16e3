import { reviewSeries } from "../../shared/chart/marks/sprint-bars.js";
import { type SprintColumn, type VelocityScene, velocity } from "../../shared/chart/plots/velocity.js";
import { formatChange, formatDay, formatNumber } from "../../shared/report/wording.js";
import { adoptStyles } from "../dom/adopt-styles.js";
import { append, setAttributes } from "./dom.js";
import type { Behaviour, ChartHost, Drawn } from "./mount.js";
import type { TooltipRow } from "./tooltip.js";

const CSS = `
.bl-sprints{position:absolute;top:0;bottom:0;display:flex}
.bl .bl-sprint{flex:1 1 0;padding:0}
.bl .bl-sprint:hover{background:#8882}`;
const KEY_STEPS: Readonly<Record<string, number>> = { ArrowLeft: -1, ArrowRight: 1, Home: -1e6, End: 1e6 };

/** The velocity chart in a browser: a button over each sprint's bars, which shows a tooltip and selects the sprint. */
export function velocityBehaviour(host: ChartHost): Behaviour {
  const { plot, tooltip } = host;
  const toolbar = append(plot, "div", "sprints");
  setAttributes(toolbar, { role: "toolbar", "aria-label": "Open a sprint" });
  const buttons: HTMLElement[] = [];
  let columns: VelocityScene["columns"] = [];
  let previewed: number | undefined;
  /** A finger cannot hover, so its first tap on a sprint only shows the tooltip. */
  let isFirstTap = false;

  function preview(index?: number): void {
    previewed = index;
    const column = columns[index ?? -1];
    const drawn = host.drawn();
    if (column && drawn) {
      // The tooltip opens towards the middle of the chart, clear of this sprint's bars.
      const clearance = Math.min(column.width / 2 - 8, 28) * (column.centre > drawn.canvas.width / 2 ? -1 : 1);
      tooltip.show(rowsOf(column, drawn), (column.centre + clearance) * drawn.scale, 0);
    } else tooltip.hide();
  }

  function setTabStop(index: number): void {
    for (const button of buttons) button.tabIndex = button === buttons[index] ? 0 : -1;
  }

  function addButton(index: number): HTMLElement {
    const button = append(toolbar, "button", "sprint");
    button.setAttribute("type", "button");
    button.onpointerenter = ({ pointerType }) => pointerType === "touch" || preview(index);
    button.onpointerleave = ({ pointerType }) => pointerType === "touch" || preview();
    button.onpointerdown = ({ pointerType }) => {
      isFirstTap = pointerType === "touch" && previewed !== index;
    };
    button.onfocus = () => {
      setTabStop(index);
      preview(index);
    };
    button.onblur = () => previewed === index && preview();
    button.onclick = () => {
      if (isFirstTap) preview(index);
      else host.emit("select", { milestone: columns[index]?.number });
      isFirstTap = false;
    };
    button.onkeydown = (event) => {
      const step = KEY_STEPS[event.key];
      if (event.key === "Escape") preview();
      if (!step || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      buttons[Math.max(0, Math.min(buttons.length - 1, index + step))]?.focus();
    };
    return button;
  }

  function refresh(drawn: Drawn): void {
    const { scene, scale } = drawn;
    const { frame: { left = 0, right = 0 } = {} } = scene as VelocityScene;
    ({ columns } = scene as VelocityScene);
    adoptStyles(CSS, plot);
    toolbar.hidden = !columns.length;
    Object.assign(toolbar.style, { left: `${left * scale}px`, width: `${(right - left) * scale}px` });
    const hadFocus = toolbar.matches(":focus-within");
    for (const spare of buttons.splice(columns.length)) spare.remove();
    columns.forEach((column, index) => {
      buttons[index] ??= addButton(index);
      const words = rowsOf(column, drawn).map(({ label, value = "" }) => `${label} ${value}`.trim());
      setAttributes(buttons[index], { "aria-label": words.join(", "), "aria-current": !!column.state });
    });
    if (!toolbar.matches(":focus-within")) {
      setTabStop(columns.length - 1);
      if (hadFocus) buttons.at(-1)?.focus();
    }
    preview(previewed);
  }

  return { draw: velocity, refresh };
}

/** A sprint's review, in the order in which it adds up. */
function rowsOf(
  { title, start, due, review, state, carryOverUnknown }: SprintColumn,
  { canvas, report }: Drawn,
): TooltipRow[] {
  const [committed, done, ...rest] = reviewSeries(canvas.id).map(
    (series): TooltipRow => ({
      series,
      label: series.label,
      value: formatNumber(review[series.figure]),
    }),
  ) as [TooltipRow, TooltipRow, ...TooltipRow[]];
  const changes = Object.entries({ Added: review.added, Resized: review.resized, Removed: -review.removed });
  const days = [start, due].flatMap((day) => (day ? formatDay(day, report.today) : []));
  return [
    { kind: "heading", label: title },
    { label: days.join(" – ") },
    ...(state ? [{ label: state }] : []),
    ...(carryOverUnknown
      ? [{ label: "Carry-over", value: "unknown" }]
      : [
          committed,
          ...changes.filter(([, amount]) => amount).map(([label, amount]) => ({ label, value: formatChange(amount) })),
        ]),
    done,
    ...rest.filter(({ value }) => value !== "0"),
  ];
}
