import { PostgresDialect } from "kysely";
import pg from "pg";
import type { Driver } from "./driver.js";

const CONNECT_TIMEOUT_MS = 3000;
const QUERY_TIMEOUT_MS = 5000;
/** Any number, as long as every release uses the same. */
const MIGRATION_LOCK = 7_402_118_001;
/** A replica that freezes in a transaction must not keep its locks. A pooler such as PgBouncer allows `set local`. */
const BEGIN_WRITE = "begin isolation level read committed; set local idle_in_transaction_session_timeout = 10000";

export function postgresDriver(url: string): Driver {
  const pool = new pg.Pool({
    connectionString: url,
    max: 4,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    query_timeout: QUERY_TIMEOUT_MS,
    keepAlive: true,
    allowExitOnIdle: true,
    fallback_application_name: "burnline",
  });
  // Without listeners, a lost connection would end the process. The next query reports it.
  pool.on("error", () => {}).on("connect", (client) => client.on("error", () => {}));
  return {
    engine: "postgres",
    dialect: new PostgresDialect({ pool }),
    begin: {
      read: "begin isolation level repeatable read read only",
      write: BEGIN_WRITE,
      migrate: `${BEGIN_WRITE}; select pg_advisory_xact_lock(${MIGRATION_LOCK})`,
    },
    findSchema:
      "select 1 from pg_tables where tablename = 'burnline_schema' and schemaname = any(current_schemas(false))",
  };
}
