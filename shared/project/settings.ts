import type { View } from "../view/view.js";

/** A project's own config keys. Fields that are not named are found by their type and usual names. */
export interface ProjectSettings {
  readonly iterationField?: string | null;
  readonly sizeField?: string | null;
  readonly statusField?: string | null;
  /** Default `["Done"]`. */
  readonly doneStatuses?: readonly string[] | null;
  /** With `sizes`, gives a size to an item that has become hidden, as its labels stay out of the Snapshot. */
  readonly sizeLabel?: View["sizeLabel"];
  readonly sizes?: View["sizes"];
}
