import { BurnlineError } from "../../shared/errors.js";
import { slashRedirect } from "../http/address.js";
import type { HeaderSets } from "../http/headers.js";
import type { Route, Router } from "./route.js";

const ASSET = /^\/assets\/\w[\w.-]{0,199}$/;

export const pageRouter: Router = ({ files }, path) => {
  const file = (name: string, kind: keyof HeaderSets): Route => ({
    repo: null,
    async answer(exchange) {
      const location = slashRedirect(exchange.request);
      if (location) return exchange.end(302, { ...exchange.headers(), Location: location }, Buffer.alloc(0));
      const body = await files.get(name);
      if (!body)
        throw new BurnlineError("not_built", "The page has not been built. Run `npm run build`.", { status: 500 });
      exchange.send(body, exchange.headers(kind));
    },
  });
  if (path === "/" || path === "/index.html") return file("index.html", "page");
  if (path === "/element.js") return file("element.js", "script");
  // A host app may have assets of its own.
  return ASSET.test(path) && files.has(path) ? file(path, "asset") : undefined;
};
