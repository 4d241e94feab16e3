import { BurnlineError } from "../../shared/errors.js";
import { MAX_FIRST } from "../../shared/overview/types.js";
import type { Overview } from "../overview/overview.js";
import type { RouteHandler } from "../router/route.js";

/** The open plans that the viewer may see, with what is known of their figures. It never waits for GitHub. */
export const overviewJson = (overview: Overview): RouteHandler => ({
  async handle({ search }, viewer) {
    const first = new URLSearchParams(search).get("first")?.split(",") ?? [];
    if (first.length > MAX_FIRST) {
      const message = `first names ${first.length} repositories. Name at most ${MAX_FIRST}, with commas between them.`;
      throw new BurnlineError("bad_setting", message, { status: 400 });
    }
    return { body: await overview.bodyFor(viewer, first) };
  },
});
