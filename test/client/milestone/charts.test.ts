import type { Page } from "playwright-core";
import { describe, expect, it } from "vitest";
import { demoRecordings } from "../../../server/fake/demo/index.js";
import { chromiumPath } from "../../support/browser.js";
import { appRepo, NOW } from "../support/repos.js";
import { eventually, press, startServed, textOf, useBrowser } from "../support/sites.js";

describe.skipIf(!chromiumPath)("the dashboard's charts", () => {
  const open = useBrowser();
  const keyOf = (page: Page, key: string) => eventually(() => new URLSearchParams(page.url().split("?")[1]).get(key));

  async function pointAt(page: Page, chart: string, share: number) {
    const plot = page.locator(chart).getByRole("slider");
    await plot.scrollIntoViewIfNeeded();
    const { x, y, width, height } = await plot.boundingBox();
    await page.mouse.move(x + width * share, y + height / 2, { steps: 3 });
  }

  async function openApp(hash = "", options = {}) {
    const site = await startServed([appRepo()], options);
    const opened = await open(site.url + hash);
    await textOf(opened.page.getByRole("region", { name: "Scope changes" })).toContain("Removed");
    return { ...site, ...opened };
  }

  it("keeps the legend's choices, the brush and the clicked day in the address", async () => {
    const { page } = await openApp();
    await press(page, "Ideal");
    await keyOf(page, "hidden").toBe("ideal");
    await pointAt(page, ".plot .chart", 0.06);
    await page.mouse.down();
    await pointAt(page, ".plot .chart", 0.3);
    await page.mouse.up();
    await keyOf(page, "zoom").toMatch(/^2026-03-0\d,2026-03-\d\d$/);
    await pointAt(page, ".plot .chart", 0.5);
    await page.mouse.down();
    await page.mouse.up();
    await keyOf(page, "day").toMatch(/^2026-03-\d\d$/);

    await page.reload();
    await page.getByRole("button", { name: "Ideal", pressed: false }).waitFor();
    await page.locator(".day h2").waitFor();
    await press(page, "Show all");
    await keyOf(page, "zoom").toBe(null);
  });

  it("loads activity, flow and the work map when they are opened, and points at one day in all time charts", async () => {
    const { page, requests } = await openApp();
    for (const [name, type] of [
      ["Activity", "activity"],
      ["Flow", "flow"],
      ["Work map", "workmap"],
    ]) {
      requests.length = 0;
      await page.locator("summary", { hasText: name }).click();
      await page.locator(`.chart.${type} svg`).first().waitFor();
      expect(requests.some((url) => url.endsWith(".js"))).toBe(true);
    }
    await pointAt(page, ".chart.flow", 0.35);
    const days = () =>
      page.locator(".chart [role=slider]").evaluateAll((all) => all.map((one) => one.ariaValueText?.slice(0, 14)));
    await eventually(days).toEqual(Array(3).fill("Thu 5 Mar 2026"));
    await press(page, "Grouped");
    await keyOf(page, "bars").toBe("grouped");
    expect(await page.getByRole("button", { name: "Commits" }).count()).toBe(0);
  });

  it("shows commits per author where commits are on, and reads them once", async () => {
    const { url, github } = await startServed(demoRecordings(Date.parse(NOW)), { commits: true });
    const { page, requests } = await open(`${url}#?show=activity`);
    await page.locator(".chart.activity svg").first().waitFor();
    expect(github.requests.some(({ url }) => url.includes("/commits"))).toBe(false);
    await press(page, "Commits");
    await textOf(page.locator(".chart.activity")).toMatch(/otter-demo.*Commits/);
    requests.length = 0;
    await page.getByRole("slider", { name: "As of" }).fill("20");
    await page.getByLabel("What-if start", { exact: true }).fill("2026-02-18");
    await keyOf(page, "start").toBe("2026-02-18");
    expect(requests.filter((url) => url.includes("/commits"))).toEqual([]);
  });
});
