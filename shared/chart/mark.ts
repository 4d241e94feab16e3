import type { Frame } from "./frame.js";
import { type LabelRequests, placeLabels } from "./labels.js";
import { type Child, group } from "./node.js";
import type { Canvas, Scene, Series, SeriesValue } from "./scene.js";

/** From the back to the front. Labels go over all of them. */
const BACKDROP_LAYERS = ["background", "axes"] as const;
const DATA_LAYERS = ["areas", "targets", "guides", "lines", "points"] as const;

export type Layer = (typeof BACKDROP_LAYERS)[number] | (typeof DATA_LAYERS)[number];

/**
 * One part of a chart, as plain data. Each file in marks/ has a pure function from rows and scales to one of these.
 * A mark with nothing to show is `{}`.
 */
export interface Mark extends LabelRequests {
  readonly nodes?: { readonly [Name in Layer]?: readonly Child[] };
  /** Its legend entries. When all of them are switched off, they are all that is left of the mark. */
  readonly legend?: readonly Series[];
  /** Its lines in the tooltip of a day. */
  valuesOn?(day: number): SeriesValue[];
}

export interface Composition extends Pick<Scene, "nodes" | "series"> {
  valuesOn(day: number): SeriesValue[];
}

/**
 * Puts marks together. Layers decide what covers what, and priorities which label gets its way. The order of `marks`
 * is only that of the legend, of the tooltip and of nodes that share a layer. Labels stay off the axes of `frame`.
 */
export function compose(marks: readonly Mark[], { hidden, width, height }: Canvas, frame?: Frame): Composition {
  const shown = marks.filter(({ legend }) => !legend?.length || legend.some(({ key }) => !hidden.includes(key)));
  const nodesIn = (layer: Layer): Child[] => shown.flatMap(({ nodes }) => nodes?.[layer] ?? []);
  return {
    nodes: [
      group("backdrop", BACKDROP_LAYERS.flatMap(nodesIn)),
      group("marks", DATA_LAYERS.flatMap(nodesIn)),
      placeLabels(shown, frame ? [frame.left - 4, 0, width, frame.bottom] : [0, 0, width, height]),
    ],
    series: marks.flatMap(({ legend = [] }) => legend),
    valuesOn: (day) => shown.flatMap((mark) => mark.valuesOn?.(day) ?? []),
  };
}
