// How long the page takes to follow the time slider and a tick in the cut list, beside a slider step of the released page.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Page } from "playwright-core";
import { demoRecordings } from "../../server/fake/demo/index.js";
import { startFakeGitHub } from "../../server/fake/github.js";
import { bigRepo, NOW } from "../client/support/repos.js";
import { launchBrowser, openPage } from "../support/browser.js";
import { releasedBuild } from "../support/released.js";
import { median } from "./median.js";

const PLANS = {
  "The demo's sprint": "demo-shop/warehouse/10",
  "A release of 50 issues": "acme/of-50/1",
  "A release of 2,000 issues": "acme/of-2000/1",
};
const ROUNDS = Number(process.env.ROUNDS ?? 5);
const STEPS = 40;
const now = () => Date.parse(NOW);

const github = await startFakeGitHub(
  [...demoRecordings(now()), bigRepo("acme/of-50", 50), bigRepo("acme/of-2000", 2000)],
  { now },
);
const browser = await launchBrowser();

/** Serves the page that is built in `folder`, from that build's own server. */
async function serve(folder: string) {
  const load = (path: string) => import(pathToFileURL(join(folder, "dist/server", path)).href);
  const [{ parseConfig }, { listen }] = await Promise.all([load("config/config.js"), load("standalone.js")]);
  const config = parseConfig({ apiUrl: github.url, repos: "acme/*,demo-shop/*" });
  return listen(config, { now, page: { now: NOW } }, { host: "127.0.0.1", port: 0 });
}

/** Steps through the last week, which both builds have, though they may disagree on a sprint's start. */
const slide = (page: Page) =>
  page.getByRole("slider", { name: "As of" }).evaluate(async (slider: HTMLInputElement, steps) => {
    for (let step = 0; step < steps; step++) {
      slider.value = `${Number(slider.max) - 1 - (step % 6)}`;
      slider.dispatchEvent(new Event("input"));
      await new Promise(requestAnimationFrame);
    }
  }, STEPS);

/** Ticks five issues, and unticks them again. */
const tick = (page: Page) =>
  page.getByRole("region", { name: "Issues to leave out" }).evaluate(async (list, steps) => {
    for (let step = 0; step < steps; step++) {
      list.querySelectorAll("input")[step % 5].click();
      await new Promise(requestAnimationFrame);
    }
  }, STEPS);

/** The mean cost of a step, in processor time, which other work on the machine disturbs less than it does the clock. */
async function measure(url: string, act: (page: Page) => Promise<void>) {
  const { page, context } = await openPage(browser);
  await page.goto(url);
  await page.locator(".chart svg").first().waitFor();
  await page.getByRole("progressbar").waitFor({ state: "detached" });
  // With the lists under the chart, which load at the first sign of a visitor.
  await page.mouse.move(5, 5);
  await page.getByText("Look closer").waitFor();
  const session = await context.newCDPSession(page);
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  const busyMs = async () => {
    const { metrics } = await session.send("Performance.getMetrics");
    return 1000 * Number(metrics.find(({ name }) => name === "TaskDuration")?.value);
  };
  const before = await busyMs();
  await act(page);
  const stepMs = ((await busyMs()) - before) / STEPS;
  await context.close();
  return stepMs;
}

const released = releasedBuild();
const [server, releasedServer] = [await serve("."), released && (await serve(released))];

console.log("Main-thread time for Report, forecast, layout and paint (median):");
for (const [name, path] of Object.entries(PLANS)) {
  const times = { slider: [], tick: [], released: [] };
  // The builds take turns, so that a change in the machine's load falls on both.
  for (let round = 0; round < ROUNDS; round++) {
    times.slider.push(await measure(`${server.url}#/${path}`, slide));
    times.tick.push(await measure(`${server.url}#/${path}?job=cut`, tick));
    if (releasedServer) times.released.push(await measure(`${releasedServer.url}#/${path}`, slide));
  }
  const spell = (all: number[]) =>
    `${median(all).toFixed(1)} ms${releasedServer ? ` (${(median(all) / median(times.released)).toFixed(2)})` : ""}`;
  const peer = releasedServer ? `; the released page's slider step ${median(times.released).toFixed(1)} ms` : "";
  console.log(`  ${name}: slider step ${spell(times.slider)}, cut tick ${spell(times.tick)}${peer}`);
}

await browser.close();
await server.close();
await releasedServer?.close();
await github.close();
