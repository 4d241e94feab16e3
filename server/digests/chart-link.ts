import { linkUrl } from "../links/link.js";
import type { LinkStore } from "../links/store.js";

/**
 * The public address of a plan's chart, if it can have one. All digests of a plan share one link. It is to that plan and
 * not to `current`, so that an old message never shows another sprint.
 */
export async function chartUrl(
  links: LinkStore | null,
  publicUrl: string | null,
  name: string,
  plan: string,
  now: number,
): Promise<string | undefined> {
  if (!links || !publicUrl) return undefined;
  const link = await links.create({
    name: name.toLowerCase(),
    selector: plan,
    query: "",
    repos: null,
    madeBy: "digest",
  });
  // Chats keep an image by its address. A new one each time gives today's message today's chart, and leaves the old ones.
  return `${linkUrl(publicUrl, link, "chart.png")}?at=${Math.floor(now / 1000)}`;
}
