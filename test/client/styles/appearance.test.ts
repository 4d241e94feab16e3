import { describe, expect, it } from "vitest";
import { demoRecordings } from "../../../server/fake/demo/index.js";
import { chromiumPath } from "../../support/browser.js";
import { apiRepo, appRepo, NOW, record } from "../support/repos.js";
import { axeViolations, eventually, press, startServed, textOf, useBrowser } from "../support/sites.js";

const LONG = "Unbroken".repeat(12);

/** Long names everywhere, and more of everything than any list shows. */
const crowded = () =>
  record(`acme/${LONG}`, (repo, on) => {
    const milestone = repo.addMilestone(`${LONG} ${LONG}`, { due: "2026-03-13" });
    for (let index = 0; index < 60; index++) {
      on(index < 30 ? "03-02" : "03-04");
      const labels = [LONG.slice(0, 50), "needs a second look", ...(index % 4 ? ["size 2"] : [])];
      const assignees = [index % 12, 12, 13].map((id) => `${LONG.slice(0, 36)}-${id}`);
      repo.addIssue({ title: `${LONG} and ${LONG}`, milestone, labels, assignees });
    }
    on("03-05");
    for (let number = 45; number <= 52; number++) repo.move(number, null);
    on("03-11");
    for (let number = 1; number <= 20; number++) repo.close(number);
    for (let number = 21; number <= 28; number++) {
      repo.label(number, "size 1");
      repo.label(number + 8, "blocked");
      repo.move(number + 16, null);
    }
  });

