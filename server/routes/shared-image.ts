import { BurnlineError } from "../../shared/errors.js";
import { readImageOptions } from "../../shared/export/image-options.js";
import type { Reply } from "../http/reply.js";
import type { Link, LinkFile } from "../links/link.js";
import { type LinkStore, unavailable } from "../links/store.js";
import { SVG_TYPE } from "../render/formats.js";
import { loadingHeaders } from "../render/loading-headers.js";
import { loadingSvg } from "../render/loading-image.js";
import type { RouteHandler } from "../router/route.js";
import { type PlanDependencies, planFileFor } from "./plan-files.js";

export interface LinkDependencies extends PlanDependencies {
  readonly links: LinkStore;
}

/** GitHub's image proxy gives up after four seconds, its own network time included. These count from the request. */
const ANSWER_MS = 3200;
/** After this, the image is drawn from what has been read. */
const READ_MS = 2200;

/** One of a share link's images. It never reads the URL's query, so a holder can neither see more nor make more work. */
export const sharedImage = (deps: LinkDependencies, file: LinkFile): RouteHandler => ({
  async handle({ params: { token = "" } }) {
    const { links, allowlist, clock } = deps;
    const startedAt = clock.now();
    const isInTime = (work: Promise<unknown>): Promise<boolean> =>
      clock.within(Math.min(startedAt + ANSWER_MS - clock.now(), ANSWER_MS), work);

    const finding = links.find(token);
    if (!(await isInTime(finding))) throw unavailable();
    const link = await finding;
    const repo = link && allowlist.find(link.name);
    if (!link || !repo) throw noSuchLink();

    const options = { caller: `link ${link.id}`, deadline: startedAt + READ_MS };
    try {
      const drawing = planFileFor(deps, { repo, plan: link.selector, file, search: link.query }, link.repos, options);
      if (!(await isInTime(drawing))) return loading(link, file, clock.now());
      const { rendered, outcome } = await drawing;
      const cache = { outcome, checkedAt: rendered.checkedAt };
      const headers = { ...loadingHeaders(rendered.loading), "X-Robots-Tag": "noindex" };
      return { kind: "image", body: rendered.body, headers, cache };
    } catch (error) {
      if (!(error instanceof BurnlineError)) throw error;
      if (error.code === "still_loading") return loading(link, file, clock.now());
      // Our own errors name the repo and its other plans, which are not for a link's holder.
      const message = "This image cannot be drawn now. Whoever shared it can see why, on its plan's page.";
      throw new BurnlineError("image_unavailable", message, { status: error.temporary ? 503 : 404 });
    }
  },
});

/** Anything else under `/shared/`. */
export const unknownSharedFile: RouteHandler = {
  handle() {
    throw noSuchLink();
  },
};

/** The work goes on, so the next request finds the image ready. */
function loading({ query }: Link, file: LinkFile, now: number): Reply {
  // A chat keeps the first PNG that it gets for good.
  if (file === "chart.png") {
    const message = "This image is still loading. Try again in a few seconds.";
    throw new BurnlineError("still_loading", message, { status: 503, temporary: true, retryAt: now + 2000 });
  }
  const svg = loadingSvg(file === "chart.svg" ? readImageOptions(new URLSearchParams(query)) : undefined);
  const headers = { ...loadingHeaders("placeholder"), "Content-Type": SVG_TYPE };
  return { kind: "image", headers, body: Buffer.from(svg) };
}

export function noSuchLink(): BurnlineError {
  const message = "There is no such share link. It may have been revoked, or its address cut short.";
  return new BurnlineError("link_not_found", message, { status: 404 });
}
