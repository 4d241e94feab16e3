// How long the page takes to follow the time slider, for a large milestone beside a usual one.
import { parseConfig } from "../../server/config/config.js";
import { startFakeGitHub } from "../../server/fake/github.js";
import { listen } from "../../server/standalone.js";
import { bigRepo, NOW } from "../client/support/repos.js";
import { launchBrowser, openPage } from "../support/browser.js";
import { median } from "./median.js";

const SIZES = [50, 2000];
const ROUNDS = 3;
const STEPS = 40;
const now = () => Date.parse(NOW);

const github = await startFakeGitHub(
  SIZES.map((size) => bigRepo(`acme/of-${size}`, size)),
  { now },
);
const config = parseConfig({ apiUrl: github.url, repos: "acme/*" });
const server = await listen(config, { now, page: { now: NOW } }, { host: "127.0.0.1", port: 0 });
const browser = await launchBrowser();
const times = SIZES.map((): number[] => []);

for (let round = 0; round < ROUNDS; round++) {
  for (const [index, size] of SIZES.entries()) {
    const { page, context } = await openPage(browser);
    await page.goto(`${server.url}#/acme/of-${size}`);
    await page.locator(".chart svg").first().waitFor();
    await page.getByRole("progressbar").waitFor({ state: "detached" });
    // Processor time, which other work on the machine disturbs far less than it does the clock.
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
    times[index].push(((await busyMs()) - before) / STEPS);
    await context.close();
  }
}

const [usual, large] = times.map(median);
console.log("One step of the time slider (main-thread time for Report, forecast, layout and paint; median):");
console.log(`  ${SIZES[0]} issues: ${usual.toFixed(1)} ms`);
console.log(`  ${SIZES[1]} issues: ${large.toFixed(1)} ms, ${(large / usual).toFixed(1)} times as long`);
await browser.close();
await server.close();
await github.close();
