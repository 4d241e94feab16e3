import { drag } from "d3-drag";
import { select } from "d3-selection";
import { type D3ZoomEvent, zoom, zoomIdentity } from "d3-zoom";
import { aspectOf, bodyName, drawWork, fitView, type Viewpoint } from "../../shared/chart/plots/workmap.js";
import { type Body, layOutWork, type WorkGraph } from "../../shared/chart/work-graph.js";
import { NOBODY } from "../../shared/view/view.js";
import type { Behaviour, ChartHost, Drawn } from "./mount.js";
import { placeBeside } from "./tooltip.js";
import { createCard, detailRows } from "./workmap-card.js";

const KEY_STEPS: Readonly<Record<string, number>> = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };
const KEY_ZOOMS: Readonly<Record<string, number>> = { "+": 1.6, "=": 1.6, "-": 1 / 1.6 };

/** The work map in a browser: zoom, pan, drag, and a card of detail for what is clicked. */
export function mapBehaviour(host: ChartHost): Behaviour {
  const { plot, svg, tooltip } = host;
  const card = createCard(plot);
  let graph: WorkGraph = { bodies: [], ties: [] };
  let laidOutFor = { aspect: 0, issues: "" };
  let fitted = graph;
  let view: Viewpoint = zoomIdentity;
  let transform = zoomIdentity;
  let chosenId: string | undefined;
  let focusId: string | undefined;

  const elements = (): SVGGElement[] => [...svg.querySelectorAll<SVGGElement>("[data-part=bodies]>g")];
  const bodyWith = (id: string | undefined): Body | undefined => graph.bodies.find((body) => body.id === id);
  const bodyOf = (target: EventTarget | null): Body | undefined =>
    bodyWith((target as Element).closest<SVGGElement>("[data-part=bodies]>g")?.dataset.key);
  const pixelScale = (): number => host.drawn()?.scale ?? 1;
  const pixelsOf = ({ x, y }: Body): [number, number] => [
    (view.x + view.k * x) * pixelScale(),
    (view.y + view.k * y) * pixelScale(),
  ];

  const zoomer = zoom<HTMLElement, unknown>()
    .scaleExtent([1, 12])
    .clickDistance(4)
    // The wheel and one finger keep scrolling the page; with Ctrl, or two fingers, they move the map.
    .filter((event: WheelEvent & TouchEvent) => {
      if (card.element.contains(event.target as Node)) return false;
      if (event.type === "wheel") return event.ctrlKey || event.metaKey || plot.matches(":focus-within");
      return event.touches ? event.touches.length > 1 || transform.k > 1 : !event.button;
    })
    .on("zoom", (event: D3ZoomEvent<HTMLElement, unknown>) => {
      transform = event.transform;
      tooltip.hide();
      host.redraw();
    });
  const surface = select(plot).call(zoomer).on("dblclick.zoom", null);
  const reset = (): void => zoomer.transform(surface, zoomIdentity);
  const showAll = host.addTool("Show all", () => {
    reset();
    zoomIn.focus();
  });
  const zoomIn = host.addTool("Zoom in", () => zoomer.scaleBy(surface, 1.6));

  const dragger = drag<SVGSVGElement, unknown, Body | undefined>()
    .clickDistance(4)
    .container(plot)
    .subject(({ sourceEvent }) => bodyOf(sourceEvent.target))
    .on("drag", ({ subject, dx, dy }: { subject: Body; dx: number; dy: number }) => {
      // A person takes along the issues that are theirs alone.
      const follows = ({ owners }: Body): boolean => !subject.issue && `${owners}` === `${subject.owners}`;
      for (const body of graph.bodies.filter((one) => one.id === subject.id || follows(one))) {
        body.x += dx / view.k / pixelScale();
        body.y += dy / view.k / pixelScale();
      }
      tooltip.hide();
      host.redraw();
    });
  select(svg).call(dragger).style("touch-action", null);

  function choose(body: Body | undefined): void {
    chosenId = body?.id;
    focusId = chosenId ?? focusId;
    tooltip.hide();
    refresh(host.drawn() as Drawn);
    if (!body) return;
    const { issue, owners } = body;
    const login = owners[0] === NOBODY ? null : owners[0];
    host.emit("select", issue ? { repo: issue.repo, issue: issue.number } : { login });
  }

  function preview({ target }: Event): void {
    const body = bodyOf(target);
    const report = host.drawn()?.report;
    if (!body || !report || body.id === chosenId) tooltip.hide();
    else tooltip.show([{ kind: "heading", label: bodyName(body) }, ...detailRows(report, body)], ...pixelsOf(body));
  }

  function focusOn(element: SVGGElement | undefined): void {
    const body = element && bodyOf(element);
    if (!body) return;
    focusId = body.id;
    const [x, y] = pixelsOf(body);
    if (x < 0 || y < 0 || x > plot.clientWidth || y > plot.clientHeight) {
      zoomer.translateTo(surface, ...transform.invert([x, y]));
    }
    refresh(host.drawn() as Drawn);
    element.focus();
  }

  svg.onclick = ({ target }) => host.drawn() && choose(bodyOf(target));
  svg.onpointerover = preview;
  svg.onpointerleave = tooltip.hide;
  // Focus listeners go on the plot: on an SVG element they would make it a tab stop.
  plot.addEventListener("focusin", preview);
  plot.addEventListener("focusout", tooltip.hide);
  plot.onkeydown = (event) => {
    const { key, target } = event;
    const all = elements();
    const index = all.indexOf(target as SVGGElement);
    if (key === "Escape") {
      choose(undefined);
      if (index < 0) focusOn(all.find((element) => element.dataset.key === focusId));
    }
    if (index < 0 || event.ctrlKey || event.metaKey || event.altKey) return;
    if (KEY_STEPS[key]) focusOn(all.at((index + KEY_STEPS[key]) % all.length));
    else if (key === "Home" || key === "End") focusOn(all.at(key === "Home" ? 0 : -1));
    else if (key === "Enter" || key === " ") choose(bodyOf(target));
    else if (KEY_ZOOMS[key]) zoomer.scaleBy(surface, KEY_ZOOMS[key], pixelsOf(bodyOf(target) as Body));
    else if (key === "0") reset();
    else return;
    event.preventDefault();
  };

  function refresh({ report }: Drawn): void {
    const all = elements();
    const chosen = all.some((element) => element.dataset.key === chosenId) ? bodyWith(chosenId) : undefined;
    const tabStop = all.find((element) => element.dataset.key === focusId) ?? all[0];
    if (all.length) svg.role = "group";
    for (const element of all) {
      element.role = "button";
      element.ariaLabel = bodyName(bodyOf(element) as Body);
      element.ariaExpanded = `${element.dataset.key === chosen?.id}`;
      element.tabIndex = element === tabStop ? 0 : -1;
    }
    zoomIn.hidden = !all.length;
    showAll.hidden = transform.k === 1 && !transform.x && !transform.y;
    card.show(report, chosen);
    if (chosen) placeBeside(card.element, plot, ...pixelsOf(chosen));
  }

  return {
    refresh,
    draw(report, canvas) {
      // Where the user has dragged things survives every update that changes nothing in the map.
      const wanted = { aspect: aspectOf(canvas), issues: JSON.stringify(report.upcoming) };
      if (wanted.aspect !== laidOutFor.aspect || wanted.issues !== laidOutFor.issues) {
        graph = layOutWork(report, wanted.aspect, wanted.aspect === laidOutFor.aspect ? graph.bodies : []);
        laidOutFor = wanted;
        fitted = { ...graph, bodies: graph.bodies.map((body) => ({ ...body })) };
      }
      const { k, x, y } = fitView(fitted, canvas);
      const scale = plot.clientWidth / canvas.width;
      view = { k: k * transform.k, x: x * transform.k + transform.x / scale, y: y * transform.k + transform.y / scale };
      return drawWork(report, canvas, graph, view);
    },
  };
}
