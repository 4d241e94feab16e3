import type { IncomingMessage } from "node:http";
import { BurnlineError } from "../../shared/errors.js";
import { andThen, type Guard, type MaybePromise, UNRESTRICTED, type Viewer } from "./viewer.js";

/**
 * Runs the guards, and returns the viewer if they may see the repo. Otherwise it throws, or rejects.
 * `repo` is null on a route that has none, and undefined if the URL names one that is not in the allowlist.
 */
export function admit(
  guards: readonly Guard[],
  request: IncomingMessage,
  repo: string | null | undefined,
): MaybePromise<Viewer> {
  let viewer: MaybePromise<Viewer> = UNRESTRICTED;
  for (const guard of guards) {
    viewer = viewer instanceof Promise ? viewer.then((known: Viewer) => guard(request, known)) : guard(request, viewer);
  }
  return viewer instanceof Promise ? viewer.then((known) => checkRepo(known, repo)) : checkRepo(viewer, repo);
}

function checkRepo(viewer: Viewer, repo: string | null | undefined): MaybePromise<Viewer> {
  if (repo === undefined) throw notInAllowlist(viewer);
  const answer = viewer.canSee(repo);
  if (answer === true) return viewer;
  return andThen(answer, (isAllowed) => {
    if (!isAllowed) throw forbidden(viewer);
    return viewer;
  });
}

/** A restricted viewer gets the same answer as for a repo that they may not see, so that names cannot be probed. */
export function notInAllowlist(viewer: Viewer): BurnlineError {
  if (viewer.isRestricted) return forbidden(viewer);
  const message =
    "This server does not serve that repository or project. Check the spelling, or add it to repos or projects in the config.";
  return new BurnlineError("repo_not_allowed", message, { status: 404 });
}

function forbidden({ login }: Viewer): BurnlineError {
  const message = login
    ? `The GitHub account ${login} cannot read this, or this server does not serve it. If you can open it at GitHub, ask whoever runs this server whether it is listed and the app is installed for it. With single sign-on, open the organisation at GitHub first, then sign in here again.`
    : "You may not see this. Sign in, or ask whoever runs this server.";
  return new BurnlineError("forbidden", message, { status: 403 });
}
