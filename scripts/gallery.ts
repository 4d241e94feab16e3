import { mkdir, writeFile } from "node:fs/promises";
import { demoRecordings } from "../server/fake/demo/index.js";
import { startFakeGitHub } from "../server/fake/github.js";
import { CHART_TYPES } from "../shared/chart/scene.js";
import { badgeSvg } from "../shared/export/badge.js";
import { chartSvg } from "../shared/export/svg.js";
import { loadSnapshot } from "../shared/load/load-snapshot.js";
import { buildReport } from "../shared/report/report.js";

const FOLDER = "docs/images/gallery";
/** A fixed day, so that a picture changes only when the code does. */
const NOW = Date.parse("2026-03-18T15:00:00Z");

const github = await startFakeGitHub(demoRecordings(NOW), { now: () => NOW });
try {
  const report = buildReport(await loadSnapshot({ repo: "demo-shop/storefront", fetch, now: NOW, apiUrl: github.url }));
  await mkdir(FOLDER, { recursive: true });
  for (const type of CHART_TYPES) {
    await writeFile(`${FOLDER}/${type}.svg`, chartSvg(report, { type, theme: type === "burnup" ? "dark" : "light" }));
  }
  await writeFile(`${FOLDER}/badge.svg`, badgeSvg(report));
  console.error(`Wrote ${FOLDER}`);
} finally {
  await github.close();
}
