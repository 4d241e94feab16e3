import { execFile } from "node:child_process";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { describe, expect, it } from "vitest";
import { countsOf } from "./report.js";
import { listen, PACKAGE, requireEntry, scratch, serveRecording, stored } from "./support.js";

const VALUES = { burnline: ["burnline"], "burnline/core": ["BurnlineError", "buildReport", "loadSnapshot"] };

/** A program written against the released types. */
const PROGRAM = `
import type { IncomingMessage } from "node:http";
import { burnline, type AppOptions, type Burnline, type BurnlineOptions, type Logger, type RepoOptions, type ViewOptions } from "burnline";
import { BurnlineError, buildReport, loadSnapshot } from "burnline/core";
import type { Change, Close, Day, Fetch, Forecast, Heat, Instant, Issue, Label, LoadOptions, Person, Report, ReportDay, Snapshot, Status, ViewSettings, Warning } from "burnline/core";
import type { BurnlineChartElement, BurnlineChartEventMap, ChartEvents, ChartSettings, ChartType, Report as ElementReport, SettingProperties } from "burnline/element";

const view: ViewOptions = {
  timeZone: "UTC", offDays: ["sat", 7], holidays: ["2026-12-25"], unit: "points", sizeLabel: null, sizes: { s: 1 },
  unsized: 1, pullRequests: true, doneLabels: ["shipped"], ideal: "planned",
};
const texts: ViewOptions = { offDays: "sat", holidays: "2026-12-25", sizeLabel: "(.)", sizes: "s:1", doneLabels: "a,b" };
const repo: RepoOptions = { name: "acme/app", ...texts };
const apps: AppOptions[] = [{ id: 1, privateKey: "" }, { id: "Iv1", privateKeyFile: "" }];
const logger: Logger = console;
const frozen = { repos: ["acme/app"], allowedHosts: ["a"], allowedOrigins: ["b"], offDays: ["sun"] } as const;
type SignedIn = IncomingMessage & { user: string };
const options: BurnlineOptions<SignedIn> = {
  repos: ["acme/*", repo], apiUrl: "", token: "", tokens: { acme: "" }, app: apps[0], pollSeconds: 1, access: { password: "" },
  allowedHosts: "", allowedOrigins: "", publicUrl: "", trustProxy: true, cacheMegabytes: 1, maxStaleHours: 1, redisUrl: "",
  webhookSecret: "", exposeBodies: true, commits: true, theme: { title: "", logo: "", colors: { accent: "" } },
  timeZone: "UTC", offDays: [7], holidays: [], unit: "auto", sizeLabel: "", sizes: {}, unsized: 0, pullRequests: false, doneLabels: [], ideal: "current",
  authorize: async (request, name: string | null) => request.user === name, logger, proxy: { httpProxy: "", httpsProxy: "", noProxy: "" },
};
const middleware: Burnline<SignedIn> = burnline(options);
const closed: Promise<void>[] = [middleware, burnline(), burnline(frozen), burnline({ repos: "a/b", access: "open" })].map((one) => one.close());

const now: Instant = Date.now();
const load: LoadOptions = { repo: "acme/app", milestone: 2, apiUrl: "", token: "", fetch: fetch satisfies Fetch, now: Date.now };
const settings: ViewSettings = { ...view, start: "", due: null, asOf: new Date(), assignee: "", label: "" };
loadSnapshot(load).then((snapshot: Snapshot) => {
  const report: Report & ElementReport = buildReport(snapshot, settings, now);
  const lists: [ReportDay[], Issue[], Label[], Person[], Change[], Close[], Warning[]] =
    [report.days, report.issues, report.labels, report.people, report.changes, report.closes, report.warnings];
  const values: [number, Day, Status, Forecast | null, Heat] = [snapshot.version, report.today, report.status, report.forecast, report.days[0].heat];
}, (error) => error instanceof BurnlineError && error.code + error.status);

const chart: BurnlineChartElement = document.createElement("burnline-chart");
const types: ChartType[] = ["burndown", "burnup", "sparkline", "activity", "flow", "workmap"];
const own: Partial<ChartSettings> & Partial<SettingProperties> = { type: types[0], milestone: "current", timeZone: "UTC" };
chart.addEventListener("hover", (event: BurnlineChartEventMap["hover"]): ChartEvents["hover"] => event.detail);
const events: (keyof ChartEvents)[] = ["hover", "select", "toggle", "zoom"];
`;

