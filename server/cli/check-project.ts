import { quoted } from "../../shared/project/names.js";
import { plural } from "../../shared/words.js";
import type { Findings } from "./check-repo.js";
import type { OneRepo } from "./one-repo.js";
import { projectTracker } from "./read-project.js";

/** Reads a project, and says how it is understood. Throws if it cannot be read, or the choice of a field is ambiguous. */
export async function checkProject(target: Omit<OneRepo, "firstPoll">): Promise<Findings> {
  const tracker = projectTracker(target);
  await tracker.poll();
  const { title, items, hiddenItems, iterationField, sizeField, statusField, doneStatuses, notes } = tracker.describe();
  const field = (name: string | null, without: string): string =>
    name === null ? `none, so ${without}` : quoted([name]);
  const current = tracker.snapshot("current").milestone;
  const unseen = `The token cannot see ${hiddenItems} of them. Give it access to every repository on the board: Issues: read, or the scope repo.`;
  return {
    faults: [],
    facts: [
      `${quoted([title])} has ${plural(items, "item")}.${hiddenItems > 0 ? ` ${unseen}` : ""}`,
      `Iteration field: ${field(iterationField, "the project is charted whole")}`,
      `Size field: ${field(sizeField, "labels give the sizes")}`,
      `Status field: ${field(statusField, "items have no status")}`,
      `Done: when closed${doneStatuses.length > 0 ? `, or in the status ${quoted(doneStatuses)}` : ""}`,
      `It opens on: ${current.id === "all" ? "the whole project" : `${quoted([current.title])}, whose id is ${current.id}`}`,
      ...notes,
    ],
  };
}
