import { setTimeout as sleep } from "node:timers/promises";
import { Kysely, sql } from "kysely";
import { errorCode } from "../base/error-code.js";
import { isPostgresUrl } from "../config/database.js";
import type { Driver } from "./driver.js";
import { explainFailure, failure } from "./failure.js";
import { type Engine, MIGRATIONS, type Migration, type Queries, type Tables } from "./schema.js";

/** How often to try a SQLite file that another process has locked. Each try takes about 50 ms. */
const TRIES = { open: 100, transaction: 20 };
const BUSY_PAUSE_MS = 30;
const ROLLBACK_WAIT_MS = 100;

/** An open database at this release's schema. Its methods reject with a BurnlineError. */
export class Connection {
  readonly #db: Queries;

  private constructor(
    private readonly address: string,
    private readonly driver: Driver,
    private readonly migrations: readonly Migration[],
  ) {
    this.#db = new Kysely<Tables>({ dialect: driver.dialect });
  }

  /** Opens a SQLite file's path or a PostgreSQL URL, and migrates it. One that cannot be read is left untouched. */
  static async open(address: string, migrations = MIGRATIONS): Promise<Connection> {
    try {
      return await retryIfBusy(TRIES.open, async () => {
        const driver = isPostgresUrl(address)
          ? (await import("./postgres.js")).postgresDriver(address)
          : (await import("./sqlite.js")).sqliteDriver(address);
        const connection = new Connection(address, driver, migrations);
        await connection.#migrate().catch((error: unknown) => {
          void connection.close();
          throw error;
        });
        return connection;
      });
    } catch (error) {
      throw explainFailure(address, error);
    }
  }

  get engine(): Engine {
    return this.driver.engine;
  }

  /** Runs `work` in one transaction. It is run again if the file was locked, so it must have no other effect. */
  transaction<Result>(kind: "read" | "write", work: (db: Queries) => Promise<Result>): Promise<Result> {
    const checked = async (db: Queries): Promise<Result> => {
      // A replica of a newer release may have migrated it since we opened it.
      await this.#version(db);
      return work(db);
    };
    return retryIfBusy(TRIES.transaction, () => this.#run(kind, checked)).catch((error: unknown) => {
      throw explainFailure(this.address, error);
    });
  }

  async close(): Promise<void> {
    await this.#db.destroy().catch(() => {});
  }

  async #migrate(): Promise<void> {
    const { driver, migrations } = this;
    const find = async (db: Queries): Promise<number> =>
      (await sql.raw(driver.findSchema).execute(db)).rows.length > 0 ? this.#version(db) : 0;
    const found = await this.#run("read", find);
    driver.configure?.();
    if (found === migrations.length) return;
    await this.#run("migrate", async (db) => {
      // Another replica may have migrated it while we waited for the lock.
      const version = await find(db);
      if (version === 0) {
        await db.schema
          .createTable("burnline_schema")
          .addColumn("version", "integer", (column) => column.primaryKey())
          .execute();
        await db.insertInto("burnline_schema").values({ version }).execute();
      }
      for (const migrate of migrations.slice(version)) await migrate(db, driver.engine);
      await db.updateTable("burnline_schema").set({ version: migrations.length }).execute();
    });
  }

  async #version(db: Queries): Promise<number> {
    const row = await db.selectFrom("burnline_schema").select("version").executeTakeFirst();
    if (!row) throw failure("DAMAGED_ROW");
    if (row.version > this.migrations.length) throw failure("NEWER_SCHEMA");
    return row.version;
  }

  /** Kysely's own transactions cannot begin as SQLite needs, and let a failed rollback hide the first error. */
  #run<Result>(kind: keyof Driver["begin"], work: (db: Queries) => Promise<Result>): Promise<Result> {
    return this.#db.connection().execute(async (db) => {
      try {
        await sql.raw(this.driver.begin[kind]).execute(db);
        const result = await work(db);
        await sql`commit`.execute(db);
        return result;
      } catch (error) {
        // After a timeout the rollback would wait as long again. It is sent all the same, before any later query.
        await Promise.race([sql`rollback`.execute(db).catch(() => {}), sleep(ROLLBACK_WAIT_MS, null, { ref: false })]);
        throw error;
      }
    });
  }
}

async function retryIfBusy<Result>(tries: number, work: () => Promise<Result>): Promise<Result> {
  for (let left = tries - 1; ; left--) {
    try {
      return await work();
    } catch (error) {
      if (left === 0 || !errorCode(error).startsWith("SQLITE_BUSY")) throw error;
      await sleep(BUSY_PAUSE_MS);
    }
  }
}
