import { quotaHeaders } from "./quota.js";
import { failure, type Reply } from "./reply.js";

type Trouble =
  /** Any reply. With no body, GitHub's JSON error. */
  | ({ readonly kind: "status" } & Reply)
  /** `html`: a web page with status 200. `cut-off`: half the right JSON. `reset`: a dropped connection. `hang`: silence. */
  | { readonly kind: "html" | "cut-off" | "reset" | "hang" | "sso" | "permission" }
  /** The right reply, late. */
  | { readonly kind: "delay"; readonly ms: number | (() => number) }
  /** `seconds` is the wait that the reply asks for; a secondary limit without it names none. */
  | { readonly kind: "rate-limit" | "secondary-limit"; readonly seconds?: number; readonly status?: 403 | 429 };

export type Fault = Trouble & {
  /** Only requests whose path and query hold this text or match this pattern. */
  readonly path?: string | RegExp;
  /** Let this many such requests through first. */
  readonly after?: number;
  /** Only this many times. Default: until it is ended. */
  readonly times?: number;
};

export const RATE_LIMITED = "API rate limit exceeded. Authenticated requests get a higher rate limit.";

/** The faults that are switched on. Where several fit a request, the oldest strikes. */
export class Faults {
  readonly #seen = new Map<Fault, number>();

  /** Gives a function that ends the fault. */
  add(fault: Fault): () => void {
    const own = { ...fault };
    this.#seen.set(own, 0);
    return () => void this.#seen.delete(own);
  }

  clear(): void {
    this.#seen.clear();
  }

  take(url: string): Fault | undefined {
    for (const [fault, seen] of this.#seen) {
      const { path = "", after = 0, times = Number.POSITIVE_INFINITY } = fault;
      if (typeof path === "string" ? !url.includes(path) : url.search(path) < 0) continue;
      this.#seen.set(fault, seen + 1);
      if (after <= seen && seen < after + times) return fault;
    }
    return undefined;
  }
}

/** The reply that a fault sends in place of the right one, if it is of that sort. */
export function faultReply(fault: Fault, now: number): Reply | undefined {
  switch (fault.kind) {
    case "status":
      return fault.body === undefined ? failure(fault.status, "Something went wrong", fault.headers) : fault;
    case "html":
      return { status: 200, headers: { "content-type": "text/html" }, body: "<!DOCTYPE html><h1>Please sign in</h1>" };
    case "rate-limit": {
      const reset = Math.ceil(now / 1000 + (fault.seconds ?? 60));
      return failure(fault.status ?? 403, RATE_LIMITED, quotaHeaders({ limit: 5000, remaining: 0, reset }));
    }
    case "secondary-limit": {
      const wait = fault.seconds === undefined ? undefined : { "retry-after": String(fault.seconds) };
      return failure(fault.status ?? 403, "You have exceeded a secondary rate limit. Please wait a few minutes.", wait);
    }
    case "sso":
      return failure(403, "Resource protected by organization SAML enforcement.", {
        "x-github-sso": "required; url=https://github.example/orgs/acme/sso?authorization_request=PLANTED",
      });
    case "permission":
      return failure(403, "Resource not accessible by personal access token", {
        "x-accepted-github-permissions": "issues=read",
      });
    default:
      return undefined;
  }
}
