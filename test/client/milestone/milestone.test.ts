import { describe, expect, it } from "vitest";
import { chromiumPath } from "../../support/browser.js";
import { apiRepo, appRepo, bigRepo, record } from "../support/repos.js";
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

describe.skipIf(!chromiumPath)("a milestone's page", () => {
  const open = useBrowser();

  /** As a release. What a sprint shows in place of the figures and lists is tested in jobs/. */
  async function openApp(hash = "#/acme/app/1", options = { kind: "release" }) {
    const site = await startServed([appRepo(), apiRepo()], options);
    const opened = await open(site.url + hash);
    await opened.page.locator(".chart svg").first().waitFor();
    await opened.page.getByRole("progressbar").waitFor({ state: "detached" });
    return { ...site, ...opened };
  }

  it("gives the verdict and figures of the server's own report", async () => {
    const { page, url, outside } = await openApp();
    const report = await (await fetch(`${url}api/acme/app/1/report.json`)).json();
    await textOf(page.locator(".verdict")).toBe(report.verdict);
    await doneFigure(page).toBe("14 of 33 points");
    await textOf(page.locator(".figures")).toMatch(
      /Projected ship date \d+ \w+ .*Working days left 3 Due 13 Mar.* 6\.3 needed/,
    );
    await textOf(page.locator(".advice")).toContain(`${report.cut} points`);
    await textOf(page.locator(".notes .warning")).toMatch(/pull request/);
    expect(await page.title()).toBe("v1 · acme/app · Burnline");
    expect(outside).toEqual(["https://avatars.githubusercontent.com/u/0?v=4&s=96"]);
  });

  it("opens the current milestone from the bare address, a repo's, and burnchart's links", async () => {
    const { page, url } = await openApp("");
    await textOf(page.locator("h1")).toBe("v1");
    for (const hash of ["#/acme/app", "#/ACME/App/current", "#!/acme/app"]) {
      await page.goto(`${url}#!/acme/app/2`);
      await textOf(page.locator("h1")).toBe("v2");
      await page.goto(url + hash);
      await textOf(page.locator("h1")).toBe("v1");
    }
  });

  it("lists upcoming issues by size, with their other labels and initials for a failed avatar", async () => {
    const { page } = await openApp();
    const upcoming = page.getByRole("region", { name: "Upcoming" });
    await textOf(upcoming.getByRole("link")).toBe(
      "#6 Checkout | #7 Receipts | #12 Gift cards | #8 Dark theme | #10 Coupons",
    );
    const first = upcoming.getByRole("listitem").first();
    expect(await first.getByRole("link").getAttribute("href")).toBe("https://github.com/acme/app/issues/6");
    await textOf(first.getByRole("button")).toBe("bug");
    expect(await first.getByRole("button").evaluate((chip) => getComputedStyle(chip).backgroundColor)).toBe(
      "rgb(215, 58, 74)",
    );
    await textOf(first.getByRole("img", { name: "ann-lee" })).toBe("AL");
    await eventually(() => first.locator("img").count()).toBe(0);
    await textOf(page.getByRole("region", { name: "Closed today" }).getByRole("link")).toBe("#5 Export");
  });

  it("shows each person's progress and open issues, and the scope changes", async () => {
    const { page } = await openApp();
    const people = page.getByRole("region", { name: "People" });
    await textOf(people).toContain("ann-lee 1 open, 3 closed #6 58%");
    await textOf(people).toContain("Unassigned 2 open, 0 closed #12 #8 0%");
    const changes = textOf(page.getByRole("region", { name: "Scope changes" }));
    await changes.toContain("5 Mar Added #12 Gift cards +3");
    await changes.toContain("5 Mar Removed #9 Wish list −2");
  });

  it("shows the chip of a link that opens filtered, without loading the lower page", async () => {
    const site = await startServed([appRepo()]);
    const { page } = await open(`${site.url}#/acme/app/1?label=bug`, { viewport: { width: 1280, height: 500 } });
    await page.getByRole("button", { name: "Clear: Label bug" }).waitFor();
    expect(await page.getByRole("button", { name: "Show issues, people and more charts" }).count()).toBe(1);
    const scripts = await page.evaluate(() =>
      performance.getEntriesByType("resource").flatMap(({ name }) => (name.endsWith(".js") ? name : [])),
    );
    const code = (await Promise.all(scripts.map(async (url) => (await fetch(url)).text()))).join();
    expect(["What-if without", "Scope changes"].map((text) => code.includes(`"${text}"`))).toEqual([true, false]);
  });

  it("computes toggles, what-if dates, filters and the past with no request, and keeps them in the address", async () => {
    const { page, requests } = await openApp();
    await doneFigure(page).toBe("14 of 33 points");
    // The live stream's first news may still be on its way.
    await page.waitForTimeout(500);
    requests.length = 0;

    await press(page, "Issues");
    await doneFigure(page).toBe("5 of 10 issues");
    await page.getByLabel("Pull requests").check();
    await doneFigure(page).toBe("5 of 11 issues");
    await page.getByLabel("What-if due", { exact: true }).fill("2026-03-17");
    await textOf(page.locator(".figures")).toContain("Working days left 5");
    await page.getByLabel("Count days off").check();
    await textOf(page.locator(".figures")).toContain("Working days left 7");
    await page.getByLabel("Hide days off").check();
    await page.getByLabel("What-if start", { exact: true }).fill("2026-03-03");
    await press(page, "Burnup");
    await press(page, "bob");
    await doneFigure(page).toBe("2 of 4 issues");
    await press(page, "bug");
    await doneFigure(page).toBe("0 of 1 issue");
    await press(page, "Clear: Label bug");
    await page.getByRole("slider", { name: "As of" }).fill("1");
    await textOf(page.getByRole("region", { name: "Closed today" }).getByRole("link")).toBe("#10 Coupons");
    await eventually(() => Object.fromEntries(new URLSearchParams(page.url().split("?")[1]))).toEqual({
      unit: "issues",
      pullRequests: "true",
      due: "2026-03-17",
      countOffDays: "1",
      hideOffDays: "1",
      start: "2026-03-03",
      chart: "burnup",
      assignee: "bob",
      asOf: "2026-03-04",
    });
    expect(requests).toEqual([]);

    const before = await page.locator(".headline, .figures").allInnerTexts();
    await page.reload();
    await eventually(() => page.locator(".headline, .figures").allInnerTexts()).toEqual(before);
  });

  it("undoes a filter with the Back button", async () => {
    const { page } = await openApp();
    await press(page, "Unassigned");
    await doneFigure(page).toBe("0 of 5 points");
    await page.goBack();
    await doneFigure(page).toBe("14 of 33 points");
  });

  it("clears the last key from the address", async () => {
    const { page, url } = await openApp("#?label=bug");
    await press(page, "Clear: Label bug");
    await doneFigure(page).toBe("14 of 33 points");
    await eventually(() => page.url()).toBe(`${url}#`);
  });

  it("lists all that moved on a day chosen with the keyboard", async () => {
    const { page } = await openApp();
    await page.locator(".chart [tabindex='0']").first().focus();
    for (const key of ["Home", "ArrowRight", "ArrowRight", "ArrowRight", "Enter"]) await page.keyboard.press(key);
    await textOf(page.locator(".day h2")).toBe("Thu 5 Mar 2026 23 points left of 33");
    expect((await page.locator(".day li").allInnerTexts()).map((text) => text.replace(/\s+/g, " ")).sort()).toEqual([
      "Added #12 Gift cards +3",
      "Closed #3 Search −5",
      "Removed #9 Wish list −2",
      "Reopened #10 Coupons +1",
      "Resized #7 Receipts +4",
    ]);
  });

  it("has the chart's data as a table", async () => {
    const { page } = await openApp();
    await page.getByText("Table").click();
    await textOf(page.getByRole("row", { name: "2026-03-04" })).toContain("2026-03-04 28 6 22 23.1");
    await textOf(page.getByRole("row", { name: "2026-03-07" })).toContain("day off");
  });

  it("goes to another milestone and repo through the pickers, leaving what-if dates behind", async () => {
    const { page } = await openApp("?unit=issues&due=2026-03-20#/acme/app/1");
    await page.getByLabel("Milestone").selectOption({ label: "v2" });
    await textOf(page.locator("h1")).toBe("v2");
    expect(page.url()).toMatch(/\?unit=issues#\/acme\/app\/2$/);
    await page.getByLabel("Repository").selectOption("acme/api");
    await doneFigure(page).toBe("0 of 1 issue");
  });

  it("lets the arrow keys walk through the milestones", async () => {
    const { page } = await openApp();
    await textOf(page.getByLabel("Milestone").locator("option")).toContain("v0");
    await page.getByLabel("Milestone").focus();
    for (const title of ["v2", "v0"]) {
      await page.keyboard.press("ArrowDown");
      await textOf(page.locator("h1")).toBe(title);
    }
  });

  it("explains what is wrong with an address", async () => {
    const { page, url } = await openApp();
    const cases: [string, RegExp][] = [
      ["#/acme/secret/1", /does not serve that repository/],
      ["#/acme/app/99", /99/],
      ["#/acme/app/soon", /soon/],
      ["#/acme/..%2Fx/1", /Write #\/owner\/repo\/number/],
      ["#/acme/app/1?timeZone=Mars", /timeZone cannot be "Mars"\. Use an IANA name/],
      ["#/acme/app/1?chart=pie", /chart cannot be "pie"\. Use one of burndown, burnup/],
      ["#/acme/app/1?zoom=2026-03-04", /zoom cannot be/],
    ];
    for (const [hash, message] of cases) {
      await page.goto(url + hash);
      await textOf(page.getByRole("alert")).toMatch(message);
    }
  });

  it("offers to take a bad value out of the address", async () => {
    const { url } = await startServed([appRepo()]);
    const { page } = await open(`${url}?due=03/04/2026#/acme/app/1`);
    await press(page, "Remove due from the address");
    await doneFigure(page).toBe("14 of 33 points");
  });

  it.each([
    [{ kind: "status", status: 401 }, /rejected the token/],
    [{ kind: "html" }, /not what GitHub's API sends/],
    [{ kind: "status", status: 410, body: { message: "Issues are disabled for this repo" } }, /switched off/],
  ])("explains GitHub's answer %j", async (fault, message) => {
    const { url, github } = await startServed([appRepo()]);
    github.fail(fault);
    await textOf((await open(url)).page.getByRole("alert")).toMatch(message);
  });

  it("shows no null or NaN for an empty milestone, odd dates or a filter that matches nothing", async () => {
    const { page, url } = await openApp();
    for (const path of ["2", "3", "1?start=2026-04-01", "1?due=2026-01-01", "1?assignee=eve", "1?asOf=2020-01-01"]) {
      await page.goto(`${url}#/acme/app/${path}`);
      await textOf(page.locator(".notes .warning, .advice")).not.toBe("");
      expect(await page.locator("main").innerText()).not.toMatch(/null|NaN|undefined|Infinity/);
    }
  });

  it("says why nothing is counted, and offers to count a milestone's pull requests", async () => {
    const onlyPulls = record("acme/lib", (repo) => {
      repo.addIssue({ milestone: repo.addMilestone("v1"), pullRequest: true });
    });
    const { url } = await startServed([onlyPulls, appRepo()]);
    const { page } = await open(url);
    await textOf(page.locator(".advice")).toBe(
      '1 pull request is left out. Count pull requests To keep that choice, add to the config: "pullRequests": true',
    );
    expect(await page.locator(".warning").count()).toBe(0);
    await press(page, "Count pull requests");
    await doneFigure(page).toBe("0 of 1 issue");
    await page.goto(`${url}#/acme/app/1?assignee=eve`);
    await textOf(page.locator(".advice")).toBe("No issue in this milestone matches the filter.");
  });

  it("spells September one way, lines up dates of two years, and shows no small rate as 0", async () => {
    const slow = record("acme/slow", (repo, on) => {
      on("2025-09-01T09:00:00Z");
      const milestone = repo.addMilestone("v1", { due: "2031-01-01" });
      for (const day of ["2025-09-04T09:00:00Z", "03-02"]) {
        on(day);
        repo.addIssue({ milestone });
      }
    });
    const site = await startStatic({ apiUrl: (await startGitHub([slow])).url, repos: ["acme/slow"] });
    const { page } = await open(site.url, { timezoneId: "Asia/Tokyo" }, (blank) =>
      blank.clock.setFixedTime("2026-09-03T23:30:00Z"),
    );
    await textOf(page.locator(".notes")).toContain("Updated 4 Sep 2026, 08:30 (Asia/Tokyo).");
    await textOf(page.locator("time")).toBe("2 Mar 2026 | 4 Sep 2025");
    await textOf(page.locator(".figures")).toMatch(/Working days left 1,\d{3} .*Under 0.01 needed/);
  });

  it("lays the page out once for a step of the time slider", async () => {
    const { page, context } = await open((await startServed([bigRepo("acme/big", 50)])).url);
    await page.locator(".chart svg").first().waitFor();
    await page.getByRole("progressbar").waitFor({ state: "detached" });
    const session = await context.newCDPSession(page);
    await session.send("Performance.enable");
    await page.emulateMedia({ reducedMotion: "reduce" });
    const layouts = async () =>
      Number((await session.send("Performance.getMetrics")).metrics.find(({ name }) => name === "LayoutCount")?.value);
    const before = await layouts();
    await page.getByRole("slider", { name: "As of" }).evaluate(async (slider: HTMLInputElement) => {
      for (let step = 0; step < 20; step++) {
        slider.value = `${30 + step}`;
        slider.dispatchEvent(new Event("input"));
        await new Promise(requestAnimationFrame);
      }
    });
    const perStep = ((await layouts()) - before) / 20;
    expect(perStep).toBeGreaterThan(0.5);
    expect(perStep).toBeLessThan(1.5);
  });

  it("keeps titles, labels and logins as text, and checks label colours", async () => {
    const markup = '<img src=x onerror="document.title=1">';
    const odd = record("acme/odd", (repo) => {
      const labels = [{ name: markup, color: "fff;background:url(//x.example)" }];
      repo.addIssue({ title: markup, milestone: repo.addMilestone(markup), labels, assignees: ["<b>eve</b>"] });
    });
    const { page, outside } = await open((await startServed([odd])).url);
    await textOf(page.locator("h1")).toBe(markup);
    await textOf(page.locator(".label")).toBe(markup);
    for (const job of ["planning", "standup", "cut", "review"]) {
      await page.goto(`${page.url().split("#")[0]}#/acme/odd/1?kind=sprint&job=${job}`);
      await page.locator(`[data-job=${job}] .panel`).waitFor();
      expect(await page.locator("main img[src=x], main b:text-is('eve')").count()).toBe(0);
    }
    expect(await page.locator("main img[src=x], main b:text-is('eve'), .label[style*=url]").count()).toBe(0);
    expect(outside.filter((url) => !url.includes("avatars"))).toEqual([]);
  });

  it("draws a few rows of 2,000 issues, and more on request", async () => {
    const { page } = await open((await startServed([bigRepo("acme/big", 2000)])).url);
    const upcoming = page.getByRole("region", { name: "Upcoming" });
    await eventually(() => upcoming.getByRole("listitem").count()).toBe(8);
    expect(await page.locator("*").count()).toBeLessThan(2000);
    await press(upcoming, "Show more (992)");
    await eventually(() => upcoming.getByRole("listitem").count()).toBe(108);
  });
});
