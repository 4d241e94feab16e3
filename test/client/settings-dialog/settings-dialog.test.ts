import { readFileSync } from "node:fs";
import type { Page } from "playwright-core";
import { describe, expect, it } from "vitest";
import { readForm } from "../../../client/settings-dialog/read-form.js";
import { chromiumPath } from "../../support/browser.js";
import { appRepo, NOW } from "../support/repos.js";
import { doneFigure, press, startGitHub, startStatic, textOf, useBrowser } from "../support/sites.js";

const KEY = "burnline:/site/:settings";
// Visitors have this in their browsers: it must always open, so never edit the fixture.
const VERSION_1 = readFileSync(new URL("../settings/fixtures/settings-v1.json", import.meta.url), "utf8");

describe("readForm", () => {
  it.each([
    ["^size (\\d+)$", true],
    ["^(?:sp|points)[: ]*(\\d+(?:\\.\\d+)?)$", true],
    ["^(a+)+$", false],
    ["((\\w|\\d))*!", false],
    ["(.*).*.*.*.*.*.*!", false],
  ])("takes the size pattern %s: %s", (pattern, taken) => {
    const form = new FormData();
    form.set("sizeLabel", pattern);
    const read = () => readForm(form, {}).view.sizeLabel;
    if (taken) expect(read()).toBe(pattern);
    else expect(read).toThrow(/very slow/);
  });
});

describe.skipIf(!chromiumPath)("the settings dialog", () => {
  const open = useBrowser();
  const daysLeft = (page: Page) => textOf(page.locator("dt:text-is('Working days left') + dd"));

  async function openSite(script = "", config = {}) {
    const github = await startGitHub([appRepo()]);
    const { url } = await startStatic({ apiUrl: github.url, repos: ["acme/app"], now: NOW, ...config });
    const { page } = await open(url, {}, (page) => page.addInitScript(script));
    await doneFigure(page).toBe("14 of 33 points");
    return { page, url };
  }

  const storing = (text: string) => `localStorage["${KEY}"] ??= ${JSON.stringify(text)}`;
  const stored = (page: Page) => page.evaluate((key) => localStorage[key], KEY);

  async function saveHolidays(page: Page, holidays: string) {
    await press(page, "Settings");
    await page.getByLabel("Holidays").fill(holidays);
    await press(page, "Save");
  }

  it("offers dropLabels and kind, and keeps what an earlier release stored", async () => {
    const { page } = await openSite(storing('{"version":1,"view":{"holidays":["2026-03-12"]}}'));
    await press(page, "Settings");
    await page.getByLabel("Labels that mean dropped").fill("stale, won't fix");
    await page.getByLabel("Milestones are").selectOption("Releases");
    await press(page, "Save");
    await page.reload();
    await page.getByText("Projected ship date").waitFor();
    expect(JSON.parse(await stored(page)).view).toEqual({
      holidays: ["2026-03-12"],
      dropLabels: ["stale", "won't fix"],
      kind: "release",
    });
  });

  it("lays the address over stored settings over config.json, and stores only what differs", async () => {
    const { page, url } = await openSite("", { holidays: "2026-03-12" });
    await daysLeft(page).toBe("2");
    await saveHolidays(page, "2026-03-12 .. 2026-03-13");
    await page.reload();
    await daysLeft(page).toBe("1");
    expect(JSON.parse(await stored(page))).toEqual({
      version: 1,
      view: { holidays: ["2026-03-12..2026-03-13"] },
      theme: "auto",
      remember: false,
    });
    await page.goto(`${url}#/acme/app/1?holidays=`);
    await daysLeft(page).toBe("3");
  });

  it("applies format 1, and resets it on request", async () => {
    const { page } = await openSite(storing(VERSION_1));
    await daysLeft(page).toBe("1");
    expect(await page.evaluate(() => getComputedStyle(document.documentElement).colorScheme)).toBe("dark");
    await press(page, "Settings");
    await textOf(page.getByRole("dialog")).toContain("all of an owner's GitHub Pages sites share storage");
    await press(page, "Reset all");
    await daysLeft(page).toBe("3");
    expect(await stored(page)).not.toContain("not-a-real-token");
  });

  it("names a bad value and keeps what was typed", async () => {
    const { page } = await openSite();
    await saveHolidays(page, "25/12/2026");
    await textOf(page.getByRole("alert")).toMatch(/holidays cannot be "25\/12\/2026"\. Write a real date/);
    expect(await page.locator(":focus").inputValue()).toBe("25/12/2026");
  });

  it("leaves a newer version's settings as they are", async () => {
    const newer = JSON.stringify({ version: 2, theme: "dark", novelty: true });
    const { page } = await openSite(storing(newer));
    await saveHolidays(page, "2026-03-12");
    await textOf(page.getByRole("alert")).toContain("A newer Burnline");
    await daysLeft(page).toBe("2");
    expect(await stored(page)).toBe(newer);
  });

  it.each([
    ["full", "Storage.prototype.setItem = () => { throw new DOMException('', 'QuotaExceededError'); }"],
    [
      "blocked",
      "Object.defineProperty(window, 'localStorage', { get() { throw new DOMException('', 'SecurityError'); } })",
    ],
  ])("works for the visit when storage is %s, and says so", async (_name, script) => {
    const { page } = await openSite(script);
    await saveHolidays(page, "2026-03-12");
    await textOf(page.getByRole("alert")).toContain("full or blocked");
    await daysLeft(page).toBe("2");
  });

  it("starts afresh from corrupt storage", async () => {
    const { page } = await openSite();
    await saveHolidays(page, "2026-03-12");
    for (const damage of ["cut", "hollow", "holed"]) {
      await textOf(page.getByRole("region", { name: "Scope changes" })).toContain("Removed");
      await page.evaluate((how) => {
        for (const key of Object.keys(localStorage)) {
          const text = localStorage[key];
          localStorage[key] = {
            cut: text.slice(0, 30),
            hollow: text.replace(/"(milestones|issues)":/g, '"lost$1":'),
            holed: text.replace(/"(milestones|events)":\[/g, "$&null,"),
          }[how];
        }
      }, damage);
      await page.reload();
      await doneFigure(page).toBe("14 of 33 points");
      await daysLeft(page).toBe("3");
    }
  });
});
