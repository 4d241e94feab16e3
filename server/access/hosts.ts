import { BurnlineError } from "../../shared/errors.js";
import type { Config } from "../config/config.js";

const LOOPBACK = /^(?:(?:[\w-]+\.)*localhost|127(?:\.\d{1,3}){3}|\[::1\])$/;

/**
 * Gives a check of the `Host` header. Without one, any web page could point a name of its own at this machine
 * and read a server that trusts its network (DNS rebinding).
 */
export function hostCheck({ allowedHosts, publicUrl }: Config): (host: string | undefined) => void {
  const allowed = new Set([...allowedHosts, ...(publicUrl ? [new URL(publicUrl).hostname] : [])]);
  let lastAllowed: string | null = null;
  return (host = "") => {
    if (host === lastAllowed) return;
    const name = host.toLowerCase().replace(/\.?(:\d*)?$/, "");
    if (!LOOPBACK.test(name) && !allowed.has(name)) {
      const message =
        "This server does not answer under that host name. Use localhost, or add the name to allowedHosts.";
      throw new BurnlineError("host_not_allowed", message, { status: 403 });
    }
    lastAllowed = host;
  };
}
