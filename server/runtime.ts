import type { IncomingMessage } from "node:http";
import type { PublicConfig } from "../shared/view/public-config.js";
import type { Logger } from "./log.js";

/** What the server is handed beside its config. */
export interface Runtime {
  readonly logger?: Logger;
  readonly authorize?: (request: IncomingMessage, repo: string | null) => boolean | Promise<boolean>;
  /** The clock that reports are dated by; a replay freezes it. Cache ages always use real time. */
  readonly now?: () => number;
  readonly page?: Pick<PublicConfig, "notice" | "now">;
  /** Answer only loopback `Host` names and `allowedHosts`. */
  readonly loopbackOnly?: boolean;
  readonly proxy?: { readonly httpProxy?: string; readonly httpsProxy?: string; readonly noProxy?: string };
}
