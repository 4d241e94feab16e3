import { sizeReader } from "../view/sizes.js";
import { DEFAULT_VIEW, type View } from "../view/view.js";

/** A project's own config keys. Fields that are not named are found by their type and usual names. */
export interface ProjectSettings {
  readonly iterationField?: string | null;
  readonly sizeField?: string | null;
  readonly statusField?: string | null;
  /** Default `["Done"]`. */
  readonly doneStatuses?: readonly string[] | null;
  /** With `sizes`, tells whether labels hold the sizes, and sizes a hidden item, whose labels stay out of the Snapshot. */
  readonly sizeLabel?: View["sizeLabel"];
  readonly sizes?: View["sizes"];
  /** Tells which iteration is running today. Default UTC. */
  readonly timeZone?: View["timeZone"];
}

export const labelSizeReader = ({ sizeLabel = DEFAULT_VIEW.sizeLabel, sizes = DEFAULT_VIEW.sizes }: ProjectSettings) =>
  sizeReader({ sizeLabel, sizes });
