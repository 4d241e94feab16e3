// Memory with a 30,000-event feed and 1,000 live viewers, then through faults, beside the released commit:
// `npm run bench memory [seconds]`.
import { get } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { startFakeGitHub } from "../../server/fake/github.js";
import { FakeRepo } from "../../server/fake/repo.js";
import { emptyRecording } from "../support/made-up.js";
import { releasedBuild } from "../support/released.js";
import { startChild } from "./server/child.js";

const [soakSeconds = 60] = process.argv.slice(2).map(Number);
const [EVENTS, VIEWERS, CACHE_MEGABYTES] = [30_000, 1000, 32];
const FAULTS = [{ kind: "html" }, { kind: "reset" }, { kind: "status", status: 502 }, { kind: "cut-off" }];

let now = Date.now() - 365 * 86_400_000;
const made = new FakeRepo(emptyRecording(), () => (now += 600_000));
made.addMilestone("v1");
while (made.events.length < EVENTS - 4) {
  const count = made.issues.size;
  const number = made.addIssue({
    milestone: 1,
    labels: [`size ${1 + (count % 5)}`],
    assignees: [`user-${count % 20}`],
  });
  if (count % 10) made.close(number);
}

/** Runs the whole scenario against one built checkout, by default this one, and returns its memory at the end. */
async function measure(build?: string) {
  const github = await startFakeGitHub([made.toRecording()]);
  const repo = github.repo();
  const options = { repos: "acme/app", apiUrl: github.url, token: "made-up", pollSeconds: 1 };
  const server = await startChild("standalone", { ...options, cacheMegabytes: CACHE_MEGABYTES }, build);
  const api = `${server.url}/api/acme/app`;
  const report = async () => (await fetch(`${api}/1/report.json`)).json();

  async function show(when: string) {
    const { heap, resident, peak } = await server.memory();
    console.log(
      `${when.padEnd(44)}heap ${heap.toFixed(1)} MB, resident ${resident.toFixed(0)} MB, peak ${peak.toFixed(0)} MB`,
    );
  }

  try {
    const page = await (await fetch(`${github.url}/repos/acme/app/issues/events?per_page=100`)).text();
    console.log(
      `${repo.events.length} events of ${(page.length / 1e5).toFixed(1)} kB, ${repo.issues.size} issues in one milestone`,
    );
    console.log(`cacheMegabytes is ${CACHE_MEGABYTES}, so the bound is ${CACHE_MEGABYTES + 150} MB`);
    await show("at the start");
    let messages = 0;
    for (let count = 0; count < VIEWERS; count++) {
      await new Promise((resolve, reject) =>
        get(`${api}/live`, { agent: false }, (stream) => {
          stream.on("data", (chunk) => (messages += Number(String(chunk).startsWith("data:")))).on("error", () => {});
          if (stream.statusCode === 200) resolve(stream);
          else reject(new Error(`A stream got status ${stream.statusCode}.`));
        }).on("error", reject),
      );
    }
    while ((await report()).history.loading) await sleep(2000);
    await show(`feed read, ${VIEWERS} live viewers`);

    let [answers, stale, wrong] = [0, 0, 0];
    const truths = new Set([repo.milestones.get(1).open_issues]);
    for (let quarter = 1; quarter <= 4; quarter++) {
      for (const end = Date.now() + soakSeconds * 250; Date.now() < end; answers++) {
        github.heal();
        if (answers % 3 === 2) github.fail(FAULTS[answers % FAULTS.length]);
        repo.reopen(2 + answers + Math.floor(answers / 9));
        const truth = repo.milestones.get(1).open_issues;
        truths.add(truth);
        await sleep(1100);
        const answer = await report();
        await (await fetch(`${api}/1/snapshot.json`)).text();
        stale += Number(answer.stale);
        // A fresh answer may come from a poll that began just before the change.
        wrong += Number(
          answer.stale ? !truths.has(answer.totals.open) : ![truth, truth - 1].includes(answer.totals.open),
        );
      }
      await show(`${(quarter * soakSeconds) / 4} s of changes and faults`);
    }
    console.log(`${answers} answers, ${stale} marked stale, ${wrong} wrong; ${messages} live messages`);
    if (wrong > 0) process.exitCode = 1;
    return await server.memory();
  } finally {
    server.stop();
    await github.close();
  }
}

const released = releasedBuild();
const today = await measure();
if (released) {
  console.log("\nThe released commit:");
  const before = await measure(released);
  const share = (figure: "heap" | "peak") => (today[figure] / before[figure]).toFixed(2);
  console.log(`\nAs a share of the released commit's: heap ${share("heap")}, peak ${share("peak")}`);
}
