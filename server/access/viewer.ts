import type { IncomingMessage } from "node:http";

/** Access checks return a promise only when they must wait, so that a cached hit is answered without one. */
export type MaybePromise<Value> = Value | Promise<Value>;

/** Whoever sent a request, described by what they may see. */
export interface Viewer {
  /** `repo` is spelled as in the allowlist. Null stands for the routes that have no repo, such as the page. */
  canSee(repo: string | null): MaybePromise<boolean>;
  /** True if this viewer may see less than another. */
  readonly isRestricted: boolean;
  /** Set if they signed in with GitHub. Then `canSee` throws once the session has ended, or if GitHub cannot say. */
  readonly login?: string;
  /** For the fast path: what `canSee` would say, if that is known without asking anyone. */
  cachedAnswer?(repo: string): boolean | undefined;
  /** Calls `listener` when their session is ended early. Returns a function that stops listening. */
  onSignOut?(listener: () => void): () => void;
}

/**
 * Turns a request into a viewer, or throws to refuse it. Guards run in order: each is given the viewer from the one
 * before, and returns it or a more restricted one.
 */
export type Guard = (request: IncomingMessage, viewer: Viewer) => MaybePromise<Viewer>;

/** What the first guard is given. */
export const UNRESTRICTED: Viewer = { canSee: () => true, isRestricted: false };

/** The viewer on public routes, where no guard runs. */
export const ANONYMOUS: Viewer = { canSee: () => false, isRestricted: true };

/** Calls `next` with the value: at once, unless it is a promise. */
export function andThen<Value, Result>(
  value: MaybePromise<Value>,
  next: (value: Value) => MaybePromise<Result>,
): MaybePromise<Result> {
  return value instanceof Promise ? value.then(next) : next(value);
}

/** The items whose repo the viewer may see. All are asked about at once, which lets sign-in ask GitHub in bulk. */
export async function filterVisible<Item>(
  viewer: Viewer,
  items: readonly Item[],
  repoOf: (item: Item) => string,
): Promise<Item[]> {
  const answers = await Promise.all(items.map((item) => viewer.canSee(repoOf(item))));
  return items.filter((_, index) => answers[index]);
}
