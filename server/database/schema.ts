// What is stored is a released format. Never edit a migration: add one, and a stored example to test/compat/stored.
import { type Generated, type Kysely, sql } from "kysely";

/** Epoch milliseconds. PostgreSQL's driver gives a bigint as text. */
type Time = number | string;

/** One repo's history, and how far it has been read. It is found by GitHub's id, so a rename keeps it. */
interface HistoriesTable {
  id: Generated<number>;
  /** The host of GitHub's API. */
  host: string;
  /** What `github_id` is the id of, such as `repo`. It also decides the fields of the JSON columns. */
  kind: string;
  github_id: string;
  /** The name that it was last read under, in lower case. */
  name: string;
  /** Random, and new with each write, so that a writer can tell whether another came before it. */
  revision: string;
  /** The revision that last changed a plan, an issue or an event. */
  rows_revision: string;
  /** Changes whenever a Snapshot's content may have. */
  version: string;
  checked_at: Time;
  /** When `burnline forget` last emptied it, or 0. The row stays, so that a running server drops its copy too. */
  erased_at: Time;
  /** JSON: the repo's own facts, ETags, and how far reading has come. Null while nothing is stored. */
  position: string | null;
}

/** A plan, an issue or an event. */
interface ItemsTable {
  history_id: number;
  id: string;
  /** JSON. A reader keeps the fields that it does not know, and gives missing ones their defaults. */
  data: string;
}

/** When GitHub last let one credential read a history under one name. Nothing is served to it without such a row. */
interface AccessTable {
  /** A scope's key: a hash of the credential, and the name. */
  scope: string;
  name: string;
  history_id: number;
  asked_at: Time;
  checked_at: Time;
  /** When GitHub last said that access is gone, or 0. The row counts only while `asked_at` is later. */
  hidden_at: Time;
}

/** What the overview knows of a repo, a project or an owner's list. It is a cache: any row can be read again from GitHub. */
interface OverviewTable {
  /** A scope's key, and which part this is. */
  key: string;
  host: string;
  /** The key of the scope of the owner or project that it was listed under. */
  list: string;
  /** The scope's name, in lower case. */
  name: string;
  /** JSON. One of another format is passed over. */
  data: string;
}

/** A share link. */
export interface LinksTable {
  /** Names the link where its token must not appear, as in the URL that revokes it. */
  id: string;
  token: string;
  /** The host of GitHub's API. */
  host: string;
  /** The repo or project, in lower case. */
  name: string;
  /** A plan's id, or `current`. */
  selector: string;
  /** The image and view keys, as a query string. */
  query: string;
  /** JSON: in a project, the repos whose items it shows, or null for all. Null for a repo. */
  repos: string;
  /** `viewer` or `digest`. */
  made_by: string;
  created_at: Time;
}

/** What a digest has sent. */
export interface DigestsTable {
  /** A hash of the webhook's address and the plan. */
  id: string;
  /** The repo or project, in lower case. */
  name: string;
  /** JSON: when it was last due, and what it covered. */
  data: string;
}

export interface Tables {
  burnline_schema: { version: number };
  burnline_histories: HistoriesTable;
  burnline_plans: ItemsTable;
  burnline_issues: ItemsTable;
  burnline_events: ItemsTable;
  burnline_access: AccessTable;
  burnline_links: LinksTable;
  burnline_digests: DigestsTable;
  /** For replicas that have no Redis. */
  burnline_locks: { name: string; holder: string; expires_at: Time };
  burnline_overview: OverviewTable;
  burnline_secrets: { name: string; value: string };
  /** Sessions that have ended, and sign-in attempts that were used, until their cookies would expire anyway. */
  burnline_revocations: { id: string; revoked_at: Time; expires_at: Time };
}

export type Queries = Kysely<Tables>;
export type Engine = "sqlite" | "postgres";
export type Migration = (db: Queries, engine: Engine) => Promise<void>;

/** Begins a table whose given columns are never null. */
const tableMaker = (db: Queries) => (name: string, columns: Record<string, "text" | "integer" | "bigint">) =>
  Object.entries(columns).reduce(
    (builder, [column, type]) => builder.addColumn(column, type, (each) => each.notNull()),
    db.schema.createTable(name).$call((builder) => builder as ReturnType<typeof builder.addColumn<string>>),
  );

/** The schema's version is the number of migrations that have run. */
export const MIGRATIONS: readonly Migration[] = [
  async (db, engine) => {
    const table = tableMaker(db);
    await table("burnline_histories", {
      host: "text",
      kind: "text",
      github_id: "text",
      name: "text",
      revision: "text",
      rows_revision: "text",
      version: "text",
      checked_at: "bigint",
      erased_at: "bigint",
    })
      .addColumn("id", engine === "sqlite" ? "integer" : "serial", (column) => column.primaryKey())
      .addColumn("position", "text")
      .addUniqueConstraint("burnline_histories_identity", ["host", "kind", "github_id"])
      .execute();
    for (const name of ["burnline_plans", "burnline_issues", "burnline_events"]) {
      await table(name, { history_id: "integer", id: "text", data: "text" })
        .addPrimaryKeyConstraint(`${name}_key`, ["history_id", "id"])
        .modifyEnd(engine === "sqlite" ? sql`without rowid` : sql``)
        .execute();
    }
    await table("burnline_access", {
      scope: "text",
      name: "text",
      history_id: "integer",
      asked_at: "bigint",
      checked_at: "bigint",
      hidden_at: "bigint",
    })
      .addPrimaryKeyConstraint("burnline_access_key", ["scope"])
      .execute();
    await table("burnline_locks", { name: "text", holder: "text", expires_at: "bigint" })
      .addPrimaryKeyConstraint("burnline_locks_key", ["name"])
      .execute();
  },
  async (db) => {
    const table = tableMaker(db);
    await table("burnline_overview", { key: "text", host: "text", list: "text", name: "text", data: "text" })
      .addPrimaryKeyConstraint("burnline_overview_key", ["key"])
      .execute();
    await table("burnline_links", {
      id: "text",
      token: "text",
      host: "text",
      name: "text",
      selector: "text",
      query: "text",
      repos: "text",
      made_by: "text",
      created_at: "bigint",
    })
      .addPrimaryKeyConstraint("burnline_links_key", ["host", "name", "id"])
      .addUniqueConstraint("burnline_links_token", ["token"])
      .execute();
    await table("burnline_digests", { id: "text", name: "text", data: "text" })
      .addPrimaryKeyConstraint("burnline_digests_key", ["id"])
      .execute();
    await table("burnline_secrets", { name: "text", value: "text" })
      .addPrimaryKeyConstraint("burnline_secrets_key", ["name"])
      .execute();
    await table("burnline_revocations", { id: "text", revoked_at: "bigint", expires_at: "bigint" })
      .addPrimaryKeyConstraint("burnline_revocations_key", ["id"])
      .execute();
  },
];
