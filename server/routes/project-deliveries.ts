import { ownerOf } from "../../shared/github/owner-name.js";
import type { SilentChanges } from "../../shared/load/expire.js";
import type { ProjectState } from "../../shared/project/state.js";
import { fieldAt } from "../base/json.js";

type Payload = Record<string, unknown>;

const REPO_EVENTS = ["issues", "pull_request", "label", "sub_issues", "repository", "public"];

/** The project's own timestamp can lag behind a delivery, or miss the change, so the cheap check is not enough. */
const READ_ALL: SilentChanges = { issues: true };

/**
 * How a project is to be read after a delivery: in full, or with `{}` by its cheap check. Undefined if the delivery
 * is not about it. `state` is what has been recorded of it. Nothing that the delivery says goes into that record.
 */
export function readAfter(event: string, payload: Payload, state: ProjectState): SilentChanges | undefined {
  if (event === "projects_v2" || event === "projects_v2_item") {
    if (payload.action === "reordered") return undefined;
    const id = fieldAt(payload, "projects_v2_item", "project_node_id") ?? fieldAt(payload, "projects_v2", "node_id");
    const owner = String(fieldAt(payload, "organization", "login")).toLowerCase();
    // A project's id is not known until it has been read.
    return (state.id === null ? owner === ownerOf(state.project) : id === state.id) ? READ_ALL : undefined;
  }
  if (!REPO_EVENTS.includes(event)) return undefined;
  const repo = String(fieldAt(payload, "repository", "full_name")).toLowerCase();
  const items = state.items.filter((item) => item.repo?.toLowerCase() === repo);
  if (items.length === 0) return undefined;
  const number = fieldAt(payload.issue ?? payload.pull_request ?? payload.sub_issue, "number");
  return number === undefined || items.some((item) => item.number === number) ? READ_ALL : {};
}
