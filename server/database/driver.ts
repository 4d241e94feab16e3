import type { Dialect } from "kysely";
import type { Engine } from "./schema.js";

/** All that differs between SQLite and PostgreSQL. */
export interface Driver {
  readonly engine: Engine;
  readonly dialect: Dialect;
  /** The SQL that begins each kind of transaction. A read sees one moment, and only one migration runs at a time. */
  readonly begin: Readonly<Record<"read" | "write" | "migrate", string>>;
  /** A query that gives a row if the table `burnline_schema` exists. */
  readonly findSchema: string;
  /** Changes the database's own settings. It is called only once the database is known to be ours to write. */
  configure?(): void;
}
