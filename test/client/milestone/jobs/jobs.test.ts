import { describe, expect, it } from "vitest";
import { chromiumPath } from "../../../support/browser.js";
import { appRepo, bigRepo, NOW, record, teamRepo } from "../../support/repos.js";
import {
  axeViolations,
  doneFigure,
  eventually,
  press,
  startGitHub,
  startServed,
  startStatic,
  textOf,
  useBrowser,
} from "../../support/sites.js";

const LAPTOP = { width: 1366, height: 768 };

describe.skipIf(!chromiumPath)("a sprint's jobs", () => {
  const open = useBrowser();
  const region = (page, name) => page.getByRole("region", { name, exact: true });
  const leadingJob = (page) =>
    textOf(page.getByRole("group", { name: "Sprint view" }).getByRole("button", { pressed: true }));
  const keyOf = (page, key) => eventually(() => new URLSearchParams(page.url().split("?")[1]).get(key));
  const figure = (page, name) => page.locator(`dt:text('${name}') + dd`);
  const bottomOf = async (locator) => locator.boundingBox().then(({ y, height }) => y + height);

  async function openSprint(path, options = {}, recordings = [teamRepo()]) {
    const site = await startServed(recordings);
    const opened = await open(`${site.url}#/${path}`, options);
    await opened.page.locator(".chart svg").first().waitFor();
    await opened.page.getByRole("progressbar").waitFor({ state: "detached" });
    return { ...site, ...opened };
  }

  it("plans: the load beside the usual, what came in, what has no size, and who has how much", async () => {
    const { page, url } = await openSprint("acme/team/3?asOf=2026-03-02", { viewport: LAPTOP });
    await leadingJob(page).toBe("Planning");
    await textOf(region(page, "Load")).toMatch(
      /^31 points planned; the team usually finishes 21 to 23 .*8 points over/,
    );
    await textOf(region(page, "Carried in")).toBe("Carried in 1 issue, 3 points #1 Old report moved 2 times");
    await textOf(region(page, "No size")).toBe("No size 1 issue, on top of the load #7 Docs");
    await textOf(region(page, "Load by person").getByRole("listitem")).toBe("AN ann 18 | BO bob 11 | ? Unassigned 2");
    expect(await bottomOf(region(page, "Load by person"))).toBeLessThan(LAPTOP.height);

    await page.goto(`${url}#/acme/team/4`);
    await leadingJob(page).toBe("Planning");
    await textOf(region(page, "Carried in")).toBe("Carried in nothing yet, as Sprint 3 has not ended");
    await page.locator(".chart [data-type=velocity] svg").first().waitFor();
  });

  it("holds a stand-up: what changed, what is blocked, and each person's open work", async () => {
    const site = await startServed([teamRepo()]);
    const { page } = await open(site.url, {}, (blank) =>
      blank.route("**/snapshot.json", async (route) => {
        const json = await (await route.fetch()).json();
        json.issues.find(({ number }) => number === 6).blockedBy = 2;
        await route.fulfill({ json });
      }),
    );
    await leadingJob(page).toBe("Stand-up");
    await textOf(region(page, "Since yesterday")).toBe(
      "Since yesterday 1 closed, 1 reopened Today Closed #11 Hotfix −2 Tue 10 Reopened #8 Typo +1",
    );
    await textOf(region(page, "Blocked").getByRole("link")).toBe("#6 Audit | #3 Search");
    const people = textOf(region(page, "People"));
    await people.toMatch(/Blocked by 2 ?#6 Audit/);
    await people.toContain("#1 Old report 7 days in sprint, carried 2× 3 pt");

    await page.getByRole("slider", { name: "As of" }).fill("7");
    await textOf(region(page, "Since Fri 6 Mar")).toMatch(/Fri 6 Closed #10 Logs −2 Sat 7 Added #11 Hotfix \+2$/);
    await page.getByRole("slider", { name: "As of" }).fill("0");
    await keyOf(page, "asOf").toBe("2026-03-02");
    await leadingJob(page).toBe("Stand-up");
    await page.unrouteAll({ behavior: "ignoreErrors" });
  });

  it("cuts scope by keyboard with no request, in a static site, as a what-if that can be sent", async () => {
    const site = await startStatic({ apiUrl: (await startGitHub([teamRepo()])).url, repos: ["acme/team"], now: NOW });
    const { page, requests } = await open(site.url);
    await textOf(region(page, "Scope changes")).toContain("Reopened");
    await page.getByRole("progressbar").waitFor({ state: "detached" });
    await press(page, "Cut scope");
    await textOf(figure(page, "Left to do")).toBe("22 points");
    const drawn = () => page.locator(".chart svg").first().getAttribute("aria-label");
    const before = await drawn();
    requests.length = 0;

    const box = page.getByRole("checkbox", { name: /^Export.*low priority/ });
    await box.focus();
    await page.keyboard.press("Space");
    await textOf(figure(page, "Left to do")).toBe("19 points");
    await textOf(page.locator(".verdict")).toContain("what-if: 1 issue left out");
    await keyOf(page, "without").toBe("4");
    expect(await drawn()).not.toBe(before);
    expect(await box.evaluate((element) => element === document.activeElement)).toBe(true);
    expect(await region(page, "Issues to leave out").getByRole("link", { name: "#4" }).getAttribute("href")).toMatch(
      /\/acme\/team\/issues\/4$/,
    );

    await textOf(region(page, "Suggestion")).toMatch(/^Leaving out 1 issue \(3 points\) does not reach 85%. Also tick/);
    await press(page, "Tick these too");
    await textOf(region(page, "Suggestion")).toMatch(/is enough: the chance is 85% or more. Put all back$/);
    await eventually(async () => Number(/\d+/.exec(await figure(page, "Chance").innerText()))).toBeGreaterThanOrEqual(
      85,
    );
    expect(requests).toEqual([]);

    const verdict = await page.locator(".verdict").innerText();
    await keyOf(page, "without").not.toBe("4");
    await page.reload();
    await textOf(page.locator(".verdict")).toBe(verdict);
    expect(await page.title()).toContain("(what-if)");
    await page.getByRole("link", { name: "previous sprint: Sprint 2" }).click();
    await leadingJob(page).toBe("Review");
    expect(page.url()).toMatch(/#\/acme\/team\/2$/);
  });

  it("says why it suggests no cut", async () => {
    const idle = record("acme/idle", (repo) =>
      repo.addIssue({ milestone: repo.addMilestone("Sprint 1", { due: "2026-03-13" }) }),
    );
    const { page, url } = await openSprint("acme/idle/1?job=cut", {}, [idle, teamRepo()]);
    await textOf(region(page, "Suggestion")).toMatch(/^With no forecast yet/);
    await page.goto(`${url}#/acme/team/3?job=cut&due=2026-03-10`);
    await textOf(region(page, "Suggestion")).toMatch(/^The due day has passed/);
    await page.goto(`${url}#/acme/team/3?job=cut&due=2026-03-11&label=priority: high`);
    await textOf(region(page, "Suggestion")).toMatch(/^(No cut short of all|Clear the filter)/);
  });

  it("tells apart issues of the same number in several repos, and links to the sprints of all", async () => {
    const { page } = await openSprint("acme/team/3?with=acme/twin/3&job=cut", {}, [teamRepo(), teamRepo("acme/twin")]);
    await page.getByRole("listitem").filter({ hasText: "twin#4" }).getByRole("checkbox").check();
    await keyOf(page, "without").toBe("acme/twin#4");
    await textOf(figure(page, "Left to do")).toBe("41 points");
    expect(await page.getByRole("link", { name: /^next sprint/ }).getAttribute("href")).toBe(
      "#/acme/team/4?with=acme/twin/4",
    );
  });

  it("reviews: figures that add up, each with its issues, to copy as Markdown", async () => {
    const { page, url } = await openSprint("acme/team/2", {
      viewport: LAPTOP,
      permissions: ["clipboard-read", "clipboard-write"],
    });
    await leadingJob(page).toBe("Review");
    const review = region(page, "Review");
    await textOf(review).toBe(
      "Where the work went in points Committed 27 Added 0 Resized 0 Removed 0 In the sprint = 27 Done 24 Carried over 3 1 issue to Sprint 3 Still open 0",
    );
    expect(await bottomOf(review)).toBeLessThan(LAPTOP.height);
    await press(review, "Carried over 3");
    await textOf(review.getByRole("listitem")).toBe("#1 Old report to Sprint 3 3");
    await press(page, "Copy as Markdown");
    await page.getByText("Copied.").waitFor();
    expect(await page.evaluate(() => navigator.clipboard.readText())).toContain(
      "| Carried over | 3 | 1 issue to Sprint 3 |",
    );

    await page.goto(`${url}#/acme/team/3?due=2026-03-10`);
    await textOf(review).toMatch(/Done 11 2 points after the due day .*Still open 22 not finished, and not moved/);
  });

  it("opens a sprint from its velocity bar, without the what-if", async () => {
    const { page } = await openSprint("acme/team/3?chart=velocity&without=4");
    const { x, y, width, height } = await page.locator(".chart svg").first().boundingBox();
    await page.mouse.click(x + width / 5, y + height * 0.7);
    await textOf(page.locator("h1")).toBe("Sprint 1");
    expect(page.url()).toMatch(/#\/acme\/team\/1$/);
  });

  it("gives a release its own page, and the cut list", async () => {
    const { page } = await openSprint("acme/big/1?due=2026-04-15", {}, [bigRepo("acme/big", 50)]);
    await page.getByText("Projected ship date").waitFor();
    expect(await page.getByRole("group", { name: "Sprint view" }).count()).toBe(0);
    await press(page, "Choose what to cut");
    await press(page, "Try this cut");
    await press(page, "Close the cut list");
    await textOf(page.locator(".status")).toBe("On track");
    await press(page, /^Clear: What-if without/);
    await textOf(page.locator(".status")).toBe("Late");
  });

  it("applies a warning's fix in one click, shows its config line, and says where the start came from", async () => {
    const untidy = record("acme/untidy", (repo, on) => {
      const milestone = repo.addMilestone("Sprint 1", { due: "2026-03-13" });
      for (const labels of [["3", "stale"], ["5"], ["8"]]) repo.addIssue({ milestone, labels });
      on("03-04");
      repo.close(1);
    });
    const { page } = await openSprint("acme/untidy/1", {}, [untidy]);
    const notes = page.getByRole("list", { name: "About these figures" });
    await textOf(notes).toContain(
      "The start, 2 Mar, is when the milestone was created. To set another, write start: YYYY-MM-DD",
    );
    await textOf(notes).toContain(
      'Count them as dropped To keep that choice, add to the config: "dropLabels": [ "stale" ]',
    );
    await doneFigure(page).toBe("1 of 3 issues");
    await press(page, "Read these sizes");
    await doneFigure(page).toBe("3 of 16 points");
    await press(page, "Count them as dropped");
    await doneFigure(page).toBe("0 of 13 points");
    await keyOf(page, "dropLabels").toBe("stale");
    const line = await notes.getByRole("listitem").filter({ hasText: "This view" }).locator("code").innerText();
    expect(JSON.parse(`{${line}}`)).toEqual({ dropLabels: ["stale"], sizeLabel: expect.stringMatching(/^\^/) });
  });

  it.each([
    ["light", 1366],
    ["dark", 360],
  ] as const)("has no axe violations in %s, and no sideways scroll at %i px", async (colorScheme, width) => {
    const options = { colorScheme, reducedMotion: "reduce", viewport: { width, height: 800 } };
    const { page } = await openSprint("acme/team/3?without=4", options, [teamRepo(), appRepo()]);
    for (const [job, name] of [
      ["Stand-up", "People"],
      ["Planning", "Planned"],
      ["Cut scope", "Suggestion"],
      ["Review", "Review"],
    ]) {
      await press(page, job);
      await region(page, name).waitFor();
      if (job === "Review") await press(page, "Done 11");
      expect(await axeViolations(page)).toEqual([]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
    }
  });
});
