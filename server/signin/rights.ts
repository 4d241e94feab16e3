import { LRUCache } from "lru-cache";
import { ownerOf } from "../../shared/github/owner-name.js";
import { parseProjectName } from "../../shared/github/project-name.js";
import { isRepoName } from "../../shared/github/repo-name.js";
import type { MaybePromise } from "../access/viewer.js";
import type { Clock } from "../base/clock.js";
import type { ErrorLog } from "../base/error-log.js";
import { SingleFlight } from "../base/single-flight.js";
import { canRead, listGranted, listOwned } from "./questions.js";
import type { Session } from "./session.js";
import type { ViewerClient } from "./viewer-client.js";

/** How long an answer holds, from when it was asked for. A no is shorter, so that new access shows soon. */
const YES_MS = 3 * 60_000;
const NO_MS = 60_000;
/** Up to this many repos of one owner are asked about one by one. For more, the owner's listings are read. */
const FEW = 5;
const MAX_BYTES = 32 * 2 ** 20;
const BYTES_PER_ANSWER = 300;
const BYTES_PER_NAME = 80;

const LISTINGS = { granted: listGranted, owned: listOwned };

/** The answer to one question: which of the names that it covers the viewer can read. */
interface Answer {
  readonly readable: ReadonlySet<string>;
  readonly expiresAt: number;
}

export interface Verdict {
  readonly isAllowed: boolean;
  readonly expiresAt: number;
}

/** Repos of one owner that were asked about together. */
interface Batch {
  readonly names: Set<string>;
  readonly readable: Promise<ReadonlySet<string>>;
}

/**
 * What each session's GitHub account can read. Questions that are asked in the same tick are answered together, so a
 * list needs no code of its own to be answered in bulk: it only must not wait for one answer before it asks the next.
 */
export class Rights {
  readonly #answers = new LRUCache<string, Answer>({
    maxSize: MAX_BYTES,
    sizeCalculation: ({ readable }) => BYTES_PER_ANSWER + readable.size * BYTES_PER_NAME,
  });
  readonly #batches = new Map<string, Batch>();
  /** By session and owner, the repos of lists that were asked about one by one. */
  readonly #singledOut = new LRUCache<string, ReadonlySet<string>>({ max: 10_000 });
  readonly #flights: SingleFlight<Answer>;

  constructor(
    private readonly client: ViewerClient,
    private readonly clock: Clock,
    errorLog: ErrorLog,
  ) {
    this.#flights = new SingleFlight(clock, { permanentErrorMs: 0, onFailure: (error) => errorLog.failure(error) });
  }

  /** For a `subject`, a repo or a project, that is not cached. It rejects if GitHub cannot say. */
  ask(session: Session, subject: string): MaybePromise<boolean> {
    const name = subject.toLowerCase();
    if (parseProjectName(name)) return this.#askDirectly(session, name);
    // An item of a project can name any repo, and the name goes into a path.
    if (!isRepoName(name)) return false;
    const batch = this.#batchOf(session, ownerOf(name));
    batch.names.add(name);
    return batch.readable.then((readable) => readable.has(name));
  }

  /** Undefined unless GitHub has said so recently enough. */
  cached(session: Session, subject: string): Verdict | undefined {
    const name = subject.toLowerCase();
    const answer =
      this.#known(session, name) ??
      Object.keys(LISTINGS)
        .map((kind) => this.#known(session, `${kind} ${ownerOf(name)}`))
        .find((listing) => listing?.readable.has(name));
    return answer && { isAllowed: answer.readable.has(name), expiresAt: answer.expiresAt };
  }

  #batchOf(session: Session, owner: string): Batch {
    const key = `${session.id} ${owner}`;
    let batch = this.#batches.get(key);
    if (!batch) {
      const names = new Set<string>();
      const readable = Promise.resolve().then(() => {
        this.#batches.delete(key);
        return this.#answerBatch(session, owner, [...names]);
      });
      batch = { names, readable };
      this.#batches.set(key, batch);
    }
    return batch;
  }

  async #answerBatch(session: Session, owner: string, names: readonly string[]): Promise<ReadonlySet<string>> {
    let unknown = names;
    for (const [kind, list] of Object.entries(LISTINGS)) {
      if (this.#mayAskDirectly(session, owner, unknown)) break;
      const { readable } = await this.#answer(session, `${kind} ${owner}`, YES_MS, () =>
        list(this.client, session, owner),
      );
      unknown = unknown.filter((name) => !readable.has(name));
    }
    // Both listings together omit only a repo that goes by a former name, so many omitted ones are taken as refused.
    const refused = new Set(unknown);
    const few = this.#mayAskDirectly(session, owner, unknown) ? unknown : [];
    await Promise.all(few.map(async (name) => (await this.#askDirectly(session, name)) && refused.delete(name)));
    return new Set(names.filter((name) => !refused.has(name)));
  }

  /** A list that grows while it loads brings a few new names each time, so the few are counted over the session. */
  #mayAskDirectly({ id }: Session, owner: string, names: readonly string[]): boolean {
    if (names.length <= 1) return true;
    const key = `${id} ${owner}`;
    const all = new Set([...(this.#singledOut.get(key) ?? []), ...names]);
    if (all.size <= FEW) this.#singledOut.set(key, all);
    return all.size <= FEW;
  }

  async #askDirectly(session: Session, name: string): Promise<boolean> {
    const list = async (): Promise<string[]> => ((await canRead(this.client, session, name)) ? [name] : []);
    return (await this.#answer(session, name, NO_MS, list)).readable.has(name);
  }

  /** `emptyMs` is how long an answer with no name in it holds. */
  #answer(session: Session, question: string, emptyMs: number, list: () => Promise<string[]>): MaybePromise<Answer> {
    const key = `${session.id} ${question}`;
    const ask = async (): Promise<Answer> => {
      const askedAt = this.clock.now();
      const readable = new Set(await list());
      const answer = { readable, expiresAt: askedAt + (readable.size > 0 ? YES_MS : emptyMs) };
      this.#answers.set(key, answer);
      return answer;
    };
    return this.#known(session, question) ?? this.#flights.run(key, ask).done;
  }

  #known({ id }: Session, question: string): Answer | undefined {
    const answer = this.#answers.get(`${id} ${question}`);
    return answer && this.clock.now() < answer.expiresAt ? answer : undefined;
  }
}
