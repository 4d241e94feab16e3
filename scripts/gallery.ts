import { mkdir, writeFile } from "node:fs/promises";
import { demoRecordings } from "../server/fake/demo/index.js";
import { startFakeGitHub } from "../server/fake/github.js";
import { CHART_TYPES } from "../shared/chart/scene.js";
import { badgeSvg } from "../shared/export/badge.js";
import { chartSvg } from "../shared/export/svg.js";
import { loadSnapshot } from "../shared/load/load-snapshot.js";
import { buildReport } from "../shared/report/report.js";
import type { Report } from "../shared/report/types.js";

const FOLDER = "docs/images/gallery";
/** A fixed day, so that a picture changes only when the code does. */
const NOW = Date.parse("2026-03-18T15:00:00Z");

const github = await startFakeGitHub(demoRecordings(NOW), { now: () => NOW });
try {
  const reportOf = async (repo: string, milestone?: number): Promise<Report> =>
    buildReport(await loadSnapshot({ repo: `demo-shop/${repo}`, milestone, fetch, now: NOW, apiUrl: github.url }));
  const sprint = await reportOf("warehouse");
  const release = await reportOf("storefront");
  const pictures: Record<string, string> = {
    sprint: chartSvg(sprint),
    "carried-over": chartSvg(await reportOf("warehouse", sprint.milestone.previous?.number)),
    badge: badgeSvg(release),
  };
  for (const type of CHART_TYPES) {
    const theme = type === "burnup" ? "dark" : "light";
    pictures[type] = chartSvg(type === "velocity" ? sprint : release, { type, theme });
  }
  await mkdir(FOLDER, { recursive: true });
  for (const [name, svg] of Object.entries(pictures)) await writeFile(`${FOLDER}/${name}.svg`, svg);
  console.error(`Wrote ${FOLDER}`);
} finally {
  await github.close();
}
