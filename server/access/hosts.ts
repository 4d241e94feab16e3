import { BurnlineError } from "../../shared/errors.js";
import type { Config } from "../config/config.js";
import type { Guard } from "./viewer.js";

const LOOPBACK_NAME = /^(?:(?:[\w-]+\.)*localhost|127(?:\.\d{1,3}){3}|\[::1\])$/;

/**
 * Checks the `Host` header. Without that, any web page could point a name of its own at this machine
 * and read a server that trusts its network (DNS rebinding).
 */
export function hostGuard({ allowedHosts, publicUrl }: Pick<Config, "allowedHosts" | "publicUrl">): Guard {
  const allowed = new Set([...allowedHosts, ...(publicUrl ? [new URL(publicUrl).hostname] : [])]);
  let lastAllowed: string | null = null;
  return ({ headers: { host = "" } }, viewer) => {
    if (host === lastAllowed) return viewer;
    const name = host.toLowerCase().replace(/\.?(:\d*)?$/, "");
    if (!LOOPBACK_NAME.test(name) && !allowed.has(name)) {
      const message =
        "This server does not answer under that host name. Use localhost, or add the name to allowedHosts.";
      throw new BurnlineError("host_not_allowed", message, { status: 403 });
    }
    lastAllowed = host;
    return viewer;
  };
}
