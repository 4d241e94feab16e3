import { describe, expect, it, onTestFinished } from "vitest";
import { matchScreen } from "../../client/app/screens.js";
import { readRoute } from "../../client/routing/route.js";
import { chromiumPath } from "../support/browser.js";
import { startServer } from "../support/server.js";
import { startSprintBoard } from "../support/sprint-board.js";
import { eventually, press, startStatic, storedText, textOf, useBrowser } from "./support/sites.js";

it.each([
  ["#/projects/acme/5", [], "projects/acme/5", "current"],
  ["#/projects/acme/5/all", ["projects/acme"], "projects/acme/5", "all"],
  ["#/projects/acme/5/12345678", [], "projects/acme/5", "12345678"],
  ["#/projects/acme/5", ["projects/acme"], "projects/acme", 5],
  ["#/projects/acme/5", ["projects/*"], "projects/acme", 5],
  ["#/projects/acme/5", ["projects/*", "projects/Acme/5"], "projects/acme/5", "current"],
  ["#/projects/acme", [], "projects/acme", "current"],
  ["", ["projects/acme/5"], "projects/acme/5", "current"],
])("the address %j, with %j on offer, is of %s", (hash, repos, repo, milestone) => {
  expect(matchScreen(readRoute(`http://page.invalid/${hash}`), repos, false).targets).toEqual([{ repo, milestone }]);
});

describe.skipIf(!chromiumPath)("a project in a browser", () => {
  const open = useBrowser();
  const title = (page) => textOf(page.getByRole("heading", { level: 1 }));
  const main = (page) => textOf(page.getByRole("main"));

  async function served(options = {}) {
    const world = await startSprintBoard();
    const { github, clock } = world;
    const runtime = { now: clock.now, page: { now: "2026-03-18T12:00:00Z" } };
    const keys = {
      projects: [{ name: "acme/5", timeZone: "Europe/Berlin" }],
      pollSeconds: 1,
      commits: true,
      ...options,
    };
    const server = await startServer({ github, recordings: [], runtime, options: keys });
    onTestFinished(server.close);
    return { ...world, url: server.url };
  }

  it("is called a project in the overview, alone or among repos", async () => {
    const { page } = await open(`${(await served({ projects: ["acme/5", "acme/6"] })).url}/#/`);
    await textOf(page.locator(".overview-head p")).toBe("1 open plan. 1 project could not be read; see below.");
    await textOf(page.locator("thead")).toMatch(/^Plan Project Remaining/);
    await textOf(page.locator(".asides h2")).toBe("Other projects");
    await textOf(page.locator(".trouble h2")).toBe("This project is in trouble this week");

    const both = await served({ repos: ["acme/web"] });
    both.web.addMilestone("v1");
    await page.goto(`${both.url}/#/`);
    await textOf(page.locator(".overview-head p")).toBe("2 open plans");
    await textOf(page.locator("thead")).toMatch(/^Plan Repository or project Remaining/);
  });

  it("opens alone on its running iteration, follows a change, and leads to its other plans", async () => {
    const { url, board, items, clock, idOf } = await served();
    const { page, requests } = await open(`${url}/?show=activity&activity=commits`);
    await title(page).toBe("Sprint 2");
    await main(page).toMatch(/There is no database.*\(Europe\/Berlin\)/);
    clock.advance(60_000);
    board.retitle(items.open, "Sign out");
    await main(page).toContain("Sign out");

    await page.locator(".chart.activity svg").first().waitFor();
    expect(requests.filter((request) => request.includes("/github/"))).toEqual([]);

    await page.getByRole("link", { name: "previous sprint: Sprint 1" }).click();
    await title(page).toBe("Sprint 1");
    expect(page.url()).toContain(`#/projects/acme/5/${idOf("Sprint 1")}`);
    const menu = page.getByRole("combobox", { name: "Iteration" });
    await eventually(() => menu.inputValue()).toBe(idOf("Sprint 1"));
    await menu.selectOption({ label: "Whole project" });
    await title(page).toBe("Roadmap");
  });

  it("gives embed codes that work", async () => {
    const site = await startStatic({});
    const { url, idOf } = await served({ allowedOrigins: site.origin });
    const { page } = await open(`${url}/#/projects/acme/5/${idOf("Sprint 2")}`);
    await press(page, "Download or embed");
    const code = page.getByLabel("Embed code");
    const [, image] = /\((http[^)]+)\)/.exec(await code.inputValue());
    expect(await (await fetch(image)).text()).toContain("Sprint 2");
    await press(page, "Element");
    site.post = await code.inputValue();
    expect(site.post).toContain(`project="acme/5" iteration="${idOf("Sprint 2")}"`);

    await page.goto(`${site.origin}/post`);
    const chart = page.locator("burnline-chart");
    await chart.locator("svg").first().waitFor();
    await chart.evaluate((element) => element.setAttribute("type", "velocity"));
    await page.evaluate("window.open = (url) => { window.opened = url }; 0");
    await chart.getByRole("button", { name: "Sprint 1" }).click();
    expect(await page.evaluate("window.opened")).toBe(`${url}/#/projects/acme/5/${idOf("Sprint 1")}`);
    await chart.evaluate((element) => element.setAttribute("project", "acme/app"));
    await chart.getByText("Set it to owner/5").waitFor();
  });

  it("asks for a token in a static site, then shows the first look, says what it lacks, and stores nothing", async () => {
    const { github } = await startSprintBoard();
    const { url } = await startStatic({ apiUrl: github.url, now: "2026-03-18T12:00:00Z" });
    const { page } = await open(url);
    await page.getByRole("textbox").fill("https://github.com/orgs/acme/projects/5/views/1");
    await press(page, "Open");
    await main(page).toMatch(/only to a token.*read:project/);
    expect(github.totals.requests).toBe(0);
    await press(page, "Enter a token");
    await page.getByLabel("Personal token").fill("made-up");
    await page.getByLabel("Repositories").fill("https://github.com/orgs/acme/projects/5");
    await page.getByLabel("Remember").check();
    await press(page, "Save");
    await title(page).toBe("Sprint 2");
    await main(page).toMatch(/The record begins.*This site keeps no record/);
    expect(await storedText(page)).not.toContain("secret");
    await page.getByRole("link", { name: "Overview" }).click();
    await page.getByRole("link", { name: "Sprint 2" }).click();
    await title(page).toBe("Sprint 2");
  });
});
