import type { PublicConfig } from "../shared/view/public-config.js";
import type { Authorize } from "./access/authorize.js";
import type { Logger } from "./base/log.js";
import type { Connection } from "./database/connection.js";
import type { ProxyOptions } from "./github/transport.js";

/** What the server is given beside its config. */
export interface Runtime {
  readonly logger?: Logger;
  readonly authorize?: Authorize;
  /** The time, in epoch milliseconds. Default: the system's. */
  readonly wallClock?: () => number;
  /** The time that Snapshots and Reports are dated by, if it is not `wallClock`'s. A replay freezes it. */
  readonly now?: () => number;
  /** What the demo or a replay adds to the page's config. */
  readonly page?: Pick<PublicConfig, "notice" | "now">;
  /** The record that the demo's project begins with. */
  readonly earlierRecord?: () => Promise<unknown>;
  /** Answer only loopback `Host` names and `allowedHosts`. */
  readonly loopbackOnly?: boolean;
  /** The `database`, if the caller has opened it already. The server closes it. */
  readonly connection?: Connection;
  /** The default database could not be opened, so the server runs without one. Its gauge then says that it is down. */
  readonly databaseFailed?: boolean;
  readonly proxy?: ProxyOptions;
}
