import { randomUUID } from "node:crypto";
import { promisify } from "node:util";
import { gunzip, gzip } from "node:zlib";
import { BurnlineError } from "../../shared/errors.js";
import type { Fetch } from "../../shared/github/fetch.js";
import { RepoTracker } from "../../shared/load/tracker.js";
import type { Dated, Scope } from "../cache/freshness.js";
import type { Context } from "../context.js";

const pack = promisify(gzip);
const unpack = promisify(gunzip);
/** As objects, a state takes about this many bytes for each character of its JSON. */
const BYTES_PER_CHARACTER = 2;
const MEASURE_GAP_MS = 10 * 60_000;

/** All that is known of one repo, and its copy in Redis. When access goes, the whole object is dropped. */
export class Knowledge implements Dated {
  readonly tracker: RepoTracker;
  askedAt = 0;
  checkedAt = 0;
  /** Changes when what a Snapshot shows does. Revisions will not do: two replicas can reach the same one apart. */
  edition = "";
  isDropped = false;
  /** Steps under way. They began from our state, so no other may be adopted meanwhile. */
  steps = 0;
  /** Of the state in Redis that we last wrote or read. */
  #stamp = "";
  #saved = { state: null as unknown, edition: "" };
  #saving: Promise<void> = Promise.resolve();
  #measured = { edition: "", bytes: 0, at: 0 };

  constructor(
    private readonly context: Context,
    private readonly scope: Scope,
    repo: string,
    fetch: Fetch,
    private readonly onChange: () => void,
  ) {
    this.tracker = new RepoTracker({
      repo,
      apiUrl: context.config.apiUrl,
      now: context.now,
      fetch: (url, init) => (this.isDropped ? Promise.reject(dropped(repo)) : fetch(url, init)),
      onChange: () => this.#moveTo(randomUUID()),
    });
  }

  get bytes(): number {
    return this.#measured.bytes;
  }

  async readHistory(milestone: number): Promise<void> {
    const { tracker } = this;
    await tracker.readHistory(milestone);
    // The tracker notes a fault and stops. Throwing it gives the next try a back-off.
    const stalled = tracker.state?.stalled;
    if (stalled) throw new BurnlineError("history_unread", stalled.reason, { status: 502, temporary: true });
  }

  /** Measuring writes the whole state out, which is not worth doing for each poll's few events. */
  measure(mayHaveGrownMuch: boolean): void {
    const { edition, at } = this.#measured;
    if (edition === this.edition || !(mayHaveGrownMuch || Date.now() - at > MEASURE_GAP_MS)) return;
    this.#measured = {
      edition: this.edition,
      at: Date.now(),
      bytes: JSON.stringify(this.tracker.state).length * BYTES_PER_CHARACTER,
    };
  }

  /** Takes over another replica's state, unless ours is newer. */
  async pull(): Promise<void> {
    const stampBefore = this.#stamp;
    const stored = this.steps > 0 ? null : await this.context.store?.read(this.#key, this.#stamp);
    if (!stored) return;
    const state: unknown = await unpack(stored.bytes)
      .then((bytes) => JSON.parse(String(bytes)))
      .catch(() => null);
    const { stamp, edition, askedAt, checkedAt } = stored.head;
    const isNewer = Number(checkedAt) >= this.checkedAt && this.#stamp === stampBefore;
    if (!isNewer || this.steps > 0 || !this.tracker.adopt(state)) return;
    this.#stamp = String(stamp);
    this.#saved = { state: this.tracker.state, edition: String(edition) };
    this.askedAt = Number(askedAt);
    this.checkedAt = Number(checkedAt);
    if (edition !== this.edition) this.#moveTo(String(edition));
  }

  /** Saves go one after another, so an older state cannot overtake a newer. */
  save(): Promise<void> {
    this.#saving = this.#saving.then(() => this.#write()).catch(this.context.logFailure);
    return this.#saving;
  }

  async #write(): Promise<void> {
    const { store } = this.context;
    const { edition, askedAt, checkedAt } = this;
    const { state } = this.tracker;
    if (!store?.isUp || !checkedAt || state === this.#saved.state) return;
    const isNews = edition !== this.#saved.edition;
    this.#saved = { state, edition };
    const bytes = await pack(JSON.stringify(state), { level: 1 });
    if (this.isDropped) return;
    const stamp = randomUUID();
    await store.write(this.#key, { head: { stamp, edition, askedAt, checkedAt }, bytes });
    this.#stamp = stamp;
    if (isNews) store.tell({ kind: "saved", scope: this.scope.key });
  }

  get #key(): string {
    return `${this.scope.key}state`;
  }

  #moveTo(edition: string): void {
    this.edition = edition;
    if (!this.isDropped) this.onChange();
  }
}

export function dropped(repo: string): BurnlineError {
  const message = `GitHub withdrew access to ${repo} while it was being read. Check the token, and try again.`;
  return new BurnlineError("access_withdrawn", message, { status: 502 });
}
