import type { Message, MessageOf } from "./message.js";

/** A value in the shared cache: a small JSON header, and bytes. */
export interface SharedEntry {
  readonly header: Record<string, unknown>;
  readonly bytes: Buffer;
}

export interface Locks {
  /** Returns the function that releases the lock, or null while another replica holds it. */
  tryLock(key: string): Promise<(() => void) | null>;
}

/** What replicas share: a cache, locks and messages. No method rejects: in an outage each replica acts alone. */
export interface Cluster extends Locks {
  readonly isUp: boolean;
  get(key: string): Promise<SharedEntry | null>;
  /** The header alone, without downloading the bytes. Null if there is none, or if it is over 256 bytes long. */
  getHeader(key: string): Promise<SharedEntry["header"] | null>;
  /** Says whether the entry was written. */
  set(key: string, entry: SharedEntry): Promise<boolean>;
  delete(key: string): Promise<void>;
  /** A small text that outlives the cache's entries. Null if there is none, and undefined in an outage. */
  getRecord(key: string): Promise<string | null | undefined>;
  /** Writes it only if it is still `expected`, and says whether it was. Undefined in an outage. */
  replaceRecord(key: string, expected: string | null, text: string): Promise<boolean | undefined>;
  /** Says whether it is done. If not, it is repeated before anything is read. */
  purge(keyPrefix: string): Promise<boolean>;
  /** Sends a message to the other replicas. */
  publish(message: Message): Promise<void>;
  onMessage<Kind extends Message["kind"]>(kind: Kind, listener: (message: MessageOf<Kind>) => void): void;
  close(): Promise<void>;
}
