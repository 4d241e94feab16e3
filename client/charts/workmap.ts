import { workmap } from "../../shared/chart/plots/workmap.js";
import { OTHERS } from "../../shared/chart/workmap/groups.js";
import type { CellStyle } from "../../shared/chart/workmap/layout.js";
import { NOBODY } from "../../shared/view/view.js";
import { adoptStyles } from "../dom/adopt-styles.js";
import { append, setAttributes } from "./dom.js";
import type { Behaviour, ChartHost } from "./mount.js";
import { placeBeside } from "./tooltip.js";
import { detailRows, type MapItem, nameOf, renderCard } from "./workmap-details.js";

const ITEMS = "[data-part=groups]>g";
const CSS = `
.bl-scroller{position:absolute;inset:0;overflow:hidden auto;scroll-padding:25% 0}
.bl .bl-scroller>svg{position:static;display:block;height:auto}
.bl ${ITEMS}{cursor:pointer;outline-offset:-1px}
.bl ${ITEMS}:hover rect{stroke:var(--bl-muted);rx:3px}
.bl ${ITEMS}[aria-expanded=true] rect{stroke:var(--bl-accent);stroke-width:2;rx:3px}
.bl .bl-card{pointer-events:auto;-webkit-user-select:text;user-select:text}
.bl .bl-card b{white-space:normal;text-align:right;overflow-wrap:anywhere}
.bl .bl-card span{flex:none}
.bl-card a{color:var(--bl-accent)}`;
const KEY_STEPS: Readonly<Record<string, number>> = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };

const isHeading = ({ dataset }: SVGGElement): boolean => dataset.part === "person";

/**
 * The work map in a browser: a tooltip, a card for the selected item, and keyboard navigation.
 * Zooming in adds issue numbers and then titles, and lets the map scroll.
 */