describe.skipIf(!chromiumPath)("the page's appearance", () => {
  const open = useBrowser();

  it.each(["light", "dark"] as const)("has no axe violations in %s", async (colorScheme) => {
    const { url } = await startServed(demoRecordings(Date.parse(NOW)));
    const hash = "#/demo-shop/storefront/current?day=2026-03-10&show=activity,flow,workmap&due=2026-03-12";
    const { page } = await open(url + hash, { colorScheme, reducedMotion: "reduce" });
    await page.locator(".chart.workmap svg").first().waitFor();
    await page.getByText("Table", { exact: false }).last().click();
    expect(await axeViolations(page)).toEqual([]);
    for (const name of ["Settings", "Download or embed"]) {
      await press(page, name);
      await page.getByRole("dialog").waitFor();
      expect(await axeViolations(page)).toEqual([]);
      await page.keyboard.press("Escape");
      await textOf(page.locator(":focus")).toBe(name);
    }
    await page.goto(`${url}#/?closed=1`);
    await page.locator(".sparkline svg").first().waitFor();
    await textOf(page.locator("main")).not.toContain("Loading");
    expect(await axeViolations(page)).toEqual([]);
    await page.goto(`${url}#/demo-shop/api/99`);
    await page.getByRole("alert").waitFor();
    expect(await axeViolations(page)).toEqual([]);
  });

  it.each([320, 768, 1280])("does not scroll sideways at %i px, and the chart follows the width", async (width) => {
    const { url } = await startServed([crowded()]);
    const { page } = await open(`${url}?day=2026-03-11`, { viewport: { width: 1000, height: 700 } });
    await page.locator(".chart svg").first().waitFor();
    await page.setViewportSize({ width, height: 700 });
    const spare = (selector: string) =>
      page
        .locator(selector)
        .evaluate((box) => Math.abs(box.clientWidth - Number(box.querySelector("svg")?.clientWidth)));
    const overflow = () => page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
    await eventually(() => spare(".plot .chart")).toBeLessThan(2);
    expect(await overflow()).toBeLessThanOrEqual(0);
    await page.goto(`${url}#/`);
    await page.locator(".sparkline svg").waitFor();
    expect(await overflow()).toBeLessThanOrEqual(0);
  });

  it("keeps the chart in a phone's first screen under a very long title", async () => {
    const wordy = record("acme/wordy", (repo) => repo.addIssue({ milestone: repo.addMilestone(LONG.repeat(3)) }));
    const { page } = await open((await startServed([wordy])).url, { viewport: { width: 320, height: 640 } });
    await page.locator(".chart svg").first().waitFor();
    expect((await page.locator("h1").boundingBox())?.height).toBeLessThan(60);
  });

  it("leaves the figures where they are when a day's list opens", async () => {
    const { url } = await startServed([appRepo()], { kind: "release" });
    const { page } = await open(`${url}#/acme/app/1`);
    await page.locator(".chart svg").first().waitFor();
    await page.getByRole("progressbar").waitFor({ state: "detached" });
    const top = async () => Number((await page.getByText("Pace per working day").boundingBox())?.y);
    const before = await top();
    await page.goto(`${url}#/acme/app/1?day=2026-03-05`);
    await page.locator(".day").waitFor();
    expect(Math.abs((await top()) - before)).toBeLessThan(8);
  });

  it("prints each view of a crowded milestone on one A4 or Letter page", async () => {
    const { url } = await startServed([crowded()]);
    const { page } = await open(url, { colorScheme: "dark" });
    for (const view of ["kind=release", "job=planning", "job=standup", "job=cut", "job=review&due=2026-03-10"]) {
      await page.goto(`${url}#?${view}`);
      await page
        .locator(view.startsWith("job") ? `[data-${view.split("&")[0]}] .panel` : ".stage > .figures")
        .waitFor();
      await page.locator(".chart svg").first().waitFor();
      await page.getByRole("progressbar").waitFor({ state: "detached" });
      await page.mouse.wheel(0, 100);
      await page.getByText("Look closer").waitFor();
      for (const format of ["A4", "Letter"]) {
        const pdf = (await page.pdf({ format })).toString("latin1");
        expect(pdf.match(/\/Type \/Page\b/g), `${view} on ${format}`).toHaveLength(1);
      }
    }
  });

  it.each(["planning", "standup", "review"])("fits a crowded sprint's %s on a wall screen", async (job) => {
    const { url } = await startServed([crowded()]);
    const { page } = await open(`${url}#?wall=1&job=${job}`, { viewport: { width: 1920, height: 1080 } });
    await page.locator(".panel").waitFor();
    await page.locator(".deeper").waitFor({ state: "attached" });
    await page.getByRole("progressbar").waitFor({ state: "detached" });
    await eventually(() => page.evaluate(() => document.documentElement.scrollHeight)).toBe(1080);
  });

  it("fills one screen in wall mode, and leaves it on Escape", async () => {
    const { page } = await open((await startServed([appRepo()])).url, { viewport: { width: 1920, height: 1080 } });
    await press(page, "Wall mode");
    await page.getByRole("banner").waitFor({ state: "hidden" });
    await eventually(async () => (await page.locator(".plot .chart").boundingBox())?.height).toBeGreaterThan(450);
    await textOf(page.getByRole("region", { name: "People" })).toContain("#6 Checkout 7 days");
    expect(await page.evaluate(() => document.documentElement.scrollHeight)).toBe(1080);
    await page.getByText("Points · UTC").waitFor();
    await page.keyboard.press("Escape");
    await page.getByRole("banner").waitFor();
  });

  it("gives the chart the whole width of an upright wall screen", async () => {
    const { url } = await startServed([appRepo()]);
    const { page } = await open(`${url}?wall=1`, { viewport: { width: 1080, height: 1920 } });
    await eventually(async () => (await page.locator(".plot .chart").boundingBox())?.width).toBeGreaterThan(950);
    expect(await page.evaluate(() => document.documentElement.scrollHeight)).toBe(1920);
  });

  it("takes its title, logo and colours from the config", async () => {
    const logo = "data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 1 1'/%3E";
    const theme = { title: "Acme releases", logo, colors: { accent: "#aa0055" } };
    const { page } = await open((await startServed([appRepo(), apiRepo()], { theme })).url);
    await eventually(() => page.title()).toBe("v1 · acme/app · Acme releases");
    expect(await page.locator(".brand img").getAttribute("src")).toBe(logo);
    const meter = await page
      .locator(".meter")
      .first()
      .evaluate((bar) => getComputedStyle(bar).backgroundImage);
    expect(meter).toContain("rgb(170, 0, 85)");
  });
});
