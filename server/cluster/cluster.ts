/** What replicas publish to each other. `scope` is a scope's key. Released versions send the same JSON. */
export type Message =
  /** A webhook reported a change at that time. */
  | { readonly kind: "changed"; readonly scope: string; readonly at: number }
  /** Access is gone. Here `scope` may be any prefix of a key. */
  | { readonly kind: "purged"; readonly scope: string }
  /** A new version of a repo's history is in the shared store. */
  | { readonly kind: "saved"; readonly scope: string }
  /** The sender needs a job done on a repo, and another replica holds that repo's lock. */
  | { readonly kind: "wanted"; readonly scope: string; readonly job: string }
  /** GitHub rate-limited a credential until that time. */
  | { readonly kind: "paused"; readonly credential: string; readonly until: number };

export type MessageOf<Kind extends Message["kind"]> = Extract<Message, { kind: Kind }>;

/** A value in the shared cache: a small JSON header, and bytes. */
export interface SharedEntry {
  readonly header: Record<string, unknown>;
  readonly bytes: Buffer;
}

/** What replicas share: a cache, locks and messages. No method rejects: in an outage each replica acts alone. */
export interface Cluster {
  readonly isUp: boolean;
  get(key: string): Promise<SharedEntry | null>;
  /** The header alone, without downloading the bytes. Null if there is none, or if it is over 256 bytes long. */
  getHeader(key: string): Promise<SharedEntry["header"] | null>;
  /** Says whether the entry was written. */
  set(key: string, entry: SharedEntry): Promise<boolean>;
  delete(key: string): Promise<void>;
  purge(keyPrefix: string): Promise<void>;
  /** Returns the function that releases the lock, or null while another replica holds it. */
  tryLock(key: string): Promise<(() => void) | null>;
  /** Sends a message to the other replicas. */
  publish(message: Message): void;
  onMessage<Kind extends Message["kind"]>(kind: Kind, listener: (message: MessageOf<Kind>) => void): void;
  close(): Promise<void>;
}
