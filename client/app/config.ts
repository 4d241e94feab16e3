import type { PublicConfig } from "../../shared/view/public-config.js";
import { errorFromReply, request } from "../data/request.js";

/** A Burnline server's config is ready to use. A static site's may be written by hand, or missing. */
export async function loadConfig(): Promise<PublicConfig> {
  const reply = await request("config.json");
  if (!reply.ok && reply.status !== 404) throw await errorFromReply(reply);
  const text = reply.ok ? await reply.text() : "{}";
  try {
    const config: PublicConfig = JSON.parse(text);
    if (config.serverUrl) return config;
  } catch {}
  return (await import("../static/index.js")).readSiteConfig(text);
}