mkdirSync(join(scratch, "node_modules"));
symlinkSync(PACKAGE, join(scratch, "node_modules/burnline"), "junction");

/** What a program prints in a project that has the package installed, whether or not it fails. */
const print = (command: string, args: string[]) =>
  promisify(execFile)(command, args, { cwd: scratch }).then(
    ({ stdout }) => stdout,
    (error) => error.stdout + error.message,
  );

describe("the entry points", () => {
  it.each(["await import", "require"])("keep their exports through %s", async (load) => {
    const program = `(async () => {
      ${load}("burnline/element");
      const functions = (entry) => Object.keys(entry).filter((name) => typeof entry[name] === "function");
      console.log(JSON.stringify([functions(${load}("burnline")), functions(${load}("burnline/core"))]));
    })()`;
    const expected = Object.values(VALUES).map((names) => expect.arrayContaining(names));
    expect(JSON.parse(await print(process.execPath, ["-e", program]))).toEqual(expected);
  });

  it("keep their types, for import and for require", async () => {
    const files = ["program.mts", "program.cts"];
    for (const file of files) writeFileSync(join(scratch, file), PROGRAM);
    const flags = ["--noEmit", "--strict", "--skipLibCheck", "--module", "node16", "--target", "es2022"];
    // One at a time, as each declares the element's tag.
    for (const file of files) expect(await print(resolve("node_modules/.bin/tsc"), [...flags, file])).toBe("");
  });

  it("keep the config's JSON schema", () => {
    expect(requireEntry("burnline/config.schema.json").title).toBe("Burnline config");
  });
});

describe("the library", () => {
  const { BurnlineError, buildReport, loadSnapshot } = requireEntry("burnline/core");
  const { burnline } = requireEntry("burnline");

  it("loads and counts a milestone", async () => {
    const apiUrl = `${await serveRecording()}/github`;
    const now = Date.parse(stored("recording.json").recorded_at);
    const snapshot = await loadSnapshot({ repo: "acme/app", milestone: 2, apiUrl, token: "made-up", fetch, now });
    expect(buildReport(snapshot)).toMatchObject(countsOf(stored("report.json")));
    expect(buildReport(snapshot, { unit: "issues" }, now + 86_400_000)).toMatchObject({
      unit: "issues",
      today: "2026-03-14",
    });
  });

  it("mounts as middleware that passes other paths on, and closes", async () => {
    const middleware = burnline({ repos: ["acme/app"], apiUrl: "http://127.0.0.1:1" });
    const { url } = await listen((request, response) => middleware(request, response, () => response.end("the host")));
    expect(await (await fetch(`${url}/elsewhere`)).text()).toBe("the host");
    expect((await fetch(`${url}/healthz`)).status).toBe(200);
    await middleware.close();
    expect((await fetch(`${url}/healthz`)).status).toBe(503);
  });

  it.each([
    ["bad_snapshot", () => buildReport({ version: 0 })],
    ["bad_setting", () => buildReport(stored("snapshot.json"), { unit: "hours" })],
    ["bad_time", () => buildReport(stored("snapshot.json"), {}, Number.NaN)],
    ["bad_repo", () => loadSnapshot({ repo: "acme", apiUrl: "http://127.0.0.1:1", fetch, now: 0 })],
    ["bad_option", () => burnline({ token: "made-up" })],
    ["bad_config", () => burnline({ pollSeconds: 0 })],
  ])("fails with the code %s", async (code, call) => {
    const error = await (async () => call())().catch((thrown) => thrown);
    expect(error).toBeInstanceOf(BurnlineError);
    expect(error.code).toBe(code);
  });
});
