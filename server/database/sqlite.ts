import { accessSync, closeSync, constants, existsSync, mkdirSync, openSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { type SqliteDatabase, SqliteDialect } from "kysely";
import Sqlite from "libsql";
import { LRUCache } from "lru-cache";
import type { Driver } from "./driver.js";
import { failure } from "./failure.js";

/** SQLite waits on the main thread, so longer waits for a lock are left to the caller. */
const BUSY_TIMEOUT_MS = 20;

/** Opens a SQLite file, or creates it for this user alone. It writes nothing to one that exists. */
export function sqliteDriver(address: string): Driver {
  // libsql would take some relative names for URLs.
  const path = resolve(address);
  if (!existsSync(dirname(path))) mkdirSync(dirname(path), { mode: 0o700 });
  // Closing a file drops this process's locks on it, so one that exists is left to SQLite.
  if (!existsSync(path)) closeSync(openSync(path, "a", 0o600));
  if (statSync(path).isDirectory()) throw failure("EISDIR");
  for (const each of [path, dirname(path)]) accessSync(each, constants.R_OK | constants.W_OK);
  const file = new Sqlite(path);
  try {
    file.exec(`pragma busy_timeout = ${BUSY_TIMEOUT_MS}`);
    checkFile(file);
  } catch (error) {
    file.close();
    throw error;
  }

  let isConfigured = false;
  // libsql frees a statement only when it is garbage collected, so statements are reused.
  const statements = new LRUCache<string, Sqlite.Statement>({ max: 100, memoMethod: (text) => file.prepare(text) });
  const database = {
    prepare(text: string) {
      if (!/^(begin|commit|rollback)/.test(text)) return statements.memo(text);
      // A prepared statement that met a lock stays active, and would make each later commit fail.
      return { run: () => ({ result: file.exec(text) }) };
    },
    close() {
      try {
        // This leaves the whole database in the one file, and nothing that was erased in the log beside it.
        if (isConfigured) file.exec("pragma wal_checkpoint(truncate)");
      } finally {
        statements.clear();
        file.close();
      }
    },
  };
  return {
    engine: "sqlite",
    dialect: new SqliteDialect({ database: database as unknown as SqliteDatabase }),
    begin: { read: "begin", write: "begin immediate", migrate: "begin immediate" },
    findSchema: "select 1 from sqlite_master where name = 'burnline_schema'",
    configure() {
      // With a write-ahead log, a power cut can lose the last transactions but damages nothing.
      file.exec("pragma journal_mode = wal; pragma synchronous = normal; pragma secure_delete = on");
      isConfigured = true;
    },
  };
}

function checkFile(file: Sqlite.Database): void {
  const column = (query: string): unknown[] => (file.prepare(query).raw().all() as unknown[][]).map(([value]) => value);
  const tables = column("select name from sqlite_master where type = 'table'");
  if (tables.length > 0 && !tables.includes("burnline_schema")) throw failure("FOREIGN_DATABASE");
  if (column("pragma quick_check(1)")[0] !== "ok") throw failure("SQLITE_CORRUPT");
}
