import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chownSync, existsSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { findTool } from "./tools.js";

const DEBIAN = "/usr/lib/postgresql";
const inDebian = existsSync(DEBIAN) ? readdirSync(DEBIAN).map((version) => `${DEBIAN}/${version}/bin/initdb`) : [];
const initdb = findTool(
  [...inDebian, "initdb"],
  "Install PostgreSQL with `apt-get install postgresql` or `brew install postgresql`.",
);

export const hasPostgres = initdb !== undefined;
export const PASSWORD = "pla/nted-pg-p@ss";

/** A PostgreSQL of its own on loopback, with a password. */
export async function startPostgres() {
  const tool = (name: string) => join(dirname(realpathSync(initdb)), name);
  const folder = mkdtempSync(join(tmpdir(), "burnline-postgres-"));
  // PostgreSQL refuses to run as root.
  const user = process.getuid?.() === 0 ? { uid: 65_534, gid: 65_534 } : undefined;
  if (user) chownSync(folder, user.uid, user.gid);
  const options = { ...user, cwd: folder, stdio: "ignore" } as const;
  writeFileSync(join(folder, "password"), PASSWORD, { mode: 0o644 });
  const setup = "-D data -U burnline --pwfile password -A scram-sha-256 -E UTF8 --no-locale --no-sync";
  execFileSync(tool("initdb"), setup.split(" "), options);

  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  const urlOf = (name: string) => `postgres://burnline:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}/${name}`;

  async function query(text: string, url = urlOf("postgres")) {
    const client = new pg.Client(url).on("error", () => {});
    await client.connect();
    return (await client.query(text).finally(() => client.end())).rows;
  }

  let server = null;
  async function start() {
    const settings = ["listen_addresses=127.0.0.1", `port=${port}`, "unix_socket_directories=", "fsync=off"];
    server = spawn(tool("postgres"), ["-D", "data", ...settings.flatMap((each) => ["-c", each])], options);
    while (!(await query("select 1").catch(() => null))) {
      if (server.exitCode !== null) throw new Error("PostgreSQL did not start.");
      await sleep(50);
    }
  }

  /** As in a crash: connections are cut, and the next start recovers from the log. */
  async function stop() {
    if (server.kill("SIGQUIT")) await once(server, "exit");
  }

  let count = 0;
  await start();
  return {
    start,
    stop,
    query,
    tool,
    /** The URL of a new, empty database. */
    async create() {
      const name = `test${++count}`;
      await query(`create database ${name}`);
      return urlOf(name);
    },
    async close() {
      await stop();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
