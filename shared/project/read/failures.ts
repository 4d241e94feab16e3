import { BurnlineError } from "../../errors.js";

const TOKENS =
  "A classic token needs the scope read:project, and repo for private issues. A fine-grained token or an App needs the organisation's permission Projects: read, and Issues: read. The GITHUB_TOKEN of Actions cannot have it.";
const USER_TOKENS =
  "A user's project needs a classic token with the scope read:project, and repo for private issues. Fine-grained tokens and Apps cannot read one.";

export function tokenNeeded(project: string): BurnlineError {
  const message = `${project} cannot be read without a token, even if it is public. Set GITHUB_TOKEN to a classic token with the scope read:project, or for an organisation's project a fine-grained one with Projects: read.`;
  return new BurnlineError("token_needed", message, { status: 403 });
}

export function missingPermission(project: string, isUsers: boolean): BurnlineError {
  const message = `The token may not read ${project}. ${isUsers ? USER_TOKENS : TOKENS}`;
  const orUsers = isUsers ? "" : " A user's project needs the classic kind.";
  return new BurnlineError("missing_permission", message + orUsers, { status: 403, accessGone: true });
}

/** GitHub says the same of a project that does not exist and of one that the token cannot see. */
export function projectNotFound(project: string, isUsers: boolean): BurnlineError {
  const message = `GitHub cannot find ${project}. Check its owner and number, and the token. ${isUsers ? USER_TOKENS : TOKENS}`;
  return new BurnlineError("not_found", message, { status: 404, accessGone: true });
}

export function queryFailed(project: string): BurnlineError {
  const message = `GitHub could not answer a query about ${project}. Try again shortly. If it goes on, check that apiUrl is a GitHub that has Projects.`;
  return new BurnlineError("github_down", message, { status: 502, temporary: true });
}

export function fieldsChanged(project: string): BurnlineError {
  const message = `The fields of ${project} were edited while it was being read. Try again shortly.`;
  return new BurnlineError("project_changing", message, { status: 503, temporary: true });
}
