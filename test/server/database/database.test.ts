// The server while its database fails.
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import Sqlite from "libsql";
import { describe, expect, it, onTestFinished } from "vitest";
import { startFakeGitHub } from "../../../server/fake/github.js";
import { hasPostgres, PASSWORD } from "../../support/postgres.js";
import { TOKEN } from "../../support/server.js";
import { serve as serveCommand } from "../cli/support.js";
import { scratchFolder } from "../config/support.js";
import { eventually, REPORT, remaining, repoWith, serve, skip } from "../support.js";
import { daysOf, newFile, onBothEngines, open, postgres, untilDatabaseIs } from "./support.js";

const DAY = 86_400;
const { folder } = scratchFolder();

/** Reads a repo, has 100 issues added during a fault, and checks that the database gets them with no further request. */
async function expectCatchingUp(database: string, message: string, fail: () => Promise<() => unknown>, runtime = {}) {
  const server = await serve({ options: { database }, runtime });
  await server.report();
  const heal = await fail();
  for (let count = 0; count < 100; count++) server.github.repo().addIssue({ milestone: 1 });
  skip(61);
  expect(remaining(await server.report())).toBe(103);
  await untilDatabaseIs(0, server);
  expect(server.logs).toEqual([expect.stringContaining(message)]);
  expect(server.logs.join()).not.toContain(encodeURIComponent(PASSWORD));
  await heal();
  await untilDatabaseIs(1, server);
  expect(server.logs.at(-1)).toContain("caught up");
  expect(await (await open(database)).items("issues")).toHaveLength(103);
}

