import { CHART_TYPES } from "../../shared/chart/scene.js";
import { serveCharts } from "../client/charts/harness.js";
import { seriesReport } from "../shared/chart/samples.js";
import { launchBrowser, openPage } from "../support/browser.js";
import { project } from "../support/made-up.js";

const ISSUES = 2000;

/** Issues join evenly over the days, shared among 40 people, and each closes a fifth of that time later. */
function reportOver(days: number) {
  const made = project();
  for (let index = 0; index < ISSUES; index++) {
    const repo = made.on(1 + Math.floor((index * days) / ISSUES));
    repo.addIssue({ milestone: 1, labels: [`size ${1 + (index % 5)}`], assignees: [`dev-${index % 40}`] });
    if (index >= ISSUES / 5) repo.close(index + 1 - ISSUES / 5);
  }
  return made.report();
}

const [browser, site] = await Promise.all([launchBrowser(), serveCharts()]);
console.log(
  `Charts of ${ISSUES} issues in Chromium: median ms of script and layout, and as a ratio to parsing the Report`,
);
for (const days of [90, 7305]) {
  const release = reportOver(days);
  // A release's velocity chart is only a message, so that type gets a sprint with twelve before it.
  const sprint = {
    ...release,
    milestone: { ...release.milestone, kind: "sprint" },
    velocity: seriesReport(12).velocity,
  };
  for (const type of CHART_TYPES) {
    const json = JSON.stringify(type === "velocity" ? sprint : release);
    const { page, context } = await openPage(browser, { reducedMotion: "reduce" });
    await page.goto(site.url);
    const { first, update, hover, parse } = await page.evaluate<Record<string, number>>(`(async () => {
      const json = ${JSON.stringify(json)};
      const report = JSON.parse(json);
      const median = (step) => Array.from({ length: 15 }, (_, round) => {
        const began = performance.now();
        step(round);
        document.body.offsetHeight;
        return performance.now() - began;
      }).sort((a, b) => a - b)[7];
      const began = performance.now();
      await mount("${type}", report, {}, { height: "420px" });
      return {
        first: performance.now() - began,
        update: median((round) => charts[0].update({ ...report, days: report.days.slice(0, -1 - round), upcoming: report.upcoming.slice(round) })),
        hover: median((round) => charts[0].configure({ hover: report.days[60 + round].date })),
        parse: median(() => JSON.parse(json)),
      };
    })()`);
    const figure = (ms: number) => `${ms.toFixed(1)} (${(ms / parse).toFixed(1)}×)`.padEnd(15);
    console.log(
      `${days} days, ${type}`.padEnd(22),
      "first",
      figure(first),
      "update",
      figure(update),
      "hover",
      figure(hover),
    );
    await context.close();
  }
}
await browser.close();
site.close();
