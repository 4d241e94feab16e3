import { parseProjectName } from "./project-name.js";

/** In lower case. `subject` is `owner`, `owner/name` or `projects/owner/N`. */
export const ownerOf = (subject: string): string =>
  (parseProjectName(subject)?.owner ?? (subject.split("/")[0] as string)).toLowerCase();
