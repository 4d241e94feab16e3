// Regenerates the README's picture from the demo.
import { parseConfig } from "../server/config/config.js";
import { DEMO_NOTICE, demoRecordings } from "../server/fake/demo/index.js";
import { startFakeGitHub } from "../server/fake/github.js";
import { listen } from "../server/standalone.js";
import { launchBrowser, openPage } from "../test/support/browser.js";

const OUTPUT = "docs/images/dashboard.png";
/** The demo is dated from the clock; a fixed one gives the same picture on any day. */
const NOW = "2026-03-11T15:00:00Z";
const now = (): number => Date.parse(NOW);

const recordings = demoRecordings(now());
const github = await startFakeGitHub(recordings, { now });
const config = parseConfig({ apiUrl: github.url, repos: recordings.map(({ repo }) => repo.full_name) });
const server = await listen(config, { now, page: { notice: DEMO_NOTICE, now: NOW } }, { host: "127.0.0.1", port: 0 });
const browser = await launchBrowser();
try {
  const viewport = { width: 1280, height: 800 };
  const { page } = await openPage(browser, { viewport, deviceScaleFactor: 1.5, reducedMotion: "reduce" });
  await page.goto(`${server.url}#/demo-shop/warehouse`);
  await page.locator(".chart svg").first().waitFor();
  await page.getByRole("progressbar").waitFor({ state: "detached" });
  // The lists under the chart load at the first sign of a visitor.
  await page.mouse.move(1, 1);
  const { y = 0, height = 0 } = (await page.getByRole("region", { name: "People" }).boundingBox()) ?? {};
  await page.screenshot({ path: OUTPUT, fullPage: true, clip: { x: 0, y: 0, ...viewport, height: y + height + 12 } });
  console.log(`Wrote ${OUTPUT}`);
} finally {
  await browser.close();
  await server.close();
  await github.close();
}
