import { writeFileSync } from "node:fs";
import { join } from "node:path";
import express from "express";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { chromiumPath, launchBrowser, openPage } from "../support/browser.js";
import { releasedBuild } from "../support/released.js";
import { listen, outputOf, PACKAGE, scratch, serveRecording, stored } from "./support.js";
import { camelCase, VIEW_KEYS } from "./view-keys.js";

const released = releasedBuild();
const WAIT = { timeout: 20_000 };

/** Each attribute with a value that changes what is drawn, and other attributes that it needs for that. */
const ATTRIBUTES: [name: string, value: string, others?: object][] = [
  ...VIEW_KEYS.map(([name, value, , others]): [string, string, object?] => [name, value, others]),
  ...["burnup", "sparkline", "activity", "flow", "workmap"].map((type): [string, string] => ["type", type]),
  ["milestone", "1"],
  ["theme", "dark"],
  ["verdict", "false"],
  ["legend", "false"],
  ["hide", "ideal,scope"],
  ["hide-off-days", ""],
  ["zoom", "2026-03-03..2026-03-11"],
  ["hover", "2026-03-04"],
  ["selected", "2026-03-04"],
  ["bars", "grouped", { type: "activity" }],
  ["commits", "", { type: "activity" }],
];

describe.skipIf(!chromiumPath)("in a browser", () => {
  let browser: Browser;
  let site: string;
  let server: string;

  beforeAll(async () => {
    const app = express()
      .get("/", (_, response) => response.send("<!doctype html><title>A host page</title>"))
      .use("/site", express.static(join(scratch, "site")))
      .use("/today", express.static(join(PACKAGE, "dist/client")));
    if (released) app.use("/released", express.static(join(released, "dist/client")));
    site = (await listen(app)).url;
    server = await serveRecording({ allowedOrigins: [site], commits: true });
    browser = await launchBrowser();
  });
  afterAll(() => browser?.close());

  async function hostPage(script: string) {
    const { page } = await openPage(browser);
    await page.goto(site);
    await page.addScriptTag({ type: "module", url: script });
    return page;
  }

  /** Draws a new element, and gives its markup without the ids that differ from one element to the next. */
  async function draw(page: Page, attributes: object) {
    await page.evaluate((all) => {
      const chart = document.createElement("burnline-chart");
      for (const [name, value] of Object.entries(all)) chart.setAttribute(name, value);
      document.body.replaceChildren(chart);
    }, attributes);
    await page.locator("burnline-chart svg").first().waitFor(WAIT);
    return page.evaluate(async () => {
      for (const _ of [1, 2]) await new Promise(requestAnimationFrame);
      const { innerHTML } = document.querySelector("burnline-chart").shadowRoot;
      const ids = [...innerHTML.matchAll(/ id="([^"]+)"/g)].map(([, id]) => id);
      return ids.reduce((markup, id) => markup.replaceAll(id, "id"), innerHTML);
    });
  }

  describe("the element", () => {
    let page: Page;
    beforeAll(async () => {
      page = await hostPage(`${server}/element.js`);
    });

    it("draws the same twice, so that a difference below is an attribute's doing", async () => {
      const first = await draw(page, { repo: "acme/app" });
      expect(await draw(page, { repo: "acme/app", milestone: "current", type: "burndown", src: server })).toBe(first);
    });

    it.each(ATTRIBUTES)('obeys %s="%s"', async (name, value, others = {}) => {
      const usual = { repo: "acme/app", ...others };
      expect(await draw(page, { ...usual, [name]: value })).not.toBe(await draw(page, usual));
    });

    it("observes each attribute, with or without its dashes, and has a property for it", async () => {
      const names = ["src", "repo", "credentials", ...ATTRIBUTES.map(([name]) => name)];
      const { observed, reflected } = await page.evaluate(
        (properties) => {
          const chart = Object.assign(document.createElement("burnline-chart"), properties);
          return { observed: chart.constructor.observedAttributes, reflected: chart.getAttributeNames() };
        },
        Object.fromEntries(names.map((name) => [camelCase(name), "text"])),
      );
      expect(observed).toEqual(expect.arrayContaining([...names, ...names.map((name) => name.replaceAll("-", ""))]));
      expect(reflected).toEqual([...new Set(names)]);
    });

    it("tells of a bad value by an event and in its error part", async () => {
      const detail = await page.evaluate(() => {
        document.body.innerHTML = '<burnline-chart repo="acme/app" credentials="always"></burnline-chart>';
        return new Promise((done) => document.body.firstChild.addEventListener("error", (event) => done(event.detail)));
      });
      expect(detail.message).toContain("same-origin");
      expect(await page.locator("[part=error]").textContent()).toBe(detail.message);
    });

    it("draws a released Report", async () => {
      const report = stored("report.json");
      await page.evaluate((report) => {
        document.body.replaceChildren(Object.assign(document.createElement("burnline-chart"), { report }));
      }, report);
      await page.locator("burnline-chart svg").first().waitFor(WAIT);
      expect(await page.locator("[part=verdict]").textContent()).toBe(report.verdict);
    });

    it.skipIf(!released).each([
      ["released", "today's", () => server],
      ["today", "the released", () => serveRecording({ allowedOrigins: [site] }, released)],
    ])("of %s draws from %s server", async (version, _, startServer) => {
      const mixed = await hostPage(`${site}/${version}/element.js`);
      expect(await draw(mixed, { src: await startServer(), repo: "acme/app" })).toContain("Launch");
    });
  });

  it("a static site opens released settings", async () => {
    const settings = stored("settings.json");
    const { apiUrl, value } = settings.token;
    await outputOf(["build", "site", "acme/other"]);
    const config = { apiUrl, repos: ["acme/other"], now: stored("recording.json").recorded_at };
    writeFileSync(join(scratch, "site/config.json"), JSON.stringify(config));

    const { page } = await openPage(browser);
    const sent = new Set();
    await page.route(`${apiUrl}/**`, async (route) => {
      sent.add(route.request().headers().authorization);
      const reply = await fetch(route.request().url().replace(apiUrl, `${server}/github`));
      const headers = { "access-control-allow-origin": "*" };
      await route.fulfill({ status: reply.status, json: await reply.json(), headers });
    });
    await page.addInitScript(`localStorage["burnline:/site/:settings"] = ${JSON.stringify(JSON.stringify(settings))}`);
    await page.goto(`${site}/site/#/acme/app/2`);

    // 17 points is the scope only by the stored size label.
    await expect.poll(() => page.locator("main").textContent(), WAIT).toContain("15 of 17");
    expect([...sent]).toEqual([`Bearer ${value}`]);
    expect(await page.evaluate(() => getComputedStyle(document.documentElement).colorScheme)).toBe("dark");
    await page.getByRole("button", { name: "Settings" }).click();
    const field = (label: string) => page.getByRole("dialog").getByLabel(label);
    expect(await field("Repositories").inputValue()).toBe("acme/app");
    expect(await field("Time zone").inputValue()).toBe("Europe/Berlin");
    expect(await field("Holidays").inputValue()).toBe("2026-03-12, 2026-12-28..2026-12-31");
    expect(await field("Poll interval").inputValue()).toBe("300");
    expect([await field("Fri").isChecked(), await field("Remember").isChecked()]).toEqual([true, true]);
  });
});
