import { ServerResponse } from "node:http";

/**
 * Writes cached hits together, once this turn's requests have all been read. Writing between reads wakes the
 * receiving side for each reply, which under load costs more than all the rest of a hit.
 */
export class Outbox {
  #waiting: [ServerResponse, Buffer | undefined][] = [];

  end(response: ServerResponse, bytes: Buffer | undefined): void {
    // A host app's hook on `end` must run in its own request's context, and with a caller to catch what it throws.
    if (response.end !== ServerResponse.prototype.end) response.end(bytes);
    else if (this.#waiting.push([response, bytes]) === 1) setImmediate(this.#flush);
  }

  readonly #flush = (): void => {
    const replies = this.#waiting;
    this.#waiting = [];
    for (const [response, bytes] of replies) if (!response.writableEnded) response.end(bytes);
  };
}
