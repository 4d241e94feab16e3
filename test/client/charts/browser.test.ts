import AxeBuilder from "@axe-core/playwright";
import type { Browser, BrowserContextOptions, Locator, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { CHART_TYPES } from "../../../shared/chart/scene.js";
import {
  backlogReport,
  releaseReport,
  seriesReport,
  sprintReport,
  unfinishedSprint,
} from "../../shared/chart/samples.js";
import { chromiumPath, launchBrowser, openPage } from "../../support/browser.js";
import { project } from "../../support/made-up.js";
import { serveCharts } from "./harness.js";

const LONG_TIMEOUT = { timeout: 15_000 };

describe.skipIf(!chromiumPath)("charts in a browser", () => {
  let browser: Browser;
  let site: Awaited<ReturnType<typeof serveCharts>>;
  let opened: Awaited<ReturnType<typeof openPage>>;
  let page: Page;

  beforeAll(async () => {
    [browser, site] = await Promise.all([launchBrowser(), serveCharts()]);
  });
  afterEach(async () => {
    const violations = await page.evaluate("violations");
    await opened.context.close();
    expect([...violations, ...opened.errors, ...opened.outside]).toEqual([]);
  });
  afterAll(async () => {
    await browser?.close();
    site?.close();
  });

  async function open(options: BrowserContextOptions = {}) {
    opened = await openPage(browser, { viewport: { width: 900, height: 900 }, reducedMotion: "reduce", ...options });
    page = opened.page;
    await page.goto(site.url);
  }

  async function mount(type: string, report = sprintReport(), options = {}, size = { height: "400px" }) {
    await page.evaluate(([...all]) => window.mount(...all), [type, JSON.parse(JSON.stringify(report)), options, size]);
    return page.locator(".bl").nth((await page.locator(".bl").count()) - 1);
  }

  const events = async (name: string) =>
    (await page.evaluate<[string, object][]>("events")).filter(([kind]) => kind === name).map(([, detail]) => detail);
  const part = (chart: Locator, name: string) => chart.locator(`[data-part=${name}]`);
  const ticks = (chart: Locator) => part(chart, "time-ticks").locator("text").allTextContents();
  async function centre(locator: Locator): Promise<[number, number]> {
    const { x, y, width, height } = await locator.boundingBox();
    return [x + width / 2, y + height / 2];
  }
  const pointOn = (chart: Locator, date: number) =>
    centre(
      part(chart, "points")
        .locator("circle")
        .nth(date - 2),
    );

  test.each(["light", "dark"])("every type draws in %s, with no accessibility violation", async (scheme) => {
    await open();
    await page.evaluate((colorScheme) => Object.assign(document.documentElement.style, { colorScheme }), scheme);
    for (const type of CHART_TYPES) {
      const chart = await mount(type, seriesReport(), { hover: "2026-03-03", hidden: ["scope"] });
      const marks = await part(chart, type === "workmap" ? "groups" : "marks").boundingBox();
      expect(marks.width, type).toBeGreaterThan(200);
    }
    const line = part(page.locator(".bl").first(), "remaining");
    const ink = await line.evaluate((element) => getComputedStyle(element).stroke);
    expect(ink).toBe(scheme === "dark" ? "rgb(107, 166, 255)" : "rgb(33, 96, 212)");
    await page.evaluate(
      (dark) => document.body.style.setProperty("background", dark ? "#161b23" : "#fff"),
      scheme === "dark",
    );
    await page.locator("[data-part=issue]").first().click();
    expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
  });

  test("the tooltip names both issues closed in the same second, and a click selects their day", async () => {
    await open();
    const chart = await mount("burndown");
    await page.mouse.click(...(await pointOn(chart, 3)));
    expect(await chart.getByRole("tooltip").textContent()).toMatch(
      /Tue 3 Mar 2026 Remaining 20 .*#1 Sign in #2 Sign out/,
    );
    expect(await events("select")).toEqual([{ date: "2026-03-03" }]);
    await page.mouse.move(0, 0);
    expect(await chart.getByRole("tooltip").count()).toBe(0);
    expect(await events("hover")).toEqual([{ date: "2026-03-03" }, { date: null }]);
  });

  test("a day's tooltip lists what was carried over, and does not call it removed", async () => {
    const made = unfinishedSprint();
    for (const issue of [2, 3]) made.on("2026-03-13").move(issue, 2);
    await open();
    const chart = await mount("burndown", made.report());
    await chart.getByRole("slider").press("End");
    expect(await chart.getByRole("tooltip").textContent()).toMatch(
      /Carried over 8 Scope 10 Ideal 0 Issues carried over 2 #2 Issue 2 #3 Issue 3 $/,
    );
  });

  test("a sprint's bars show its review, and select it by pointer and by keyboard", async () => {
    await open();
    const chart = await mount("velocity", seriesReport());
    await page.mouse.click(...(await centre(chart.locator("[data-key='102 done']"))));
    expect(await chart.getByRole("tooltip").textContent()).toBe(
      "Sprint 2 8 Dec 2025 – 26 Dec 2025 Committed 22 Added +3 Removed −1 Done 22 Carried over 2 ",
    );
    for (const key of ["ArrowLeft", "ArrowLeft", "Enter", "End", "Space"]) await page.keyboard.press(key);
    expect(await events("select")).toEqual([102, 101, 1].map((milestone) => ({ milestone })));

    await page.evaluate((report) => window.charts[0].update(report), seriesReport(2));
    expect(await page.locator(":focus").getAttribute("aria-label")).toMatch(/^v2\.1, .*unfinished.*Still open 16$/);
    for (const key of ["Tab", "Enter"]) await page.keyboard.press(key);
    expect(await part(chart, "committed").count()).toBe(0);
  });

  test("a first tap on a sprint shows its figures, and a second selects it", async () => {
    await open({ hasTouch: true, viewport: { width: 360, height: 700 } });
    const chart = await mount("velocity", seriesReport());
    const sprint = chart.getByRole("button", { name: "Sprint 3" });
    await sprint.tap();
    expect([await chart.getByRole("tooltip").count(), await events("select")]).toEqual([1, []]);
    await sprint.tap();
    expect(await events("select")).toEqual([{ milestone: 103 }]);
  });

  test("a chart that is redrawn is the same as one drawn afresh", async () => {
    await open();
    const reports = [seriesReport(), backlogReport({ issues: 30, people: 4 }), project().report(), seriesReport(2)];
    const picture = async (chart: Locator) =>
      chart
        .locator(".bl-picture")
        .evaluate((root) =>
          [...root.querySelectorAll("*")].map((one) =>
            [
              one.tagName,
              one.firstChild?.nodeValue,
              ...[...one.attributes].map(({ name, value }) => name + value).sort(),
            ]
              .join()
              .replace(/bl\w+-/g, ""),
          ),
        );
    for (const [index, type] of ["burndown", "activity", "velocity"].entries()) {
      const chart = await mount(type, reports.at(-1));
      for (const report of reports) {
        await page.evaluate(([at, next]) => window.charts[at].update(next), [index * (reports.length + 1), report]);
        expect(await picture(chart)).toEqual(await picture(await mount(type, report)));
      }
    }
  });

  test("with days off hidden, Monday's tooltip names what closed at the weekend", async () => {
    const made = project();
    made.add(3);
    made.on("2026-03-07").close(1);
    made.on("2026-03-09");
    await open();
    const chart = await mount("burndown", made.report(), { hideOffDays: true });
    await page.keyboard.press("Tab");
    expect(await chart.getByRole("tooltip").textContent()).toMatch(/Mon 9 Mar.*Issues closed 1 #1/);
  });

  test.each(["Asia/Shanghai", "America/Los_Angeles"])(
    "in %s, a UTC chart's ticks sit on its points",
    async (timezoneId) => {
      const made = project();
      made.add(2);
      made.on(3);
      await open({ timezoneId });
      const chart = await mount("burndown", made.report());
      expect(await ticks(chart)).toEqual(["2 Mar", "3 Mar", "4 Mar"]);
      for (const date of [2, 3, 4]) {
        expect((await centre(chart.getByText(`${date} Mar`)))[0]).toBeCloseTo((await pointOn(chart, date))[0], -0.3);
      }
      expect(await chart.textContent()).toContain("Issues · UTC");
    },
  );

  test("the keyboard reaches every day, and selects and zooms", async () => {
    await open();
    const chart = await mount("burndown", releaseReport());
    const slider = chart.getByRole("slider");
    await page.keyboard.press("Tab");
    expect(await slider.getAttribute("aria-valuetext")).toMatch(/^Fri 13 Mar 2026, Remaining 16, .*#4 Export/);
    await page.keyboard.press("Home");
    for (let step = 0; step < 30; step++) await page.keyboard.press("ArrowRight");
    expect(new Set((await events("hover")).map(({ date }) => date)).size).toBe(29);

    for (const key of ["PageDown", "Enter", "+", "Home", "0"]) await page.keyboard.press(key);
    expect(await events("select")).toEqual([{ date: "2026-03-23" }]);
    expect((await events("zoom")).map(({ zoom }) => zoom)).toEqual([
      ["2026-03-13", "2026-03-27"],
      ["2026-03-02", "2026-03-16"],
      null,
    ]);
  });

  test("a drag zooms, new data keeps the zoom and the focus, and Show all goes back", async () => {
    await open();
    const chart = await mount("burndown");
    const [from, to] = [await pointOn(chart, 9), await pointOn(chart, 5)];
    await page.mouse.move(...from);
    await page.mouse.down();
    await page.mouse.move(...to, { steps: 3 });
    await page.mouse.up();
    await page.evaluate((report) => window.charts[0].update(report), sprintReport({ unit: "issues" }));
    expect(await ticks(chart)).toEqual(["5 Mar", "6 Mar", "7 Mar", "8 Mar", "9 Mar"]);
    expect(await page.evaluate("document.activeElement.role")).toBe("slider");
    expect(await events("select")).toEqual([]);
    await chart.getByRole("button", { name: "Show all" }).click();
    expect(await events("zoom")).toEqual([{ zoom: ["2026-03-05", "2026-03-09"] }, { zoom: null }]);
  });

  test("a tap selects a day and leaves its tooltip up", async () => {
    await open({ hasTouch: true });
    const chart = await mount("burndown");
    await page.touchscreen.tap(...(await pointOn(chart, 5)));
    expect(await events("select")).toEqual([{ date: "2026-03-05" }]);
    expect(await chart.getByRole("tooltip").textContent()).toContain("#9 Audit log added +5");
  });

  test("the legend toggles a series in its own chart only", async () => {
    await open();
    const [first, second] = [await mount("burndown"), await mount("burndown")];
    await first.getByRole("button", { name: "Ideal", pressed: true }).press("Enter");
    expect([await part(first, "ideal").count(), await part(second, "ideal").count()]).toEqual([0, 1]);
    await page.keyboard.press("Enter");
    expect(await events("toggle")).toEqual([
      { series: "ideal", visible: false, hidden: ["ideal"] },
      { series: "ideal", visible: true, hidden: [] },
    ]);
  });

  test("a day hovered in one chart can be shown in another, which fires nothing", async () => {
    await open();
    const [burndown, flow] = [await mount("burndown"), await mount("flow")];
    await page.evaluate(() => window.charts[0].on("hover", ({ date }) => window.charts[1].configure({ hover: date })));
    await page.mouse.move(...(await pointOn(burndown, 12)));
    expect(await flow.getByRole("tooltip").textContent()).toMatch(/Thu 12 Mar 2026.*Done 10/);
    expect(await events("hover")).toHaveLength(1);
  });

  test("from 320 px to a wall, a chart follows its box and its text neither overlaps nor spills", async () => {
    await open();
    const chart = await mount("burndown", sprintReport(), {}, { height: "45vw", minHeight: "360px" });
    for (const width of [320, 500, 1280, 3840]) {
      await page.setViewportSize({ width, height: 900 });
      const fills = async () => (await part(chart, "baseline").boundingBox()).width / (width - 16);
      await expect.poll(fills, LONG_TIMEOUT).toBeGreaterThan(0.8);
      await chart.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
      const boxes = await chart
        .locator("text")
        .evaluateAll((all) => all.map((one) => one.getBoundingClientRect().toJSON()));
      const overlap = (a, b) => a !== b && a.left < b.right && b.left < a.right && Math.abs(a.y - b.y) < a.height * 0.8;
      expect(boxes.filter((a) => a.right > width || boxes.some((b) => overlap(a, b)))).toEqual([]);
      expect(boxes[0].height).toBeGreaterThan(width > 3000 ? 24 : 11);
      expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(width);
    }
  });

  test.each([
    ["no-preference", true],
    ["reduce", false],
  ] as const)("with reduced motion at %s, animating to grouped bars is %s", async (reducedMotion, animates) => {
    await open({ reducedMotion });
    const chart = await mount("activity");
    const moved = await chart.evaluate((root) => {
      const bar = root.querySelector("[data-part=columns] rect");
      const before = bar.getBoundingClientRect().x && bar.getAttribute("x");
      window.charts[0].configure({ bars: "grouped" });
      return [bar.isConnected, bar.getAttribute("x") !== before, bar.getAnimations().length > 0];
    });
    expect(moved).toEqual([true, true, animates]);
  });

  test("a title stays text, and a link that is not a web address is no link", async () => {
    const report = sprintReport();
    const title = '<img src=x onerror="alert(1)">';
    for (const issue of [...report.issues, ...report.upcoming])
      Object.assign(issue, { title, url: "javascript:alert(1)" });
    await open();
    const [burndown, map] = [await mount("burndown", report), await mount("workmap", report)];
    await part(map, "issue").first().click();
    await page.mouse.move(...(await pointOn(burndown, 3)));
    expect(await burndown.getByRole("tooltip").textContent()).toContain(title);
    expect(await map.locator(".bl-card").textContent()).toContain(title);
    expect(await page.locator("img, a").count()).toBe(0);
  });

  test("the work map shows detail on a click, and can be zoomed and walked by keyboard", async () => {
    await open();
    const chart = await mount("workmap");
    const issue = chart.getByRole("button", { name: "#5 Import", exact: true });
    await issue.click();
    expect(await chart.getByRole("link").getAttribute("href")).toBe("https://github.com/acme/app/issues/5");
    expect(await chart.locator(".bl-card").textContent()).toContain("Size 8 pointsLess its sub-issues 6 points");
    await page.keyboard.press("Escape");
    expect(await chart.getByRole("link").count()).toBe(0);

    const issues = part(chart, "issue");
    await page.evaluate((report) => window.charts[0].update(report), backlogReport({ issues: 500, people: 3 }));
    const width = async () => (await issues.first().boundingBox()).width;
    const before = await width();
    await chart.getByRole("button", { name: "Zoom in" }).click();
    expect(await width()).toBeGreaterThan(before * 1.4);
    await chart.getByRole("button", { name: "Show all" }).click();
    expect(await width()).toBeCloseTo(before);

    await page.evaluate((report) => window.charts[0].update(report), sprintReport());
    await issue.focus();
    for (const key of ["Home", "Enter", "ArrowRight", "Enter"]) await page.keyboard.press(key);
    expect(await events("select")).toEqual([
      { repo: "acme/app", issue: 5 },
      { login: null },
      { repo: "acme/app", issue: 8 },
    ]);
  });

  test.each(["light", "dark"])(
    "on a phone in %s, the keyboard reaches the last of 40 people and 500 issues, with no accessibility violation",
    async (scheme) => {
      await open({ viewport: { width: 360, height: 700 } });
      const style = { colorScheme: scheme, background: scheme === "dark" ? "#161b23" : "#fff" };
      await page.evaluate((given) => void Object.assign(document.documentElement.style, given), style);
      const report = backlogReport({ issues: 500, people: 40 });
      const chart = await mount("workmap", report);
      const focused = chart.locator(":focus");
      const press = async (...keys: string[]) => {
        for (const key of keys) await page.keyboard.press(key);
      };

      await press("Tab", "PageDown");
      expect(await focused.getAttribute("aria-label")).toBe("ada, 37 issues, 141 points");
      await press("End", "PageUp");
      expect(await focused.getAttribute("aria-label")).toMatch(/^\d+ others/);
      const named = (await part(chart, "person").count()) - 1;
      await press("Enter");
      expect(await focused.textContent()).toBe(await part(chart, "person").nth(named).textContent());
      expect([await part(chart, "person").count(), await part(chart, "issue").count()]).toEqual([41, 500]);
      expect(await events("select")).toEqual([]);

      await press("End", "+", "Enter");
      const [{ issue }] = await events("select");
      await page.evaluate((next) => window.charts[0].update(next), report);
      expect(await focused.textContent()).toBe(`#${issue} ${report.issues[issue - 1].title}`);
      const [box, plot] = [await focused.boundingBox(), await chart.locator(".bl-plot").boundingBox()];
      expect(box.y).toBeGreaterThan(plot.y);
      expect(box.y + box.height).toBeLessThan(plot.y + plot.height + 1);
      expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(360);
      expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);

      await press("0");
      expect(await part(chart, "person").last().textContent()).toMatch(/^\d+ others/);
      expect(await focused.count()).toBe(1);
    },
  );

  test("the work map keeps the focus when new data reorders its people", async () => {
    await open();
    const report = sprintReport();
    const chart = await mount("workmap", report);
    await chart.getByRole("button", { name: "#5 Import", exact: true }).focus();
    const upcoming = report.upcoming.map((issue) => (issue.number === 5 ? { ...issue, size: 1, weight: 1 } : issue));
    await page.evaluate((next) => window.charts[0].update(next), { ...report, upcoming });
    expect(await part(chart, "person").last().textContent()).toMatch(/^bo /);
    expect(await page.evaluate("document.activeElement.ariaLabel")).toBe("#5 Import");
  });

  test("a box with no height gets one, a hidden one is drawn once shown, and destroy leaves nothing", async () => {
    await open();
    const chart = await mount("burnup", sprintReport(), {}, { display: "none" });
    await page.evaluate(() => document.querySelector("main>div").style.removeProperty("display"));
    await part(chart, "done").waitFor();
    expect((await chart.boundingBox()).height).toBeGreaterThan(300);
    await page.evaluate("charts[0].destroy()");
    expect(await page.locator("main>div").innerHTML()).toBe("");
  });
});
