// How long the page takes to follow the time slider, beside the released page, for a usual milestone and a large one.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { startFakeGitHub } from "../../server/fake/github.js";
import { bigRepo, NOW } from "../client/support/repos.js";
import { launchBrowser, openPage } from "../support/browser.js";
import { releasedBuild } from "../support/released.js";
import { median } from "./median.js";

const SIZES = [50, 2000];
const ROUNDS = 5;
const STEPS = 40;
const now = () => Date.parse(NOW);

const github = await startFakeGitHub(
  SIZES.map((size) => bigRepo(`acme/of-${size}`, size)),
  { now },
);
const browser = await launchBrowser();

/** Serves the page that is built in `folder`, from that build's own server. */
async function serve(folder: string) {
  const load = (path: string) => import(pathToFileURL(join(folder, "dist/server", path)).href);
  const [{ parseConfig }, { listen }] = await Promise.all([load("config/config.js"), load("standalone.js")]);
  const config = parseConfig({ apiUrl: github.url, repos: "acme/*" });
  return listen(config, { now, page: { now: NOW } }, { host: "127.0.0.1", port: 0 });
}

/** The mean cost of a step, in processor time, which other work on the machine disturbs less than it does the clock. */
async function measure(url: string) {
  const { page, context } = await openPage(browser);
  await page.goto(url);
  await page.locator(".chart svg").first().waitFor();
  await page.getByRole("progressbar").waitFor({ state: "detached" });
  const session = await context.newCDPSession(page);
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  const busyMs = async () => {
    const { metrics } = await session.send("Performance.getMetrics");
    return 1000 * Number(metrics.find(({ name }) => name === "TaskDuration")?.value);
  };
  const before = await busyMs();
  await page.getByRole("slider", { name: "As of" }).evaluate(async (slider: HTMLInputElement, steps) => {
    for (let step = 0; step < steps; step++) {
      slider.value = `${20 + step}`;
      slider.dispatchEvent(new Event("input"));
      await new Promise(requestAnimationFrame);
    }
  }, STEPS);
  const stepMs = ((await busyMs()) - before) / STEPS;
  await context.close();
  return stepMs;
}

const released = releasedBuild();
const servers = [await serve("."), ...(released ? [await serve(released)] : [])];

console.log("One step of the time slider (main-thread time for Report, forecast, layout and paint; median):");
for (const size of SIZES) {
  const times = servers.map((): number[] => []);
  // The builds take turns, so that a change in the machine's load falls on both.
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, { url }] of servers.entries()) times[index].push(await measure(`${url}#/acme/of-${size}`));
  }
  const [stepMs, releasedMs] = times.map(median);
  const ratio = released ? `, ${(stepMs / releasedMs).toFixed(2)} of the release's ${releasedMs.toFixed(1)} ms` : "";
  console.log(`  ${size} issues: ${stepMs.toFixed(1)} ms${ratio}`);
}

await browser.close();
for (const server of servers) await server.close();
await github.close();
