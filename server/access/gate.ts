import { BurnlineError } from "../../shared/errors.js";
import type { Context } from "../context.js";
import type { Exchange } from "../http/exchange.js";
import type { Runtime } from "../runtime.js";
import { hostCheck } from "./hosts.js";
import { Password } from "./password.js";

/** Who gets in. It stands before every cache. */
export class Gate {
  readonly #checkHost: ReturnType<typeof hostCheck> | null;
  readonly #password: Password | null;
  readonly #authorize: Runtime["authorize"];

  constructor({ config, runtime, timers }: Context) {
    const { access } = config;
    this.#checkHost = runtime.loopbackOnly || config.allowedHosts.length > 0 ? hostCheck(config) : null;
    this.#password = access && access !== "open" ? new Password(access.password, timers) : null;
    this.#authorize = runtime.authorize;
  }

  /** Whether viewers may differ in what they see. */
  get isPerViewer(): boolean {
    return this.#authorize !== undefined;
  }

  /** Throws or rejects unless the request may pass. It gives a promise only when it has to wait. */
  admit(exchange: Exchange, repo: string | null | undefined): undefined | Promise<void> {
    this.#checkHost?.(exchange.request.headers.host);
    const waiting = this.#password?.check(exchange);
    return waiting ? waiting.then(() => this.#admitViewer(exchange, repo)) : this.#admitViewer(exchange, repo);
  }

  /** Those of `items` whose repo this viewer may see. */
  async visible<Item>(exchange: Exchange, items: readonly Item[], repoOf: (item: Item) => string): Promise<Item[]> {
    const answers = await Promise.all(items.map((item) => this.#ask(exchange, repoOf(item))));
    return items.filter((_, index) => answers[index]);
  }

  /** Where viewers differ, a repo that is not served looks like one that is not theirs, so names cannot be probed. */
  notAllowed(): BurnlineError {
    if (this.isPerViewer) return forbidden();
    const message = "This server does not serve that repository. Check the spelling, or add it to repos in the config.";
    return new BurnlineError("repo_not_allowed", message, { status: 404 });
  }

  #admitViewer(exchange: Exchange, repo: string | null | undefined): undefined | Promise<void> {
    if (repo === undefined) throw this.notAllowed();
    const answer = this.#ask(exchange, repo);
    if (answer === true) return undefined;
    return Promise.resolve(answer).then((isAllowed) => {
      if (!isAllowed) throw forbidden();
    });
  }

  #ask({ request }: Exchange, repo: string | null): boolean | Promise<boolean> {
    return this.#authorize ? this.#authorize(request, repo) : true;
  }
}

const forbidden = (): BurnlineError =>
  new BurnlineError("forbidden", "You may not see this. Sign in, or ask whoever runs this server.", { status: 403 });
