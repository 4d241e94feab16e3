import type { IncomingMessage } from "node:http";
import { andThen, type Guard, type MaybePromise } from "./viewer.js";

export type Authorize = (request: IncomingMessage, repo: string | null) => boolean | Promise<boolean>;

/** Restricts the viewer by the host app's `authorize` option. */
export function authorizeGuard(authorize: Authorize): Guard {
  function ask(request: IncomingMessage, repo: string | null): MaybePromise<boolean> {
    const answer = authorize(request, repo);
    // The answer may be another library's promise, which must not be taken for a yes.
    return typeof answer === "boolean" ? answer : Promise.resolve(answer).then(Boolean);
  }
  return (request, viewer) => ({
    login: viewer.login,
    onSignOut: viewer.onSignOut,
    isRestricted: true,
    canSee: (repo) => andThen(viewer.canSee(repo), (isAllowed) => isAllowed && ask(request, repo)),
  });
}
