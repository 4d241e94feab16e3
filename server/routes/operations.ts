import type { Metrics } from "../base/metrics.js";
import { jsonReply } from "../http/reply.js";
import type { RouteHandler } from "../router/route.js";

export const health: RouteHandler = { handle: () => jsonReply({ status: "ok" }) };

export const prometheus = (metrics: Metrics): RouteHandler => ({
  handle: async () => ({ headers: { "Content-Type": metrics.contentType }, body: Buffer.from(await metrics.text()) }),
});
