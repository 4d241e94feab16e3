import { databaseAddress } from "./database.js";
import { digestFaults } from "./digests.js";
import { ConfigError } from "./faults.js";
import type { Config } from "./layers.js";

const NO_DATABASE =
  "shareLinks needs a database to keep the links in. Set database to a SQLite file's path or a postgres:// URL.";

/**
 * Throws unless digests and share links can work. It is apart from reading the config, so that a command which uses
 * neither, such as `report`, runs without the webhook's address and on any repo.
 */
export function checkOutbound(config: Config): void {
  const allowlist = [...config.repos, ...config.projects].map(({ name }) => name);
  const lacksDatabase = config.shareLinks && !databaseAddress(config.database);
  const faults = [...digestFaults(config, allowlist), ...(lacksDatabase ? [NO_DATABASE] : [])];
  if (faults.length > 0) throw new ConfigError(faults);
}
