import type { Page } from "playwright-core";
import { describe, expect, it } from "vitest";
import { chromiumPath } from "../../support/browser.js";
import { graphql } from "../../support/graphql.js";
import { apiRepo, appRepo, bigRepo, NOW, record } from "../support/repos.js";
import {
  axeViolations,
  doneFigure,
  eventually,
  press,
  startGitHub,
  startServed,
  startStatic,
  storedText,
  textOf,
  useBrowser,
} from "../support/sites.js";

const TOKEN = "github_pat_only_for_this_test";

async function enterToken(page: Page, remember: boolean, button = "Settings") {
  await press(page, button);
  await page.getByLabel("Personal token").fill(TOKEN);
  await page.getByLabel("Remember").setChecked(remember);
  await press(page, "Save");
}

describe.skipIf(!chromiumPath)("a static site", () => {
  const open = useBrowser();

  it("opens a typed repo, owner or milestone URL, and says when it is none of them", async () => {
    const github = await startGitHub([appRepo(), apiRepo()]);
    const { page } = await open((await startStatic({ apiUrl: github.url, now: NOW })).url);
    const find = async (text: string) => {
      await page.getByLabel("milestone or project URL").fill(text);
      await page.keyboard.press("Enter");
    };
    await find("what is this?");
    await textOf(page.getByRole("alert")).toContain("is not a GitHub address");
    expect(await axeViolations(page)).toEqual([]);
    await find("https://github.com/orgs/acme");
    await textOf(page.locator("tbody .repo")).toBe("acme/api | acme/app | acme/app");
    await find("https://github.com/acme/app/milestone/2");
    await textOf(page.locator("h1")).toBe("v2");
    await find("acme/app");
    await doneFigure(page).toBe("14 of 33 points");
  });

  it("takes sizes from an issue field, and says that it cannot date them without a token", async () => {
    const github = await startGitHub([appRepo()]);
    for (const number of github.repo().issues.keys()) github.repo().setIssueField(number, "Points", 0);
    github.repo().setIssueField(6, "Points", 40);
    const repos = [{ name: "acme/app", sizeField: "Points" }];
    const { page } = await open((await startStatic({ apiUrl: github.url, repos, pollSeconds: 1, now: NOW })).url);
    await doneFigure(page).toBe("0 of 40 points");
    await eventually(() => page.locator("body").textContent()).toContain("When Points was set is not known");
  });

  it("polls, and keeps the chart while GitHub fails", async () => {
    const github = await startGitHub([appRepo()]);
    const { page } = await open(
      (await startStatic({ apiUrl: github.url, repos: "acme/app", pollSeconds: 1, now: NOW })).url,
    );
    await doneFigure(page).toBe("14 of 33 points");
    github.repo().close(6);
    await doneFigure(page).toBe("22 of 33 points");
    github.fail({ kind: "reset" });
    await textOf(page.locator(".banner")).toMatch(/Stale: .*GitHub could not be reached/);
    await doneFigure(page).toBe("22 of 33 points");
  });

  it("spends a small quota on the issue list first, and says until when it is used up", async () => {
    const github = await startGitHub([bigRepo("acme/big", 400)], { quota: { limit: 60, remaining: 16 } });
    const { page } = await open(
      `${(await startStatic({ apiUrl: github.url, pollSeconds: 1, now: NOW })).url}#/acme/big`,
    );
    await doneFigure(page).toBe("600 of 1,200 points");
    await textOf(page.locator(".banner").first()).toMatch(/60 calls an hour is used up until \d+:\d\d/);
    await page.waitForTimeout(1500);
    const kinds = github.requests.map(({ url }) => /\/(events|issues)\?/.exec(url)?.[1]).filter(Boolean);
    expect(kinds.lastIndexOf("issues")).toBeLessThan(kinds.lastIndexOf("events"));
    expect(github.totals.requests).toBe(10);
  });

  it("polls only as fast as the quota lasts, and keeps what it read for the next visit", async () => {
    const github = await startGitHub([appRepo()], { quota: { limit: 60 } });
    const site = await startStatic({ apiUrl: github.url, repos: ["acme/app"], pollSeconds: 1 });
    // The lists load once they are near the window, and today's date puts them further down.
    const { page } = await open(site.url, { viewport: { width: 1280, height: 2000 } });
    await textOf(page.getByRole("region", { name: "Scope changes" })).toContain("Removed");
    github.clearLog();
    await page.waitForTimeout(2500);
    site.config = JSON.stringify({ apiUrl: github.url, repos: ["acme/app"] });
    await page.reload();
    await textOf(page.getByRole("region", { name: "Scope changes" })).toContain("Removed");
    expect(github.requests).toEqual([]);
  });

  it("leaves half of an anonymous quota alone in the overview", async () => {
    const repos = Array.from({ length: 30 }, (_, index) =>
      record(`acme/repo-${index}`, (repo) => void repo.addIssue({ milestone: repo.addMilestone(`m${index}`) })),
    );
    const github = await startGitHub(repos, { quota: { limit: 60 } });
    const { page } = await open(`${(await startStatic({ apiUrl: github.url, now: NOW })).url}#/acme`);
    await textOf(page.locator(".asides")).toContain("to save GitHub's hourly quota");
    await textOf(page.locator("main")).not.toContain("Loading");
    expect(github.totals.requests).toBeLessThanOrEqual(30);
    expect(await page.locator("tbody .sparkline svg").count()).toBeGreaterThan(5);
  });

  it("keeps a token and private data in memory, and stores them only while Remember is ticked", async () => {
    const github = await startGitHub([appRepo(true)], { tokens: { [TOKEN]: {} } });
    const { page } = await open((await startStatic({ apiUrl: github.url, repos: ["acme/app"], now: NOW })).url);
    await textOf(page.getByRole("alert")).toContain("a private repository needs a token");
    await enterToken(page, false, "Enter a token");
    await textOf(page.getByRole("region", { name: "Scope changes" })).toContain("Removed");
    expect(await storedText(page)).not.toMatch(/github_pat|Checkout/);

    await enterToken(page, true);
    await eventually(() => storedText(page)).toContain("Checkout");
    await page.reload();
    await doneFigure(page).toBe("14 of 33 points");

    await enterToken(page, false);
    await doneFigure(page).toBe("14 of 33 points");
    expect(await storedText(page)).not.toMatch(/github_pat|Checkout/);
    await page.reload();
    await textOf(page.getByRole("alert")).toContain("a private repository needs a token");
  });

  it("reads history by GraphQL once it has a token, and only then fetches the code for that", async () => {
    const github = await startGitHub([bigRepo("acme/big", 120)], { graphql, basePath: "/api/v3" });
    github.fail({ kind: "status", status: 502, path: /events.*&page=/ });
    const site = await startStatic({ apiUrl: github.url, repos: ["acme/big"], now: NOW });
    const { page, requests } = await open(site.url);
    async function hasCode() {
      const scripts = requests.filter((url) => url.endsWith(".js")).map(async (url) => (await fetch(url)).text());
      return (await Promise.all(scripts)).some((script) => script.includes("timelineItems"));
    }
    await textOf(page.locator(".notes")).toContain("Not all of the history could be read");
    expect(await hasCode()).toBe(false);

    await enterToken(page, false);
    await eventually(() => github.requests.some(({ url, status }) => url === "/api/graphql" && status === 200)).toBe(
      true,
    );
    await textOf(page.locator("main")).not.toMatch(/Not all of the history|Loading history/);
    expect(await hasCode()).toBe(true);
  });

  it("goes on polling after one 401", async () => {
    const github = await startGitHub([appRepo()]);
    const site = await startStatic({ apiUrl: github.url, repos: ["acme/app"], pollSeconds: 1, now: NOW });
    const { page } = await open(site.url);
    await enterToken(page, false);
    await eventually(() => github.requests.at(-1)?.headers.authorization).toBe(`Bearer ${TOKEN}`);
    github.fail({ kind: "status", status: 401, times: 1 });
    await eventually(() => github.requests.some(({ status }) => status === 401)).toBe(true);
    github.repo().close(6);
    await doneFigure(page).toBe("22 of 33 points");
  });

  it("sends a token only to the address it was entered for, which no URL parameter changes", async () => {
    const [first, second] = [await startGitHub([appRepo()]), await startGitHub([appRepo()])];
    const site = await startStatic({ apiUrl: first.url, repos: ["acme/app"], now: NOW });
    const { page } = await open(site.url);
    await enterToken(page, true);
    await eventually(() => first.requests.at(-1)?.headers.authorization).toBe(`Bearer ${TOKEN}`);

    const query = `apiUrl=${second.url}&serverUrl=${second.url}&host=${second.url}&sizeLabel=(bug)`;
    await page.goto(`${site.url}?${query}#/acme/app/1?${query}`);
    await doneFigure(page).toBe("14 of 33 points");
    expect(second.requests).toEqual([]);

    site.config = JSON.stringify({ apiUrl: second.url, now: NOW });
    await page.reload();
    await doneFigure(page).toBe("14 of 33 points");
    expect([...new Set(second.requests.map(({ headers }) => headers.authorization))]).toEqual([undefined]);
  });

  it("reads through a Burnline proxy that its config names", async () => {
    const site = await startStatic("");
    const proxy = await startServed([appRepo(true)], { token: TOKEN, allowedOrigins: [site.origin] });
    site.config = JSON.stringify({ apiUrl: `${proxy.url}github`, repos: ["acme/app"], now: NOW });
    const { page, requests } = await open(site.url);
    await textOf(page.getByRole("region", { name: "Scope changes" })).toContain("Removed");
    expect(requests.filter((url) => url.startsWith(proxy.github.url))).toEqual([]);
    expect(await storedText(page)).not.toContain("Checkout");
    await page.goto(`${site.url}#/acme/other`);
    await textOf(page.getByRole("alert")).toContain("add it to repos or projects in the config");
  });

  it("sends a proxy the password that the visitor gave it, and shows the proxy's stale replies as stale", async () => {
    const site = await startStatic("");
    const options = { access: { password: "open-sesame" }, allowedOrigins: [site.origin], pollSeconds: 1 };
    const proxy = await startServed([appRepo()], options);
    site.config = JSON.stringify({
      apiUrl: `${proxy.url}github`,
      repos: ["acme/app"],
      pollSeconds: 1,
      now: NOW,
      kind: "release",
    });
    const { page } = await open(`${proxy.url.replace("//", "//me:open-sesame@")}#/`);
    await page.goto(site.url);
    await textOf(page.getByRole("region", { name: "Scope changes" })).toContain("Removed");
    proxy.github.fail({ kind: "status", status: 503 });
    await textOf(page.locator(".banner")).toContain("Stale");
    await doneFigure(page).toBe("14 of 33 points");
  });

  it("reads a hand-written config with comments and burnchart's keys, in the viewer's zone", async () => {
    const github = await startGitHub([appRepo()]);
    const { url } = await startStatic(`\uFEFF{ // from burnchart
      "host": "${new URL(github.url).host}", "protocol": "http", "off_days": [4, 5, 6, 7],
      "size_label": "^size (8|5)$", "unit": "points", "now": "${NOW}", }`);
    const { page } = await open(`${url}#!/acme/app/1`, { timezoneId: "Asia/Shanghai" });
    await doneFigure(page).toBe("5 of 18 points");
    await textOf(page.locator(".figures")).toContain("Working days left 1");
    await textOf(page.locator(".chart")).toContain("Asia/Shanghai");
  });

  it.each([
    ['{\n"token": "hunter2" "repos": []}', /^config\.json is not valid JSON at line 2\./],
    ['{"offDays": ["caturday"]}', /In config\.json, offDays cannot be "caturday"/],
    ['{"repos": ["a b"]}', /In config\.json, repos cannot be "a b"/],
    ['{"apiUrl": "https://me:hunter2@example.test"}', /In config\.json, apiUrl/],
  ])("explains the bad config %s", async (config, message) => {
    const { page } = await open((await startStatic(config)).url);
    await textOf(page.getByRole("alert")).toMatch(message);
    expect(await page.content()).not.toContain("hunter2");
  });
});
