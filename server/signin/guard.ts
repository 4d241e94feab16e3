import type { IncomingMessage } from "node:http";
import { BurnlineError } from "../../shared/errors.js";
import { andThen, type Guard } from "../access/viewer.js";
import type { Sessions } from "./sessions.js";

interface Dependencies {
  readonly sessions: Sessions;
  /** The guard of a password that stands beside sign-in. */
  readonly password: Guard | undefined;
  baseUrlOf(request: IncomingMessage): string;
}

/** Admits a session, or the password. No guard before it may restrict the viewer, as it gives a new one. */
export function signInGuard({ sessions, password, baseUrlOf }: Dependencies): Guard {
  function signInRequired(request: IncomingMessage): BurnlineError {
    const { origin, "sec-fetch-site": site } = request.headers;
    const advice =
      site === "cross-site" && origin
        ? "Browsers withhold the sign-in from a page of another site, so embed a share link there."
        : "Then reload.";
    const scripts = password && !origin && !site ? " A script sends the password, by HTTP Basic." : "";
    const message = `Sign in with GitHub at ${baseUrlOf(request)}/ to see this. ${advice}${scripts}`;
    return new BurnlineError("sign_in_required", message, { status: 401 });
  }

  return (request, viewer) => {
    if (password && offersPassword(request)) return password(request, viewer);
    return andThen(sessions.find(request), (found) => {
      if (!found) throw signInRequired(request);
      return found.viewer;
    });
  };
}

/** A browser sends a password only once it has been asked for one, which `/?password` has us do. */
function offersPassword({ headers: { authorization }, url }: IncomingMessage): boolean {
  return authorization === undefined ? url === "/?password" : /^basic /i.test(authorization);
}
