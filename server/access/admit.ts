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
  let identified: MaybePromise<Viewer> = UNRESTRICTED;
  for (const guard of guards) identified = andThen(identified, (viewer: Viewer) => guard(request, viewer));
  return andThen(identified, (viewer) => {
    if (repo === undefined) throw notInAllowlist(viewer);
    return andThen(viewer.canSee(repo), (isAllowed) => {
      if (!isAllowed) throw forbidden();
      return viewer;
    });
  });
}

/** A restricted viewer gets the same answer as for a repo that they may not see, so that names cannot be probed. */
export function notInAllowlist(viewer: Viewer): BurnlineError {
  if (viewer.isRestricted) return forbidden();
  const message = "This server does not serve that repository. Check the spelling, or add it to repos in the config.";
  return new BurnlineError("repo_not_allowed", message, { status: 404 });
}

const forbidden = (): BurnlineError =>
  new BurnlineError("forbidden", "You may not see this. Sign in, or ask whoever runs this server.", { status: 403 });