export function mapBehaviour(host: ChartHost): Behaviour {
  const { plot, svg, tooltip } = host;
  const scroller = append(plot, "div", "scroller");
  scroller.append(svg);
  const card = append(plot, "div", "tip bl-card");
  card.hidden = true;
  let items = new Map<string | undefined, MapItem>();
  let mapHeight = 0;
  let shownText: CellStyle["text"] = "none";
  /** The zoom steps taken. With none, the map fits its box. */
  let zoom: ("number" | "title")[] = [];
  let selectedId: string | undefined;
  let focusedId: string | undefined;
  /** An element loses the focus when a redraw moves or removes it. */
  let restoreFocus = false;

  const elements = (): SVGGElement[] => [...svg.querySelectorAll<SVGGElement>(ITEMS)];
  const elementOf = (id: string | undefined): SVGGElement | undefined =>
    id ? elements().find(({ dataset }) => dataset.key === id) : undefined;
  const itemAt = (target: EventTarget | null): MapItem | undefined =>
    items.get((target as Element).closest<SVGGElement>(ITEMS)?.dataset.key);

  /** The bottom of an item, near its left end, in pixels from the plot's corner. */
  function anchorOf({ id }: MapItem): [x: number, y: number] {
    const { left, bottom, height } = (elementOf(id) as Element).getBoundingClientRect();
    const corner = plot.getBoundingClientRect();
    return [left + height / 2 - corner.left, bottom - corner.top];
  }

  function setZoom(steps: typeof zoom): void {
    zoom = steps;
    tooltip.hide();
    host.redraw();
    elementOf(focusedId)?.scrollIntoView({ block: "nearest" });
  }

  function zoomIn(): void {
    if (zoom.at(-1) !== "title") setZoom([...zoom, shownText === "none" ? "number" : "title"]);
  }

  const showAllButton = host.addTool("Show all", () => {
    setZoom([]);
    // This button has just been hidden, and would take the focus with it.
    zoomInButton.focus();
  });
  const zoomInButton = host.addTool("Zoom in", zoomIn);

  function select(item: MapItem | undefined): void {
    selectedId = item?.id;
    focusedId = selectedId ?? focusedId;
    tooltip.hide();
    refresh();
    if (item && "issue" in item) host.emit("select", { repo: item.issue.repo, issue: item.issue.number });
    else if (item) host.emit("select", { login: item.group.key === NOBODY ? null : item.group.key });
  }

  /** Zooming in gives each of the merged people a group of their own. The focus goes to the first of them. */
  function expandOthers(): void {
    const index = elements().filter(isHeading).length - 1;
    zoomIn();
    moveFocus(elements().filter(isHeading)[index]);
  }

  function activate(target: EventTarget | null): void {
    const item = itemAt(target);
    if (item && "group" in item && item.group.key === OTHERS) expandOthers();
    else select(item);
  }

  function preview({ target }: Event): void {
    const item = itemAt(target);
    if (!item || item.id === selectedId) tooltip.hide();
    else tooltip.show([{ kind: "heading", label: nameOf(item) }, ...detailRows(item)], ...anchorOf(item));
  }

  function moveFocus(element: SVGGElement | undefined): void {
    if (!element) return;
    focusedId = element.dataset.key;
    refresh();
    element.scrollIntoView({ block: "nearest" });
    element.focus();
  }

  function placeCard(): void {
    const selected = items.get(selectedId);
    if (selected) placeBeside(card, plot, ...anchorOf(selected));
  }

  svg.onclick = ({ target }) => activate(target);
  svg.onpointerover = preview;
  svg.onpointerleave = tooltip.hide;
  scroller.onscroll = placeCard;
  // Focus listeners go on the plot: on an SVG element they would make it a tab stop.
  plot.addEventListener("focusin", preview);
  plot.addEventListener("focusout", tooltip.hide);
  plot.onkeydown = (event) => {
    const { key, target } = event;
    const all = elements();
    const index = all.indexOf(target as SVGGElement);
    if (key === "Escape") {
      select(undefined);
      if (index < 0) moveFocus(elementOf(focusedId));
    }
    if (index < 0 || event.ctrlKey || event.metaKey || event.altKey) return;
    if (KEY_STEPS[key]) moveFocus(all.at((index + KEY_STEPS[key]) % all.length));
    else if (key === "PageDown") moveFocus(all.slice(index + 1).find(isHeading));
    else if (key === "PageUp") moveFocus(all.slice(0, index).findLast(isHeading));
    else if (key === "Home" || key === "End") moveFocus(all.at(key === "Home" ? 0 : -1));
    else if (key === "Enter" || key === " ") activate(target);
    else if (key === "+" || key === "=") zoomIn();
    else if (key === "-") setZoom(zoom.slice(0, -1));
    else if (key === "0") setZoom([]);
    else return;
    event.preventDefault();
  };

  function refresh(): void {
    const canvas = host.drawn()?.canvas;
    if (!canvas) return;
    adoptStyles(CSS, plot);
    svg.setAttribute("viewBox", `0 0 ${canvas.width} ${Math.max(canvas.height, mapHeight)}`);
    scroller.style.overflowY = zoom.length ? "" : "hidden";
    if (items.size) svg.role = "group";
    const tabStop = items.get(focusedId) ?? items.values().next().value;
    for (const element of elements()) {
      const item = items.get(element.dataset.key) as MapItem;
      const totals = "group" in item ? detailRows(item).map(({ value }) => value) : [];
      setAttributes(element, {
        role: "button",
        tabindex: item === tabStop ? 0 : -1,
        "aria-label": [nameOf(item), ...totals].join(", "),
        "aria-expanded": item.id === selectedId,
      });
    }
    if (restoreFocus) elementOf(tabStop?.id)?.focus({ preventScroll: true });
    restoreFocus = false;
    zoomInButton.hidden = !items.size;
    zoomInButton.ariaDisabled = `${zoom.at(-1) === "title"}`;
    showAllButton.hidden = !zoom.length;
    const selected = items.get(selectedId);
    card.hidden = !selected;
    if (selected) renderCard(card, selected);
    placeCard();
  }

  return {
    refresh,
    draw(report, canvas) {
      const focused = svg.querySelector<SVGGElement>(":focus");
      restoreFocus = !!focused;
      focusedId = focused?.dataset.key ?? focusedId;
      const { layout, ...scene } = workmap(report, canvas, zoom.at(-1));
      items = new Map(layout.groups.flatMap((group) => [group, ...group.cells]).map((item) => [item.id, item]));
      mapHeight = layout.height;
      shownText = layout.style.text;
      return scene;
    },
  };
}
