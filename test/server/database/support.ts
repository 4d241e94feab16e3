import { join } from "node:path";
import { sql } from "kysely";
import { afterAll, describe, onTestFinished } from "vitest";
import { Connection } from "../../../server/database/connection.js";
import { hasPostgres, startPostgres } from "../../support/postgres.js";
import { scratchFolder } from "../config/support.js";
import { eventually, gauge } from "../support.js";

const TABLES = ["histories", "plans", "issues", "events", "access"].map((name) => `burnline_${name}`);

const { folder } = scratchFolder();
let files = 0;
export const newFile = () => join(folder, `history-${++files}.db`);

let started: ReturnType<typeof startPostgres> | undefined;
/** The test file's one PostgreSQL, started on first use. */
export function postgres() {
  started ??= startPostgres();
  return started;
}
afterAll(async () => (await started)?.close());

/** Runs one suite on both engines. `create` gives the address of a new, empty database. */
export function onBothEngines(suite: (create: () => Promise<string>) => void) {
  describe("SQLite", () => suite(async () => newFile()));
  describe.skipIf(!hasPostgres)("PostgreSQL", () => suite(async () => (await postgres()).create()));
}

/** Opens a database for one test, with a way to run SQL on it. */
export async function open(address: string) {
  const connection = await Connection.open(address);
  onTestFinished(() => connection.close());
  const query = (text: string, kind = /^select/.test(text) ? "read" : "write") =>
    connection.transaction(kind, async (db) => (await sql.raw(text).execute(db)).rows);
  return {
    connection,
    query,
    /** All that is stored, as text. */
    dump: async () => JSON.stringify(await Promise.all(TABLES.map((table) => query(`select * from ${table}`)))),
    items: async (kind: string) =>
      (await query(`select data from burnline_${kind}`)).map(({ data }) => JSON.parse(data)),
  };
}

export const untilDatabaseIs = (state: 0 | 1, server) =>
  eventually(async () => {
    if (gauge(await server.get("/metrics"), "database_up") !== state) throw new Error(server.logs.join("\n"));
  });

/** Each day's remaining work. */
export const daysOf = (reply) => reply.json.days.map(({ remaining }) => remaining);

/** The calls that read history, as opposed to a poll's. */
export const historyCalls = (github) =>
  github.requests.filter(({ url }) => /events.*&page=|\d\/events|graphql/.test(url)).map(({ url }) => url);
