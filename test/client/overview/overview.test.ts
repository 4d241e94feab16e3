import { describe, expect, it } from "vitest";
import { chromiumPath } from "../../support/browser.js";
import { teamRepo as madeTeam, organisation } from "../../support/organisation.js";
import { apiRepo, appRepo, NOW, record, teamRepo } from "../support/repos.js";
import { axeViolations, doneFigure, eventually, press, startServed, textOf, useBrowser } from "../support/sites.js";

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
      /^acme\/gone GitHub cannot find.* \| acme\/bare No open milestones/,
    );
    await textOf(page.locator("tbody .repo")).toBe("acme/app | acme/app");
  });

  const organisationOf = (repos: number) => [
    ...organisation(repos, Date.parse(NOW), { issues: 8 }),
    madeTeam(90, Date.parse(NOW) - 200 * 86_400_000, { milestones: 1, issues: 3 }),
    madeTeam(91, Date.parse(NOW), { milestones: 1, issues: 3, name: "other/tools" }),
  ];

  it("names the teams in trouble, and searches, filters and sorts with no request for a plan", async () => {
    const { url } = await startServed(organisationOf(22), { repos: ["acme/*", "other/*"], token: "made-up" });
    const { page, requests } = await open(`${url}#/`);
    await textOf(page.locator(".overview-head p")).toBe("68 open milestones, 1 of them dormant or archived");
    await page.locator(".reading").waitFor({ state: "detached" });
    const { rows } = await (await fetch(`${url}api/overview.json`)).json();
    const soon = new Date(Date.parse(NOW) + 14 * 86_400_000).toISOString().slice(0, 10);
    const trouble = rows.filter((row) => /late|risk/.test(row.status) && row.milestone.due <= soon && !row.dormant);
    const teams = new Set(trouble.map(({ repo }) => repo)).size;
    await textOf(page.locator(".trouble h2")).toBe(`${teams} of 23 repositories are in trouble this week`);
    expect(await page.locator("tbody tr").count()).toBe(40);
    expect(requests.some((each) => each.includes("overview.json?first=acme/repo-"))).toBe(true);
    expect(await axeViolations(page)).toEqual([]);

    await press(page, `In trouble ${trouble.length}`);
    await eventually(() => page.locator("tbody tr").count()).toBe(trouble.length);
    await press(page, /^All \d/);
    await page.getByRole("searchbox").fill("BETA 0007");
    await textOf(page.locator("tbody tr")).toMatch(/^Public beta acme\/repo-0007 [^|]*$/);
    await page.getByRole("searchbox").fill("");
    await page.getByLabel("Owner").selectOption("other");
    await textOf(page.locator("tbody .repo")).toBe("other/tools");
    await page.getByLabel("Owner").selectOption("");
    await press(page, "Status");
    await textOf(page.locator("tbody .status").first()).toMatch(/late/i);
    await page.getByText("Dormant and archived (1)").click();
    await textOf(page.locator(".resting tbody .repo")).toBe("acme/repo-0090");
    expect(requests.filter((each) => /snapshot|milestones\.json/.test(each))).toEqual([]);

    // So many repos are not counted again in the browser, until a search has narrowed them.
    await page.goto(`${url}#/?unit=issues`);
    await textOf(page.locator(".banner")).toMatch(/follow the server's settings/);
    await page.getByRole("searchbox").fill("tools");
    await textOf(page.locator("tbody .progress")).toMatch(/of 3 issues$/);
  });

  it("wraps a long name between its words, and gives no all-clear before it has figures", async () => {
    const name = "acme/InfrastructureProvisioning_configuration.management";
    const { url, github } = await startServed([madeTeam(1, Date.parse(NOW), { milestones: 1, issues: 3, name })], {
      token: "made-up",
    });
    github.fail({ kind: "hang", path: "milestone=" });
    const { page } = await open(`${url}#/`);
    await textOf(page.locator(".trouble h2")).toBe("Not known yet who is in trouble");
    await textOf(page.locator("tbody .repo")).toBe(name);
    for (const width of [1280, 360]) {
      await page.setViewportSize({ width, height: 800 });
      const linesOfWords = await page.locator("tbody .repo").evaluate((cell) =>
        [...cell.childNodes]
          .filter((node) => node.textContent)
          .map((word) => {
            const range = document.createRange();
            range.selectNode(word);
            return range.getClientRects().length;
          }),
      );
      expect(linesOfWords).toEqual([1, 1, 1, 1, 1]);
    }
  });

  it.each([
    [["acme/calm"], "Nothing is in trouble this week"],
    [["acme/calm", "acme/gone"], "No trouble found so far"],
  ])("with %j, of which only the first can be read, says %j", async (repos, heading) => {
    const undated = record("acme/calm", (repo) => void repo.addIssue({ milestone: repo.addMilestone("Backlog") }));
    const { page } = await open(`${(await startServed([undated], { repos })).url}#/`);
    await page.locator("tbody .status").waitFor();
    await page.locator(".reading").waitFor({ state: "detached" });
    await textOf(page.locator(".trouble h2")).toBe(heading);
  });

  it("does not count an owner that could not be listed as having no milestones", async () => {
    const { url, github } = await startServed([appRepo()], { repos: ["acme/*"] });
    github.fail({ kind: "sso" });
    const { page } = await open(`${url}#/`);
    await textOf(page.locator(".overview-head p")).toBe("Not loaded.");
    await textOf(page.locator(".banner")).toMatch(/^acme\/\*: /);
  });

  it("shows the visitor's own repos, and says which the server lacks", async () => {
    const { url } = await startServed([appRepo(), apiRepo()]);
    const settings = JSON.stringify({ version: 1, repos: ["acme/api", "acme/other"] });
    const { page } = await open(`${url}#/`, {}, (blank) =>
      blank.addInitScript((text) => localStorage.setItem("burnline:/tools/burnline/:settings", text), settings),
    );
    await textOf(page.locator("tbody .repo")).toBe("acme/api");
    await textOf(page.locator(".asides li")).toMatch(/^acme\/other This server does not offer/);
  });

  it("shows an earlier day's status as such, and keeps its rows when the server goes away", async () => {
    const { url, stop } = await startServed([apiRepo()], { pollSeconds: 1 });
    const asEarlier = async (route) => {
      const reply = await route.fetch().catch(() => undefined);
      if (!reply) return route.abort();
      const overview = await reply.json();
      const rows = overview.rows.map(({ repo, milestone, ...figures }) => ({
        repo,
        milestone,
        earlier: figures.status && { ...figures, today: "2026-03-09" },
      }));
      return route.fulfill({ json: { ...overview, rows } });
    };
    const { page } = await open(`${url}#/`, {}, (blank) => blank.route("**/overview.json*", asEarlier));
    await textOf(page.locator("tbody .outlook")).toBe("Was: late As of 9 Mar.");
    await textOf(page.locator(".reading")).toBe("Today's figures for 0 of 1 plans");
    stop();
    await textOf(page.locator(".banner")).toMatch(/could not be reached/);
    await textOf(page.locator("tbody .repo")).toBe("acme/api");
  });

  it("is read repo by repo from a server that has no overview of its own", async () => {
    const { url } = await startServed([appRepo(), apiRepo()], { repos: ["acme/*"] });
    const { page } = await open(`${url}#/acme`, {}, (blank) =>
      blank.route("**/overview.json*", (route) => route.fulfill({ status: 404, body: "Not found" })),
    );
    await eventually(() => page.locator("tbody .sparkline svg").count()).toBe(3);
    expect(await page.locator(".banner").count()).toBe(0);
  });

  it("reads a few repos all the same when half of the quota is gone", async () => {
    const { url, github } = await startServed([appRepo(), apiRepo()]);
    github.setQuota({ limit: 5000, remaining: 2000 });
    const { page } = await open(`${url}#/`);
    await eventually(() => page.locator("tbody .sparkline svg").count()).toBe(3);
  });
});
