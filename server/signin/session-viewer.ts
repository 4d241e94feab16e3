import type { Viewer } from "../access/viewer.js";
import type { Clock } from "../base/clock.js";
import type { Revocations } from "./revocations.js";
import type { Rights, Verdict } from "./rights.js";
import { type Session, sessionEnded } from "./session.js";

export interface ViewerDependencies {
  readonly revocations: Revocations;
  readonly rights: Rights;
  readonly clock: Clock;
}

/** A viewer keeps this many verdicts at hand, as building a key for the shared cache costs a hit more than all else here. */
const RECENT_VERDICTS = 16;

export const isGood = ({ id, expiresAt }: Session, revocations: Revocations, now: number): boolean =>
  now < expiresAt && !revocations.has(id);

export function sessionViewer(session: Session, { rights, revocations, clock }: ViewerDependencies): Viewer {
  const recent = new Map<string, Verdict>();

  function cachedAnswer(subject: string, now = clock.now()): boolean | undefined {
    const last = recent.get(subject);
    if (last && now < last.expiresAt) return last.isAllowed;
    const verdict = rights.cached(session, subject);
    if (!verdict) return undefined;
    if (recent.size >= RECENT_VERDICTS) recent.clear();
    recent.set(subject, verdict);
    return verdict.isAllowed;
  }

  return {
    isRestricted: true,
    login: session.login,
    canSee(subject) {
      // A live stream asks again long after it was admitted. What the read finds ends it by way of `onSignOut`.
      const now = clock.now();
      void revocations.refresh(now);
      if (!isGood(session, revocations, now)) throw sessionEnded();
      return subject === null || (cachedAnswer(subject, now) ?? rights.ask(session, subject));
    },
    cachedAnswer,
    onSignOut: (listener) => revocations.onRevoked(session.id, listener),
  };
}
