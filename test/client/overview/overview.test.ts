import { describe, expect, it } from "vitest";
import { chromiumPath } from "../../support/browser.js";
import { apiRepo, appRepo, record, teamRepo } from "../support/repos.js";
import { doneFigure, eventually, press, startServed, textOf, useBrowser } from "../support/sites.js";

describe.skipIf(!chromiumPath)("the overview", () => {
  const open = useBrowser();

  it("gives each open milestone a sparkline, progress and status, and sorts them", async () => {
    const { url, streams } = await startServed([appRepo(), apiRepo()], { repos: ["acme/*"] });
    const { page } = await open(`${url}#/`);
    await textOf(page.locator("tbody .repo")).toBe("acme/api | acme/app | acme/app");
    await textOf(page.locator("tbody tr").first()).toMatch(/^v1 .*0% 0 of 2 points 6 Mar Late/);
    await eventually(() => page.locator("tbody .sparkline svg").count()).toBe(3);
    await press(page, "Progress");
    await press(page, "Progress");
    await textOf(page.locator("tbody .progress").first()).toBe("42% 14 of 33 points");
    expect(await page.getByRole("columnheader", { name: "Progress" }).getAttribute("aria-sort")).toBe("descending");
    await page.getByLabel("Show closed milestones").check();
    await page.getByRole("link", { name: "v0" }).waitFor();
    expect(streams.open).toBe(0);
  });

  it("counts carry-over as not done", async () => {
    const { page } = await open(`${(await startServed([teamRepo()])).url}#/?closed=1`);
    await textOf(page.getByRole("row", { name: /^Sprint 2/ })).toMatch(/89% 24 of 27 points 27 Feb Carried over/);
  });

  it("prints as a table", async () => {
    const { url } = await startServed([appRepo(), apiRepo()]);
    const { page } = await open(`${url}#/`, { viewport: { width: 700, height: 900 } });
    await page.emulateMedia({ media: "print" });
    await eventually(() => page.locator("table").evaluate((table) => getComputedStyle(table).display)).toBe("table");
  });

  it("shows milestones that share a title as one, over one stream", async () => {
    const { url, streams } = await startServed([appRepo(), apiRepo()], { kind: "release" });
    const { page } = await open(`${url}#/`);
    await page.getByRole("link", { name: "View 2 repos as one" }).first().click();
    await doneFigure(page).toBe("14 of 35 points");
    await page.getByRole("link", { name: "api#1 Tokens" }).waitFor();
    await eventually(() => streams.open).toBe(1);
  });

  it("stands in at the bare address when the first repo has no chart, and says why for each repo", async () => {
    const repos = ["acme/bare", "acme/gone", "acme/app"];
    const { page } = await open((await startServed([record("acme/bare", () => {}), appRepo()], { repos })).url);
    await textOf(page.locator(".asides li")).toMatch(
      /acme\/bare .*[Nn]o milestones.* \| acme\/gone GitHub cannot find/,
    );
    await textOf(page.locator("tbody .repo")).toBe("acme/app | acme/app");
  });
});
