import type { Exchange } from "../http/exchange.js";
import type { Services } from "../services.js";

/** What one URL leads to. It is worked out once and kept, so it holds nothing that varies by request. */
export interface Route {
  /** The repo that a viewer must be allowed: null where there is none, undefined for one that is not served. */
  readonly repo: string | null | undefined;
  /** It needs no access. */
  readonly isOpen?: true;
  /** Default GET, with HEAD. */
  readonly method?: "POST";
  /** Gives a promise only when it has to wait, which a cached hit never does. */
  answer(exchange: Exchange): undefined | Promise<void>;
}

/** Undefined for a path that is not its own. `search` has no question mark. */
export type Router = (services: Services, path: string, search: string) => Route | undefined;

/** A route that only tells an admitted caller what is wrong. */
export const refusal = (error: Error, repo: Route["repo"] = null): Route => ({
  repo,
  answer() {
    throw error;
  },
});

/** The gate refuses it before it could answer. */
export const NOT_SERVED: Route = { repo: undefined, answer: () => undefined };

/** Puts off reading a query until its caller has been admitted. */
export function lazily<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => {
    value ??= make();
    return value;
  };
}
