// How long the page takes to follow the time slider, for a large milestone beside a usual one.
import { parseConfig } from "../../server/config/config.js";
import { startFakeGitHub } from "../../server/fake/github.js";
import { listen } from "../../server/standalone.js";
import { bigRepo, NOW } from "../page/project.js";
import { launchBrowser, openPage } from "../support/browser.js";

const SIZES = [50, 2000];
const ROUNDS = 3;
const now = () => Date.parse(NOW);
const median = (values: number[]) => [...values].sort((a, b) => a - b)[values.length >> 1];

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
    const steps = await page.getByRole("slider", { name: "As of" }).evaluate(async (slider: HTMLInputElement) => {
      const taken = [];
      for (let day = 20; day < 60; day++) {
        await new Promise(requestAnimationFrame);
        const start = performance.now();
        slider.value = `${day}`;
        slider.dispatchEvent(new Event("input"));
        // The page draws in a microtask; reading a size then forces style and layout.
        await Promise.resolve();
        document.body.getBoundingClientRect();
        taken.push(performance.now() - start);
      }
      return taken;
    });
    times[index].push(...steps);
    await context.close();
  }
}

const [usual, large] = times.map(median);
console.log("One step of the time slider (Report, forecast, redraw and layout; median):");
console.log(`  ${SIZES[0]} issues: ${usual.toFixed(1)} ms`);
console.log(`  ${SIZES[1]} issues: ${large.toFixed(1)} ms, ${(large / usual).toFixed(1)} times as long`);
await browser.close();
await server.close();
await github.close();
