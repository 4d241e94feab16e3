import { expect, test } from "vitest";
import { CHART_TYPES } from "../../../shared/chart/scene.js";
import { badgeSvg } from "../../../shared/export/badge.js";
import { chartSvg } from "../../../shared/export/svg.js";
import { releaseReport, seriesReport, sprintReport } from "./samples.js";

// Open the files to look at them. After a wanted change: npx vitest run test/shared/chart/snapshots.test.ts --update
test.each(CHART_TYPES)("the %s of a sprint looks as it did", async (type) => {
  await expect(chartSvg(seriesReport(), { type })).toMatchFileSnapshot(`snapshots/${type}.svg`);
});

test("the burndown of a release looks as it did", async () => {
  await expect(chartSvg(releaseReport())).toMatchFileSnapshot("snapshots/release.svg");
});

test("the badge of a sprint looks as it did", async () => {
  await expect(badgeSvg(sprintReport())).toMatchFileSnapshot("snapshots/badge.svg");
});
