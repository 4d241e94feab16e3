import type { Timers } from "../timers.js";

/** What replicas tell each other. `scope` is a scope's key, or for `purged` any beginning of one. */
export type Notice =
  | { readonly kind: "changed"; readonly scope: string; readonly at: number }
  | { readonly kind: "saved" | "purged"; readonly scope: string }
  | { readonly kind: "wanted"; readonly scope: string; readonly job: string }
  | { readonly kind: "paused"; readonly credential: string; readonly until: number };

export interface Stored {
  readonly head: Record<string, unknown>;
  readonly bytes: Buffer;
}

/** What replicas share. No method rejects: with the store away, each replica acts as if it were alone. */
export interface SharedStore {
  readonly isUp: boolean;
  /** Null if there is nothing, or if its head's `stamp` is `unless`. */
  read(key: string, unless?: string): Promise<Stored | null>;
  write(key: string, stored: Stored): Promise<void>;
  remove(key: string): Promise<void>;
  purge(prefix: string): Promise<void>;
  /** Takes the right to fetch, and gives the function that returns it. Null while another replica has it. */
  lock(key: string): Promise<(() => void) | null>;
  /** Tells the other replicas. */
  tell(notice: Notice): void;
  close(): Promise<void>;
}

interface Turn {
  readonly key: string;
  /** Takes over what other replicas have stored, and says whether work is still needed. */
  isNeeded(): Promise<boolean>;
  work(): Promise<void>;
  /** Runs about once a second while another replica has the turn. */
  onWait?(): void;
  /** After this long the work is done out of turn. */
  readonly patienceMs?: number;
}

const LOOK_AGAIN_MS = 50;
const LOOKS_PER_SECOND = 1000 / LOOK_AGAIN_MS;

/** Has work done by one replica only, while the others wait for its result. */
export async function inTurn(store: SharedStore, timers: Timers, turn: Turn): Promise<void> {
  const giveUpAt = Date.now() + (turn.patienceMs ?? 7000);
  for (let looks = 0; await turn.isNeeded(); looks++) {
    const release = await store.lock(turn.key);
    if (release || Date.now() > giveUpAt) {
      try {
        // The replica before us may have finished between our look and our lock.
        if (await turn.isNeeded()) await turn.work();
        return;
      } finally {
        release?.();
      }
    }
    if (looks % LOOKS_PER_SECOND === 0) turn.onWait?.();
    await timers.sleep(LOOK_AGAIN_MS);
  }
}
