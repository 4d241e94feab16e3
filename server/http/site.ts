import { gunzipSync } from "node:zlib";
import { LRUCache } from "lru-cache";
import { type Body, ownMemory } from "../cache/body.js";
import { bytesFor } from "../cache/shelves.js";
import type { Context } from "../context.js";
import { type HeaderSets, type Headers, headerSets } from "./headers.js";
import { Outbox } from "./outbox.js";

/** A cached reply, and when GitHub last confirmed it. */
export interface Data {
  readonly body: Body;
  readonly checkedAt: number;
}

/** The headers of a reply's last hit, and what of that request they depended on. */
interface Hit {
  readonly headers: Headers;
  readonly variant: string;
  readonly encodings: string | undefined;
  readonly origin: string | undefined;
  readonly isUnpacked: boolean;
}

/** What all replies of one server share. */
export class Site {
  readonly headers: HeaderSets;
  readonly origins: ReadonlySet<string | undefined>;
  /** Bodies are kept packed. These are for the few callers that want them plain. */
  readonly unpacked: LRUCache<Body, Buffer>;
  readonly outbox = new Outbox();
  readonly hits = new WeakMap<Data, Hit>();

  constructor(readonly context: Context) {
    const { config, events } = context;
    this.headers = headerSets(config);
    this.origins = new Set(config.allowedOrigins);
    this.unpacked = new LRUCache({
      maxSize: bytesFor("unpacked", config.cacheMegabytes),
      sizeCalculation: (plain, body) => plain.length + body.bytes.length,
      memoMethod: (body) => ownMemory(gunzipSync(body.bytes)),
    });
    events.on("purged", () => this.unpacked.clear());
  }
}
