import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import AxeBuilder from "@axe-core/playwright";
import express from "express";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { buildElement } from "../../../scripts/build/element.js";
import { seriesReport, sprint, sprintReport } from "../../shared/chart/samples.js";
import { chromiumPath, launchBrowser, openPage } from "../../support/browser.js";
import { startServer } from "../../support/server.js";
import { listen } from "../charts/harness.js";
import { snippet } from "./snippets.js";

const NOW = "2026-03-13T13:00:00Z";

test("importing the element where there is no DOM does nothing", () => {
  const script = 'await import("./dist/client/element.js"); console.log("imported")';
  expect(execFileSync(process.execPath, ["--input-type=module", "-e", script], { encoding: "utf8" })).toBe(
    "imported\n",
  );
});

test("the build fails when a burndown weighs too much", async () => {
  const folder = mkdtempSync(join(tmpdir(), "burnline-element-"));
  await expect(buildElement(folder, 10_000)).rejects.toThrow(/kB for a burndown\. The limit is 10 kB/);
  rmSync(folder, { recursive: true });
});

describe.skipIf(!chromiumPath)("<burnline-chart> on a page of another origin", () => {
  let browser: Browser;
  let site: Awaited<ReturnType<typeof listen>>;
  let server: Awaited<ReturnType<typeof startServer>>;
  let opened: Awaited<ReturnType<typeof openPage>>;
  let page: Page;
  let html = "";
  let requests: string[];

  beforeAll(async () => {
    const app = express()
      .get("/report.json", (_, res) => void res.json(sprintReport()))
      .get("/", (_, res) => {
        res.set("content-security-policy", `default-src 'self' ${server.origin}`);
        res.send(`<!doctype html><html lang="en"><title>Wiki</title><main><h1>Wiki</h1>${html}</main>`);
      });
    [browser, site] = await Promise.all([launchBrowser(), listen(app)]);
  });
  afterEach(async () => {
    await opened.context.close();
    await server.close();
    expect([...opened.errors, ...opened.outside]).toEqual([]);
  });
  afterAll(async () => {
    await browser?.close();
    site?.close();
  });

  const SCRIPT = '<script type="module" src="https://burnline.example.com/element.js"></script>';
  const CHART = '<burnline-chart repo="acme/app"></burnline-chart>';

  async function open(body: string, options = {}, context: BrowserContextOptions = {}) {
    const commits = [{ date: "2026-03-04T09:00:00Z", author: { login: "dee", id: 4 } }];
    server = await startServer({
      recordings: [{ ...sprint().repo.toRecording(), commits }],
      options: { allowedOrigins: [site.url], ...options },
      runtime: { now: () => Date.parse(NOW), page: { now: NOW } },
      mount: "/tools/burndown",
    });
    html = body.replaceAll("https://burnline.example.com", server.url);
    opened = await openPage(browser, { reducedMotion: "reduce", ...context });
    page = opened.page;
    requests = [];
    page.on("request", (request) => requests.push(request.url()));
    await page.goto(site.url);
  }

  const shows = (text: string | RegExp) => page.getByText(text).first().waitFor();
  const set = (properties: object) =>
    page.locator("burnline-chart").evaluate((element, given) => void Object.assign(element, given), properties);

  test("the guide's snippet draws a burndown from one script file, with no accessibility violation", async () => {
    await open(snippet("html"));
    await shows("16 left");
    expect(requests.filter((url) => /activity|flow|workmap|velocity/.test(url))).toEqual([]);
    expect((await page.locator("burnline-chart").boundingBox()).height).toBeGreaterThan(300);
    expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
  });

  test("a classic script tag works, even twice, and loads the other types on demand", async () => {
    await open(SCRIPT.replace('type="module"', "").repeat(2) + CHART, { commits: true });
    await shows("16 left");
    for (const [properties, text] of [
      [{ type: "flow" }, "Dropped"],
      [{ type: "workmap" }, "4 open issues"],
      [{ type: "activity" }, "Points closed per day"],
      [{ commits: true }, "dee"],
    ] as const) {
      await set(properties);
      await shows(text);
    }
  });

  test("view keys are attributes in either spelling, over the server's settings, and cost no request", async () => {
    const repos = [{ name: "acme/app", unit: "issues" }];
    await open(`${SCRIPT}<burnline-chart repo="acme/app" timeZone="Asia/Tokyo"></burnline-chart>`, { repos });
    await shows("Issues · Asia/Tokyo");
    const before = requests.length;
    await page.locator("burnline-chart").evaluate((element) => element.setAttribute("time-zone", "Europe/Paris"));
    await shows("Issues · Europe/Paris");
    await set({ unit: "points", asOf: "2026-03-03", offDays: ["fri", "sat"], pullRequests: true });
    await shows("20 left");
    expect(requests).toHaveLength(before);
  });

  test("a report set before the script has run is drawn, and so is the next, with no request for data", async () => {
    await open(CHART);
    await set({ report: { ...sprintReport(), verdict: "The first" }, type: "burnup" });
    await page.addScriptTag({ type: "module", url: `${server.url}/element.js` });
    await shows("The first");
    await shows("13 done");
    await set({ report: sprintReport({ unit: "issues" }) });
    await shows("4 done");
    expect(requests.filter((url) => url.includes(".json"))).toEqual([]);
    await set({ report: null });
    await shows("13 done");
  });

  test("a Report in the released format is drawn by every type that it has the data for", async () => {
    const report = JSON.parse(readFileSync("test/compat/stored/report.json", "utf8"));
    await open(`${SCRIPT}<burnline-chart></burnline-chart>`);
    for (const type of ["burndown", "burnup", "sparkline", "activity", "flow", "workmap"]) {
      await set({ type, report, hover: report.today });
      const chart = page.locator(`[data-type=${type}]`);
      await chart.locator(".bl-picture path, .bl-picture circle").first().waitFor({ state: "attached" });
      expect(await chart.innerHTML()).not.toMatch(/NaN|undefined/);
    }
    await set({ type: "velocity" });
    await page.getByRole("alert").getByText("This Report has no velocity").waitFor();
  });

  test("kind, drop-labels and without are attributes, and a what-if is marked with or without a verdict", async () => {
    await open(`${SCRIPT}<burnline-chart repo="acme/app" without="8" drop-labels="size 5"></burnline-chart>`);
    await shows("13 left");
    await shows("Scope 21");
    await shows(/what-if: 1 issue left out/);
    await set({ type: "velocity", kind: "release" });
    await shows("counts as a release");
    await page.getByRole("status").getByText("What-if: 1 issue left out").waitFor();
  });

  test("a sprint's bar opens its page in a new tab, unless the event is cancelled", async () => {
    await open(SCRIPT + CHART.replace("repo", 'type="velocity" repo'));
    await page.evaluate("window.tabs = []; window.open = (url) => tabs.push(url); 0");
    await page.getByRole("button", { name: "v2.1" }).click();
    await set({ report: seriesReport() });
    await page.getByRole("button", { name: "Sprint 2" }).click();
    await page.evaluate('document.addEventListener("select", (event) => event.preventDefault())');
    await page.getByRole("button", { name: "Sprint 3" }).click();
    expect(await page.evaluate("tabs")).toEqual([
      `${server.url}/#/acme/app/1`,
      "https://github.com/acme/app/milestone/102",
    ]);
  });

  test("src may be a Report's file", async () => {
    await open(`${SCRIPT}<burnline-chart src="report.json"></burnline-chart>`);
    await shows(sprintReport().verdict);
  });

  test("events reach the document, and the guide's snippet links two charts", async () => {
    await open(SCRIPT + CHART + CHART.replace("repo", 'type="flow" repo'));
    await page.evaluate(`${snippet("js")};
      window.heard = [];
      for (const name of ["hover", "select", "toggle"]) document.addEventListener(name, (e) => heard.push([name, e.detail]));`);
    await shows("Dropped");
    for (const key of ["Home", "Enter"]) await page.getByRole("slider", { name: "Burndown" }).press(key);
    await page.getByRole("tooltip").nth(1).getByText("Mon 2 Mar 2026").waitFor();
    await page.getByRole("button", { name: "Ideal" }).press("Enter");
    expect((await page.evaluate<unknown[]>("heard")).slice(-4)).toEqual([
      ["hover", { date: "2026-03-02" }],
      ["select", { date: "2026-03-02" }],
      ["hover", { date: null }],
      ["toggle", { series: "ideal", visible: false, hidden: ["ideal"] }],
    ]);
  });

  test("each bad setting shows its cause and fix, and mending it brings the chart back", async () => {
    await open(SCRIPT + CHART);
    for (const [key, bad, good, message] of [
      ["type", "pie", null, 'There is no chart type "pie". Use one of burndown, '],
      ["timeZone", "Mars", null, 'timeZone cannot be "Mars". Use an IANA name'],
      ["zoom", "March", null, "Write it as YYYY-MM-DD..YYYY-MM-DD"],
      ["repo", "../..", "acme/app", "Set it to owner/name"],
      ["repo", "acme/other", "acme/app", "add it to repos"],
      ["milestone", 99, null, "99"],
      ["src", "/nowhere", null, "status 404. Check src."],
      ["report", { days: 3 }, null, "This is not a Report"],
    ] as const) {
      await set({ [key]: bad });
      await page.getByRole("alert").getByText(message).waitFor();
      expect(await page.getByRole("slider").count()).toBe(0);
      await set({ [key]: good });
      await shows("16 left");
    }
  });

  test("an origin that is not allowed is told which setting to change", async () => {
    await open(SCRIPT.replace('type="module"', "") + CHART, { allowedOrigins: [] });
    await shows(`allowedOrigins lists ${site.url}`);
  });

  test("credentials are sent to a server with a password", async () => {
    const script = SCRIPT.replace("src", 'crossorigin="use-credentials" src');
    const httpCredentials = { username: "me", password: "correct horse battery" };
    await open(script + CHART, { access: { password: httpCredentials.password } }, { httpCredentials });
    await shows("16 left");
    await set({ credentials: "omit" });
    await page.getByRole("alert").getByText("password").waitFor();
  });

  test("a late reply for an earlier repo does not replace the chart", async () => {
    await open(SCRIPT + CHART);
    await shows("16 left");
    const held = new Promise<() => Promise<void>>((hold) =>
      page.route("**/acme/slow/**", (route) => hold(() => route.fulfill({ status: 404 }))),
    );
    await set({ repo: "acme/slow" });
    const answer = await held;
    await shows("Loading…");
    await set({ repo: "acme/app" });
    await shows("16 left");
    await answer();
    await set({ unit: "issues" });
    await shows("4 left");
    expect(await page.getByRole("alert").count()).toBe(0);
  });

  test("it keeps itself fresh, keeps the viewer's choices, outlives an outage, and stops once removed", async () => {
    await open(SCRIPT + CHART, { pollSeconds: 1 });
    await page.getByRole("button", { name: "Ideal" }).click();
    server.github.repo("acme/app").close(8);
    await shows("13 left");
    expect(await page.getByRole("button", { name: "Ideal", pressed: false }).count()).toBe(1);

    await page.route("**/snapshot.json", (route) => route.abort());
    await shows("Not up to date");
    await shows("13 left");

    const leftBehind = await page.locator("burnline-chart").evaluate(async (element) => {
      let calls = 0;
      element.remove();
      window.fetch = () => new Promise(() => calls++);
      await new Promise((done) => setTimeout(done, 1500));
      return [calls, element.shadowRoot.querySelectorAll("svg").length];
    });
    expect(leftBehind).toEqual([0, 0]);
  });
});
