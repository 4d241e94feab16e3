import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { promisify } from "node:util";
import { buildSync } from "esbuild";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { renderFile } from "../../../server/render/render-file.js";
import { Thread } from "../../../server/workers/thread.js";
import { buildReport } from "../../../shared/report/report.js";
import { eventually, gauge, REPORT, repoWith, SNAPSHOT, serve, times } from "../support.js";

const PLAN = "/api/acme/app/1";
const LONG_AGO = `${new Date().getUTCFullYear() - 29}-06-01`;

/** A server whose worker for custom files is stuck until `release`. `tasks` lists what reached either worker. */
async function serveHeld(setup = {}) {
  const tasks = [];
  let release = () => {};
  const released = new Promise((resolve) => {
    release = resolve;
  });
  vi.spyOn(Thread.prototype, "run").mockImplementation(async (task) => {
    tasks.push(task.renderer);
    if (task.renderer.variant) await released;
    return renderFile(task);
  });
  vi.spyOn(Thread.prototype, "warm").mockReturnValue();
  onTestFinished(() => void vi.restoreAllMocks());
  const server = await serve(setup);
  const metric = async (name) => gauge(await server.get("/metrics"), name);
  const untilQueued = (count) =>
    eventually(async () => expect(await metric('render_queue_length{queue="custom"}')).toBe(count));
  /** Asks, and gives a function that hangs up. */
  function askAndLeave(path) {
    const asked = request(server.url + path, { agent: false }).on("error", () => {});
    asked.end();
    return () => asked.destroy();
  }
  return { ...server, tasks, release, metric, untilQueued, askAndLeave };
}

