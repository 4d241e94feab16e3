// A Report, beside JSON.parse of the recording that it comes from and beside the released commit's Report.
import { fileURLToPath, pathToFileURL } from "node:url";
import { FakeRepo } from "../../server/fake/repo.js";
import { did, teamRecording } from "../shared/forecast/sprint-team.js";
import { emptyRecording, snapshotOf } from "../support/made-up.js";
import { releasedBuild } from "../support/released.js";
import { median } from "./median.js";

const ROUNDS = 31;
const THREE_YEARS_MS = 3 * 365 * 86_400_000;
const SIZES = [1, 2, 3, 5, 8];

/** Ten events an issue, spread over three years. */
function largeRecording(issues: number) {
  const first = Date.parse("2023-01-02T00:00:00Z");
  let now = first;
  const repo = new FakeRepo(emptyRecording(), () => now);
  repo.addMilestone("v1", { due: "2026-03-01" });
  for (let index = 0; index < issues; index++) {
    const born = first + (index / issues) * THREE_YEARS_MS * 0.96;
    const [before, after] = [index, index + 1].map((turn) => `size ${SIZES[turn % SIZES.length]}`) as [string, string];
    const login = `person-${index % 40}`;
    now = born;
    const issue = repo.addIssue({ title: `Issue ${index}`, milestone: 1, labels: [before, `area-${index % 30}`] });
    const steps = [
      () => repo.assign(issue, login),
      () => repo.unlabel(issue, before),
      () => repo.label(issue, after),
      () => repo.close(issue),
      () => repo.reopen(issue),
      () => repo.unassign(issue, login),
      () =>
        index % 10 === 0 ? repo.move(issue, null) : index % 10 === 1 ? repo.assign(issue, login) : repo.close(issue),
    ];
    for (const step of steps) {
      now += (1 + (index % 6)) * 86_400_000;
      step();
    }
  }
  now = first + THREE_YEARS_MS;
  return repo.toRecording();
}

// Both Reports run as built, since the TypeScript loader slows closures down.
const load = (root: string) => import(pathToFileURL(`${root}/dist/shared/index.js`).href);
const { buildReport } = await load(fileURLToPath(new URL("../..", import.meta.url)));
const folder = releasedBuild();
const released = folder && (await load(folder));

const cases = [
  ["1,000 issues", largeRecording(1000), 1],
  ["10,000 issues", largeRecording(10_000), 1],
  ["13 sprints of 60 issues", teamRecording({ sprints: Array(13).fill(did(120, 60)) }, "2026-03-05T12:00:00Z"), 13],
] as const;

console.log(`Medians of ${ROUNDS}, taken in turn`);
for (const [name, recording, milestone] of cases) {
  const [text, snapshot] = [JSON.stringify(recording), snapshotOf(recording, milestone)];
  const settings = { timeZone: "America/New_York" };
  const runs = [
    () => buildReport(snapshot, settings),
    () => JSON.parse(text),
    () => released?.buildReport(snapshot, settings),
  ];
  const times = runs.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    runs.forEach((run, index) => {
      const started = performance.now();
      run();
      times[index].push(performance.now() - started);
    });
  }
  const [report, parse, before] = times.map(median);
  const peers = [
    `${(report / parse).toFixed(2)} of JSON.parse`,
    released && `${(report / before).toFixed(2)} of the released Report`,
  ];
  console.log(
    `  ${name}, ${recording.events.length} events: ${report.toFixed(1)} ms, ${peers.filter(Boolean).join(", ")}`,
  );
}
