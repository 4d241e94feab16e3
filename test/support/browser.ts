import { type Browser, type BrowserContextOptions, chromium } from "playwright-core";
import { findTool } from "./tools.js";

export const chromiumPath = findTool(
  [
    "chromium",
    "chromium-browser",
    "google-chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  ],
  "Install it with `apt-get install chromium` or `brew install --cask chromium`.",
);

export function launchBrowser() {
  return chromium.launch({ executablePath: chromiumPath, args: ["--disable-gpu", "--disable-quic"] });
}

/** Opens a page that can reach loopback only. `outside` lists what else it asked for, `errors` what it threw. */
export async function openPage(browser: Browser, options: BrowserContextOptions = {}) {
  const context = await browser.newContext(options);
  const outside: string[] = [];
  const errors: string[] = [];
  await context.route(
    (url) => !["127.0.0.1", "localhost", "[::1]"].includes(url.hostname),
    (route) => {
      outside.push(route.request().url());
      return route.abort();
    },
  );
  const page = await context.newPage();
  page.on("pageerror", (error) => errors.push(error.message));
  return { context, page, outside, errors };
}