describe("costly files", () => {
  it("come from a real worker as they would from the main thread, errors included", async () => {
    const now = Date.now();
    const { get, report, logs } = await serve({ runtime: { now: () => now } });
    await report();
    const snapshot = (await get(SNAPSHOT)).json;
    expect((await get(`${REPORT}?start=${LONG_AGO}`)).json).toEqual(buildReport(snapshot, { start: LONG_AGO }, now));
    expect((await get(`${PLAN}/chart.png?type=workmap`)).body.slice(1, 4)).toBe("PNG");
    const refused = await get(`${REPORT}?start=1971-01-01`);
    expect(refused.status).toBe(400);
    expect(() => buildReport(snapshot, { start: "1971-01-01" }, now)).toThrow(
      expect.objectContaining(refused.json.error),
    );
    expect(logs).toEqual([]);
  });

  it("do not hold up /healthz, cached hits or standard images, while four clients ask for work maps and 29 years", async () => {
    const { get, report, release, untilQueued } = await serveHeld();
    await report();
    const files = ["chart.svg?type=workmap", "chart.png?type=workmap", `report.json?start=${LONG_AGO}`];
    const costly = [...files, `report.csv?start=${LONG_AGO}`].map((file) => get(`${PLAN}/${file}`));
    await untilQueued(4);
    for (const path of ["/healthz", REPORT, `${PLAN}/chart.svg`, `${PLAN}/chart.png`, `${PLAN}/badge.svg`]) {
      expect((await get(path)).status).toBe(200);
    }
    release();
    expect((await Promise.all(costly)).map(({ status }) => status)).toEqual([200, 200, 200, 200]);
  });

  it("include the standard files of a long or large plan, but of a small one only the PNG", async () => {
    const long = repoWith(3, "acme/long");
    long.milestones[0].description = `start: ${LONG_AGO}`;
    const { get, report, tasks } = await serveHeld({ recordings: [repoWith(), long, repoWith(1001, "acme/large")] });
    for (const file of ["snapshot.json", "report.json", "chart.svg", "chart.png"]) await get(`${PLAN}/${file}`);
    expect(tasks.splice(0)).toMatchObject([{ type: "image/png" }]);
    for (const name of ["long", "large"]) {
      await report(`/api/acme/${name}/1/report.json`);
      expect(tasks.splice(0)[0]).toMatchObject({ report: { writer: "json" } });
    }
  });

  it("are not drawn for 300 callers who have left", async () => {
    const { get, report, tasks, release, untilQueued, askAndLeave, metric } = await serveHeld();
    await report();
    const first = get(`${REPORT}?unit=points`);
    await untilQueued(1);
    for (let batch = 0; batch < 10; batch++) {
      const png = (index) => `${PLAN}/chart.png?height=1600&width=${2400 - batch * 30 - index}`;
      const callers = await times(30, (index) => askAndLeave(png(index)));
      await untilQueued(31);
      for (const leave of callers) leave();
      await untilQueued(1);
    }
    release();
    await first;
    expect(tasks).toHaveLength(1);
    expect(await metric('errors_total{code="caller_left"}')).toBe(300);
  });

  it("are drawn once for two callers, though the one who asked first leaves; and again for one who returns", async () => {
    const { get, report, tasks, release, untilQueued, askAndLeave } = await serveHeld();
    await report();
    const first = get(`${REPORT}?unit=points`);
    await untilQueued(1);
    const leavers = [askAndLeave(`${REPORT}?unsized=1`), askAndLeave(`${REPORT}?unsized=2`)];
    await untilQueued(3);
    const staying = get(`${REPORT}?unsized=1`);
    await get("/healthz");
    await get("/healthz");
    for (const leave of leavers) leave();
    await untilQueued(2);
    const returning = get(`${REPORT}?unsized=2`);
    await untilQueued(3);
    release();
    expect((await Promise.all([first, staying, returning])).map(({ status }) => status)).toEqual([200, 200, 200]);
    expect(tasks.map(({ variant }) => variant).sort()).toEqual(["unit=points", "unsized=1", "unsized=2"]);
  });

  it("get 503 at once past the queue's limit, which leaves room for another caller", async () => {
    const { get, report, release, untilQueued, logs } = await serveHeld({ options: { trustProxy: true } });
    await report();
    const queued = times(48, (index) => get(`${PLAN}/report.csv?unsized=${index + 1}`));
    await untilQueued(48);
    const refused = await get(`${PLAN}/badge.svg?unsized=99`);
    expect(refused).toMatchObject({ status: 503, code: "render_busy", headers: { "retry-after": "5" } });
    expect(logs.map((line) => JSON.parse(line))).toMatchObject([{ code: "render_busy", subject: "127.0.0.1" }]);
    const other = get(`${PLAN}/badge.svg?unsized=99`, { "x-forwarded-for": "192.0.2.7" });
    await untilQueued(49);
    release();
    expect(new Set([await other, ...(await queued)].map(({ status }) => status))).toEqual(new Set([200]));
  });

  it("take no pattern from a URL", async () => {
    const { get, report, tasks } = await serveHeld();
    const { headers } = await report();
    const reply = await get(`${REPORT}?sizeLabel=${encodeURIComponent("^(.+)+!$")}&nonsense=1`);
    expect([reply.cache, reply.headers.etag, tasks]).toEqual(["HIT", headers.etag, []]);
  });
});

describe("a host app that never calls close()", () => {
  async function runHost(bundle: boolean) {
    const { github } = await serve();
    // Below the checkout, where the dependencies are found.
    mkdirSync("node_modules/.cache", { recursive: true });
    const folder = mkdtempSync("node_modules/.cache/host-");
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const outfile = join(folder, "host.mjs");
    const entry = join(import.meta.dirname, "host-app.js");
    if (bundle) {
      const options = { bundle, packages: "external", platform: "node", format: "esm" };
      buildSync({ ...options, entryPoints: [entry], outfile });
    }
    const { stdout } = await promisify(execFile)(process.execPath, [bundle ? outfile : entry, github.url]);
    return JSON.parse(stdout);
  }

  it("starts a worker on first use, and exits", async () => {
    expect(await runHost(false)).toEqual({ workers: [0, 1], type: "image/png", warnings: [] });
  });

  it("gets its images from the main thread if it is bundled, and a warning", async () => {
    expect(await runHost(true)).toMatchObject({ type: "image/png", warnings: ["no_workers"] });
  });
});
