import { isRecord } from "../base/json.js";

const BODY_KEYS = new Set(["body", "body_html", "body_text"]);
/** An allowlist, because a repo object can hold a credential, and GitHub keeps adding fields. */
const REPO_FIELDS = new Set([
  ...["id", "node_id", "name", "full_name", "owner", "private", "visibility", "description", "html_url", "url"],
  ...["fork", "archived", "disabled", "has_issues", "open_issues_count", "default_branch"],
  ...["created_at", "updated_at", "pushed_at"],
]);

/** Takes out of parsed JSON, in place and at any depth, what callers may not see. */
export function scrub(value: unknown, exposeBodies: boolean): void {
  if (Array.isArray(value)) for (const item of value) scrub(item, exposeBodies);
  if (!isRecord(value)) return;
  const isRepo = "full_name" in value;
  for (const key in value) {
    if (key === "temp_clone_token" || (isRepo && !REPO_FIELDS.has(key))) delete value[key];
    else if (!exposeBodies && BODY_KEYS.has(key)) value[key] = null;
    else if (typeof value[key] === "object") scrub(value[key], exposeBodies);
  }
}
