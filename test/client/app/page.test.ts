import { describe, expect, it } from "vitest";
import { chromiumPath } from "../../support/browser.js";
import { appRepo, NOW } from "../support/repos.js";
import {
  doneFigure,
  eventually,
  press,
  startGitHub,
  startServed,
  startStatic,
  textOf,
  useBrowser,
} from "../support/sites.js";

describe.skipIf(!chromiumPath)("the page across renders", () => {
  const open = useBrowser();

  async function openApp(hash = "") {
    const site = await startServed([appRepo()], { pollSeconds: 1 });
    return { ...site, ...(await open(site.url + hash)) };
  }

  it("keeps a half-typed date through an update", async () => {
    const { page, github } = await openApp();
    const due = page.getByLabel("What-if due", { exact: true });
    await due.focus();
    // Month, day and the first two digits of the year.
    await page.keyboard.type("032020");
    github.repo().close(6);
    await doneFigure(page).toBe("22 of 33 points");
    await page.keyboard.type("27");
    await eventually(() => page.url()).toContain("due=2027-03-20");
  });

  it("keeps what was typed in the settings through an update", async () => {
    const { page, github } = await openApp();
    await press(page, "Settings");
    await page.getByLabel("Holidays").fill("2026-12");
    await page.getByLabel("Theme").selectOption("dark");
    await page.getByLabel("Sat").uncheck();
    github.repo().close(6);
    await doneFigure(page).toBe("22 of 33 points");
    expect(await page.getByLabel("Holidays").inputValue()).toBe("2026-12");
    expect(await page.getByLabel("Theme").inputValue()).toBe("dark");
    expect(await page.getByLabel("Sat").isChecked()).toBe(false);
  });

  it("moves focus to the main content when the focused element goes", async () => {
    const { page } = await openApp("#/acme/app/1?label=bug");
    await press(page, "Clear: Label bug");
    await eventually(() => page.evaluate(() => document.activeElement?.tagName)).toBe("MAIN");
  });

  it("keeps an error's panel and its focus through updates, out of wall mode and in the chosen theme", async () => {
    const { page, github } = await openApp("#/acme/app/1?chart=pie&wall=1&theme=dark");
    const remove = page.getByRole("button", { name: "Remove chart from the address" });
    await remove.focus();
    github.repo().addMilestone("v9");
    github.repo().close(6);
    await textOf(page.getByLabel("Milestone").locator("option")).toContain("v9");
    await textOf(page.locator(":focus")).toBe("Remove chart from the address");
    expect(await page.getByRole("banner").isVisible()).toBe(true);
    expect(await page.locator("html").getAttribute("data-theme")).toBe("dark");
    await remove.click();
    await doneFigure(page).toBe("22 of 33 points");
    await page.getByRole("banner").waitFor({ state: "hidden" });
    expect(await page.getByRole("alert").count()).toBe(0);
  });

  it("recovers from a failed first load without a reload", async () => {
    const { url, github } = await startServed([appRepo()], { pollSeconds: 1 });
    github.fail({ kind: "html" });
    const { page } = await open(url);
    await textOf(page.getByRole("alert")).toMatch(/not what GitHub's API sends/);
    github.heal();
    await doneFigure(page).toBe("14 of 33 points");
  });

  it("says so when a script that loads on demand is gone", async () => {
    const { page, url } = await openApp();
    await page.locator(".chart svg").first().waitFor();
    await page.route("**/assets/*.js", (route) => route.fulfill({ status: 404 }));
    await press(page, "Settings");
    await textOf(page.locator(".banner[role=alert]")).toContain("Part of this page failed");
    await page.goto(`${url}#/`);
    await textOf(page.locator(".problem")).toMatch(/This cannot be shown Part of this page failed/);
  });

  it("gives a repo its owner's view keys where its own entry leaves them out", async () => {
    const repos = [
      { name: "acme/app", unit: "issues" },
      { name: "acme/*", offDays: [4, 5, 6, 7], unit: "points" },
    ];
    const { page } = await open(
      (await startStatic({ apiUrl: (await startGitHub([appRepo()])).url, repos, now: NOW })).url,
    );
    await doneFigure(page).toBe("5 of 10 issues");
    await textOf(page.locator(".figures")).toContain("Working days left 1");
  });
});
