import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { BurnlineError } from "../../shared/errors.js";
import type { Clock } from "../base/clock.js";
import type { Config } from "../config/config.js";
import { databaseAddress } from "../config/database.js";
import type { Connection } from "../database/connection.js";
import { connect, Database } from "../database/database.js";
import { explainFailure } from "../database/failure.js";
import { printToStderr } from "./terminal.js";

const DEFAULT_FILE = ".burnline/history.db";

/** The database that was asked for, or else the default: for serving always, for other commands if it exists. */
export function findDatabase({ database, redisUrl }: Config, { isServing = false } = {}): string | null {
  if (database !== null) return databaseAddress(database);
  // Replicas must share one database, and a file of each one's own would not be that.
  return !redisUrl && (isServing || existsSync(DEFAULT_FILE)) ? resolve(DEFAULT_FILE) : null;
}

/**
 * Opens a command's database. One that was asked for must open. The default only warns, so that a read-only deployment
 * still starts. If its fault may pass, a server gets the address without a connection, and tries again.
 */
export async function openDatabase(
  config: Config,
  { isServing = false } = {},
): Promise<{ address: string; connection?: Connection } | null> {
  const address = findDatabase(config, { isServing });
  if (!address) {
    if (isServing && config.database === null && existsSync(DEFAULT_FILE)) {
      printToStderr(
        `burnline: With Redis, ${DEFAULT_FILE} is not used. To keep its history, set BURNLINE_DATABASE to it.`,
      );
    }
    return null;
  }
  if (config.database !== null) return { address, connection: await connect(address) };
  try {
    if (isServing) makeIgnoredFolder(dirname(address));
    return { address, connection: await connect(address) };
  } catch (cause) {
    const { message, temporary }: BurnlineError = explainFailure(address, cause);
    if (isServing && temporary) return { address };
    printToStderr(
      `burnline: ${message} No stored history is read, and new history is kept in memory only. Set BURNLINE_DATABASE to another path, or to none.`,
    );
    return null;
  }
}

/** The database of a command that runs once, if there is one. Its failures go to standard error. */
export async function openCommandDatabase(config: Config, clock: Clock): Promise<Database | null> {
  const opened = await openDatabase(config);
  const warn = (_details: object, message: string): void => printToStderr(`burnline: ${message}`);
  return opened && new Database(opened.address, clock, { info() {}, warn, error: warn }, opened.connection);
}

function makeIgnoredFolder(folder: string): void {
  if (!existsSync(folder)) mkdirSync(folder, { mode: 0o700, recursive: true });
  if (!existsSync(join(folder, ".gitignore"))) writeFileSync(join(folder, ".gitignore"), "*\n");
}
