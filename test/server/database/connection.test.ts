import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { sql } from "kysely";
import Sqlite from "libsql";
import { describe, expect, it } from "vitest";
import { Connection } from "../../../server/database/connection.js";
import { explainFailure } from "../../../server/database/failure.js";
import { NO_ITEMS, readRows, writeRows } from "../../../server/database/rows.js";
import { MIGRATIONS } from "../../../server/database/schema.js";
import { hasPostgres, PASSWORD } from "../../support/postgres.js";
import { times } from "../support.js";
import { newFile, onBothEngines, open, postgres } from "./support.js";

const addTable = (db) => sql`create table later (id integer)`.execute(db);
const idOf = (_kind, { id }) => String(id);
const byId = (items) => Object.fromEntries(items.map((item) => [item.id, item]));

onBothEngines((create) => {
  it("migrates once when several replicas start together", async () => {
    const address = await create();
    const replicas = await times(4, () => Connection.open(address, [...MIGRATIONS, addTable]));
    const versions = await replicas[0].transaction("read", (db) =>
      db.selectFrom("burnline_schema").selectAll().execute(),
    );
    expect(versions).toEqual([{ version: MIGRATIONS.length + 1 }]);
    await Promise.all(replicas.map((each) => each.close()));
  });

  it("undoes the whole of a migration that fails", async () => {
    const address = await create();
    const { query } = await open(address);
    const fails = () => Promise.reject(new Error("half way"));
    await expect(Connection.open(address, [...MIGRATIONS, addTable, fails])).rejects.toThrow("half way");
    expect(await query("select version from burnline_schema")).toEqual([{ version: MIGRATIONS.length }]);
    await expect(query("select * from later")).rejects.toThrow("later");
  });

  it("refuses a newer release's database, also one that is migrated while it is open", async () => {
    const address = await create();
    const { query } = await open(address);
    await (await Connection.open(address, [...MIGRATIONS, addTable])).close();
    await expect(Connection.open(address)).rejects.toThrow("newer release");
    await expect(query("delete from burnline_issues")).rejects.toThrow("newer release");
  });

  it("adds, replaces and removes rows, with any text and fields that it does not know", async () => {
    const { connection } = await open(await create());
    const write = (before, after) => connection.transaction("write", (db) => writeRows(db, 1, { before, after }, idOf));
    const read = async () => byId((await connection.transaction("read", (db) => readRows(db, 1))).events);
    const many = Array.from({ length: 1200 }, (_, id) => ({ id: 2 ** 40 + id }));
    const odd = { id: "LE_'); --", name: "\0 \ud800 💥 '); drop table burnline_events; -- $1 ?", later: { a: [1] } };
    const first = { ...NO_ITEMS, events: [...many, odd] };
    await write(NO_ITEMS, first);
    expect(await read()).toEqual(byId(first.events));
    expect(await write(first, structuredClone(first))).toBe(false);
    const second = { ...NO_ITEMS, events: [{ ...odd, name: "replaced" }, { id: -1 }, many[7]] };
    await write(first, second);
    expect(await read()).toEqual(byId(second.events));
  });
});

describe("a SQLite file", () => {
  async function filled(change = "select 1") {
    const path = newFile();
    const { connection, query } = await open(path);
    const events = Array.from({ length: 3000 }, (_, id) => ({ id, name: "x".repeat(50) }));
    await connection.transaction("write", (db) =>
      writeRows(db, 1, { before: NO_ITEMS, after: { ...NO_ITEMS, events } }, idOf),
    );
    await query(change);
    await connection.close();
    return readFileSync(path);
  }

  function foreign() {
    const path = newFile();
    new Sqlite(path).exec("create table customers (name text)");
    return readFileSync(path);
  }

  it.each([
    ["text", async () => Buffer.from("My notes.\n".repeat(200)), "damaged"],
    ["cut off", async () => (await filled()).subarray(0, 100_000), "damaged"],
    ["overwritten in the middle", async () => (await filled()).fill(0x55, 80_000, 120_000), "damaged"],
    ["from a newer release", () => filled("update burnline_schema set version = 99"), "newer release"],
    ["another program's", async () => foreign(), "another program"],
  ])("that is %s is refused and left as it was", async (_what, make, message) => {
    const [path, bytes] = [newFile(), await make()];
    writeFileSync(path, bytes);
    await expect(Connection.open(path)).rejects.toThrow(message);
    expect(readFileSync(path).equals(bytes)).toBe(true);
  });

  it("is private to its user, with the files beside it", async () => {
    const path = newFile();
    await open(path);
    const names = readdirSync(dirname(path)).filter((name) => name.startsWith(basename(path)));
    expect(names.map((name) => statSync(join(dirname(path), name)).mode & 0o777)).toEqual([0o600, 0o600, 0o600]);
  });

  it("names the fix for a folder, and for a path that leads nowhere", async () => {
    await expect(Connection.open(dirname(newFile()))).rejects.toThrow("It is a folder");
    await expect(Connection.open(`${newFile()}/no/such.db`)).rejects.toThrow("folder does not exist");
  });
});

it.skipIf(!hasPostgres)("says why PostgreSQL refuses, without the password", async () => {
  const url = await (await postgres()).create();
  for (const [address, message] of [
    [url.replace("@127", "x@127"), "refused the login"],
    [`${url}x`, "no such database"],
    [`${url}?sslmode=verify-full`, "has no TLS"],
  ]) {
    const error = await Connection.open(address).catch((each) => each);
    expect(error.message).toContain(message);
    for (const secret of [PASSWORD, encodeURIComponent(PASSWORD)]) expect(error.stack).not.toContain(secret);
  }
});

it.each([
  ["SASL: SCRAM-SERVER-FIRST-MESSAGE: client password must be a string", "USER:PASSWORD@HOST"],
  ["The server does not support SSL connections", "sslmode"],
])("names the fix for the driver's message %j", (message, fix) => {
  expect(explainFailure("postgres://me@127.0.0.1/burnline", new Error(message)).message).toContain(fix);
});
