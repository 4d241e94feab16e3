import { once } from "node:events";
import { AxeBuilder } from "@axe-core/playwright";
import express from "express";
import type { Browser, BrowserContextOptions, Locator, Page } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { parseConfig } from "../../../server/config/config.js";
import { type FakeGitHubOptions, startFakeGitHub } from "../../../server/fake/github.js";
import type { Recording } from "../../../server/fake/recording.js";
import { createMiddleware } from "../../../server/middleware.js";
import { launchBrowser, openPage } from "../../support/browser.js";
import { NOW } from "./repos.js";

const now = () => Date.parse(NOW);

async function host(app: express.Express) {
  const server = app.listen(0, "127.0.0.1");
  await once(server, "listening");
  const stop = () => {
    server.close();
    server.closeAllConnections();
  };
  onTestFinished(stop);
  return { origin: `http://127.0.0.1:${(server.address() as { port: number }).port}`, stop };
}

export async function startGitHub(recordings: Recording[], options: FakeGitHubOptions = {}) {
  const github = await startFakeGitHub(recordings, { now, ...options });
  onTestFinished(() => github.close());
  return github;
}

/** A Burnline server, mounted deep in another app, whose clock stands at NOW. `streams` counts open live streams. */
export async function startServed(recordings: Recording[], options: object = {}) {
  const github = await startGitHub(recordings);
  const repos = recordings.map(({ repo }) => repo.full_name);
  const config = parseConfig({ apiUrl: github.url, repos, access: "open", ...options });
  const logger = { info() {}, warn() {}, error: console.error };
  const middleware = createMiddleware(config, { now, logger, page: { now: NOW } });
  onTestFinished(() => middleware.close());
  const streams = { open: 0 };
  const app = express().use((request, response, next) => {
    if (request.path.endsWith("/live")) {
      streams.open++;
      response.once("close", () => streams.open--);
    }
    next();
  });
  const { origin, stop } = await host(app.use("/tools/burnline", middleware));
  return { url: `${origin}/tools/burnline/`, github, streams, stop };
}

/** The built page on a plain file server. `config` is the text of its config.json, `post` the HTML at /post. */
export async function startStatic(config: object | string) {
  const site = { url: "", origin: "", post: "", config: typeof config === "string" ? config : JSON.stringify(config) };
  const app = express()
    .get("/site/config.json", (_request, response) => void response.type("json").send(site.config))
    .get("/post", (_request, response) => void response.send(`<!doctype html>${site.post}`))
    .use("/site", express.static("dist/client"));
  const { origin } = await host(app);
  return Object.assign(site, { origin, url: `${origin}/site/` });
}

/**
 * One browser for a file. Every page that the returned function opens must end with no error and no CSP violation.
 * The usual window is tall, so that the lists under the chart load without a scroll.
 */
export function useBrowser() {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser.close());

  return async (url: string, options: BrowserContextOptions = {}, prepare?: (page: Page) => Promise<unknown>) => {
    const opened = await openPage(browser, { viewport: { width: 1280, height: 1400 }, timezoneId: "UTC", ...options });
    const { page, context, errors } = opened;
    const requests: string[] = [];
    page.on("request", (request) => requests.push(request.url()));
    page.on("console", (message) => /Content.Security.Policy/i.test(message.text()) && errors.push(message.text()));
    onTestFinished(async () => {
      await context.close();
      expect(errors).toEqual([]);
    });
    await prepare?.(page);
    await page.goto(url);
    return { ...opened, requests };
  };
}

export const eventually = <Value>(read: () => Value | Promise<Value>) => expect.poll(read, { timeout: 30_000 });

/** The text of all that a locator finds, with white space folded, to be matched once it settles. */
export const textOf = (locator: Locator) =>
  eventually(async () => (await locator.allInnerTexts()).join(" | ").replace(/\s+/g, " ").trim());

export const doneFigure = (page: Page) => textOf(page.locator("dt:text-is('Done') + dd"));

export const press = (scope: Page | Locator, name: string | RegExp) =>
  scope.getByRole("button", { name, exact: true }).first().click();

export async function axeViolations(page: Page) {
  const { violations } = await new AxeBuilder({ page }).options({ preload: false }).analyze();
  return violations.map(({ id, nodes }) => `${id}: ${nodes[0]?.html} ${nodes[0]?.failureSummary}`);
}

/** Headless Chromium has no hidden tabs, so this tells the page what a browser would. */
export const setHidden = (page: Page, hidden: boolean) =>
  page.evaluate((value) => {
    Object.defineProperty(document, "hidden", { value, configurable: true });
    document.dispatchEvent(new Event("visibilitychange"));
  }, hidden);

export const storedText = (page: Page) => page.evaluate(() => JSON.stringify({ ...localStorage, ...sessionStorage }));
