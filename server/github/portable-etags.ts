import { createHash } from "node:crypto";
import { LRUCache } from "lru-cache";
import type { GitHubReply } from "./transport.js";

/**
 * GitHub ties an ETag to the token, and each replica has its own token for an App. Replicas that shared GitHub's ETags
 * would each be charged whenever another had polled last. So callers get a hash of the body as the ETag, which holds on
 * every replica, and each replica remembers which ETag of its own stands for it.
 */
export class PortableEtags {
  readonly #byUrl = new LRUCache<string, { portable: string; own: string }>({
    maxSize: 2 ** 23,
    sizeCalculation: (_, url) => 200 + url.length,
  });

  /** `get` is given the ETag to send to GitHub, if any. */
  async get(
    url: string,
    etag: string | null | undefined,
    get: (etag: string | null) => Promise<GitHubReply>,
  ): Promise<GitHubReply> {
    const known = this.#byUrl.get(url);
    const reply = await get(known && known.portable === etag ? known.own : null);
    const own = reply.headers.get("etag");
    if (reply.status !== 200 || !own) return reply;
    const portable = `"${createHash("sha1").update(reply.body).digest("base64url")}"`;
    this.#byUrl.set(url, { portable, own });
    return {
      ...reply,
      headers: { get: (name) => (name.toLowerCase() === "etag" ? portable : reply.headers.get(name)) },
    };
  }
}
