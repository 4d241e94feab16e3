import { BurnlineError } from "../../shared/errors.js";
import { slashRedirect } from "../http/address.js";
import type { ClientFiles } from "../http/client-files.js";
import type { ReplyKind } from "../http/headers.js";
import type { Reply } from "../http/reply.js";
import type { RouteHandler } from "../router/route.js";

export const clientFile = (files: ClientFiles, name: string, kind: ReplyKind): RouteHandler => ({
  handle(_url, _viewer, request) {
    const location = slashRedirect(request);
    if (location) return { status: 302, headers: { Location: location }, body: Buffer.alloc(0) };
    return fileReply(files, name, kind);
  },
});

export const asset = (files: ClientFiles): RouteHandler => ({
  // A host app may have assets of its own under the same path.
  claims: ({ path }) => files.has(path),
  handle: ({ path }) => fileReply(files, path, "asset"),
});

async function fileReply(files: ClientFiles, name: string, kind: ReplyKind): Promise<Reply> {
  const body = await files.get(name);
  if (body) return { kind, body };
  throw new BurnlineError("not_built", "The page has not been built. Run `npm run build`.", { status: 500 });
}