/** The way to the test's PostgreSQL for one replica, which can be cut or made to swallow all that is sent. */
async function route(url: string) {
  const target = new URL(url);
  const sockets = new Set();
  let mode = "open";
  const server = createServer((socket) => {
    if (mode === "cut") return void socket.destroy();
    const onward = connect(Number(target.port), target.hostname);
    for (const [from, to] of [
      [socket, onward],
      [onward, socket],
    ]) {
      sockets.add(from);
      from
        .on("data", (bytes) => mode === "open" && to.write(bytes))
        .on("error", () => {})
        .on("close", () => to.destroy());
    }
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  function set(next: "open" | "cut" | "silent") {
    mode = next;
    if (next !== "silent") for (const socket of sockets) socket.destroy();
  }
  onTestFinished(() => set("cut") ?? void server.close());
  return { url: url.replace(`:${target.port}/`, `:${server.address().port}/`), set };
}

describe("SQLite", () => {
  it("catches up after a full disk", async () => {
    const path = newFile();
    const { connection, query } = await open(path);
    const fill = async () => {
      await query("pragma max_page_count = 1");
      return () => query("pragma max_page_count = 1000000");
    };
    await expectCatchingUp(path, "disk is full", fill, { connection });
  });

  it("catches up after another program's lock", async () => {
    const path = newFile();
    await expectCatchingUp(path, "locked", async () => {
      const other = new Sqlite(path);
      other.exec("begin exclusive");
      return () => other.exec("rollback");
    });
  });

  it("does not write over a row that it cannot read", async () => {
    const database = newFile();
    const first = await serve({ options: { database } });
    await first.report();
    await first.handler.close();
    const { query, dump } = await open(database);
    await query(`update burnline_issues set data = '{"cut' where id = '2'`);
    const before = await dump();
    const second = await serve({ github: first.github, options: { database } });
    expect(remaining(await second.report())).toBe(3);
    await sleep(700);
    await untilDatabaseIs(0, second);
    expect([second.logs, await dump()]).toEqual([[expect.stringContaining("damaged")], before]);
  });
});

describe.skipIf(!hasPostgres)("PostgreSQL", () => {
  it("catches up after a crash", async () => {
    const { create, stop, start } = await postgres();
    await expectCatchingUp(await create(), "cannot be reached", () => stop().then(() => start));
  });

  it("catches up after it stops answering", async () => {
    const { url, set } = await route(await (await postgres()).create());
    await expectCatchingUp(url, "does not answer", async () => set("silent") ?? (() => set("open")));
  });

  it("writes nothing of a poll whose last statement meets a full disk", async () => {
    const database = await (await postgres()).create();
    const { query, items } = await open(database);
    await expectCatchingUp(database, "disk is full", async () => {
      await query("create function fail() returns trigger language plpgsql as 'begin raise disk_full; end'");
      await query("create trigger fail before update on burnline_access execute function fail()");
      return async () => {
        expect(await items("issues")).toHaveLength(3);
        await query("drop trigger fail on burnline_access");
      };
    });
  });

  /** Replica `a` sees issue 3 deleted and the due date moved, which GitHub keeps no record of. */
  async function withPastOnlyIn(a) {
    a.github.repo().retitle(3, "To be erased");
    skip(DAY);
    a.github.repo().deleteIssue(3);
    a.github.repo().editMilestone(1, { due_on: "2031-02-10T08:00:00Z" });
    await a.report();
  }

  it("does not let a replica that was cut off erase what another saw meanwhile", async () => {
    const database = await (await postgres()).create();
    const { url, set } = await route(database);
    const a = await serve({ options: { database } });
    const b = await serve({ github: a.github, options: { database: url } });
    await a.report();
    await b.report();
    set("cut");
    a.github.repo().retitle(3, "To be erased");
    skip(61);
    await b.report();
    await withPastOnlyIn(a);
    a.github.repo().close(1);
    skip(61);
    const truth = await a.report();
    await untilDatabaseIs(0, b);
    set("open");
    await untilDatabaseIs(1, b);
    expect(await (await open(database)).dump()).not.toContain("To be erased");
    a.github.fail({ kind: "html" });
    const c = await serve({ github: a.github, options: { database } });
    for (const replica of [b, c]) {
      const reply = await replica.get(REPORT);
      expect([daysOf(reply).slice(-2), reply.json.milestone]).toEqual([[3, 1], truth.json.milestone]);
    }
  });

  it("gives the past back to a server that started without it", async () => {
    const database = await (await postgres()).create();
    const { url, set } = await route(database);
    const a = await serve({ options: { database } });
    await a.report();
    await withPastOnlyIn(a);
    await a.handler.close();
    set("cut");
    skip(DAY);
    a.github.repo().close(1);
    const b = await serve({ github: a.github, options: { database: url } });
    expect(daysOf(await b.report()).slice(-3)).toEqual([2, 2, 1]);
    set("open");
    await untilDatabaseIs(1, b);
    expect(daysOf(await b.report()).slice(-3)).toEqual([3, 2, 1]);
    expect((await (await open(database)).items("plans"))[0].former).toEqual([expect.objectContaining({ due: null })]);
  });

  it("remembers that access went while it was away", async () => {
    const { url, set } = await route(await (await postgres()).create());
    const a = await serve({ options: { database: url } });
    await a.report();
    set("cut");
    a.github.fail({ kind: "sso" });
    skip(61);
    await eventually(async () => expect((await a.get(REPORT)).status).toBe(403));
    await untilDatabaseIs(0, a);
    set("open");
    await untilDatabaseIs(1, a);
    a.github.heal();
    a.github.fail({ kind: "html" });
    expect((await (await serve({ github: a.github, options: { database: url } })).get(REPORT)).status).toBe(502);
  });
});

onBothEngines((create) => {
  it("is whole after kill -9 at random points", async () => {
    const database = await create();
    const github = await startFakeGitHub([repoWith(350)]);
    onTestFinished(github.close);
    const env = { GITHUB_API_URL: github.url, GITHUB_TOKEN: TOKEN, BURNLINE_DATABASE: database };
    const randoms = fc.sample(fc.noBias(fc.nat(999)), { seed: 20_260_302, numRuns: 8 });
    const random = () => randoms.pop() / 1000;
    const { items, query } = await open(database);
    for (let round = 0; round < 4; round++) {
      for (let count = 1; count <= 30; count++) github.repo().close(round * 30 + count);
      await query("update burnline_access set checked_at = checked_at - 100000");
      await query("delete from burnline_locks");
      const server = await serveCommand(["acme/app"], { cwd: folder, env });
      github.clearLog();
      server.json(REPORT).catch(() => {});
      const calls = 1 + random() * (round < 2 ? 9 : 3);
      for (let waits = 0; github.totals.requests < calls && waits < 500; waits++) await sleep(2);
      await sleep(random() * 60);
      await server.stop("SIGKILL");
      // The stored position must not run ahead of the stored events, or a poll would skip them for good.
      const [{ position = null } = {}] = await query("select position from burnline_histories");
      const newest = JSON.parse(position)?.feed?.newest;
      if (newest) expect((await items("events")).map(({ id }) => id)).toContain(newest.id);
    }
    await query("delete from burnline_locks");
    skip(61);
    const [restarted, fresh] = [await serve({ github, options: { database } }), await serve({ github })];
    const { json } = await restarted.report();
    expect([json.days, json.history.complete, json.totals.done]).toEqual([(await fresh.report()).json.days, true, 120]);
  });
});
