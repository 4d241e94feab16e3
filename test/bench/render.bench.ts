// Whether costly files hold up other requests, and what abandoned ones cost: `npm run bench render [seconds]`.
import { Agent, get } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { demoRecordings } from "../../server/fake/demo/index.js";
import { startFakeGitHub } from "../../server/fake/github.js";
import { FakeRepo } from "../../server/fake/repo.js";
import { emptyRecording } from "../support/made-up.js";
import { releasedBuild } from "../support/released.js";
import { startChild } from "./server/child.js";

const [seconds = 10] = process.argv.slice(2).map(Number);
const [CLIENTS, ISSUES, ABANDONED] = [4, 2000, 300];
const LARGE = "/api/acme/app/1";
const SMALL = "/api/demo-shop/storefront/current";

let now = Date.now() - 365 * 86_400_000;
const large = new FakeRepo(emptyRecording(), () => (now += 5_000_000 / 2));
large.addMilestone("v1");
for (let count = 0; count < ISSUES; count++) {
  const labels = [`size ${1 + (count % 5)}`];
  const number = large.addIssue({ milestone: 1, labels, assignees: [`user-${count % 20}`] });
  if (count % 3) large.close(number);
}
const github = await startFakeGitHub([large.toRecording(), ...demoRecordings(Date.now())]);
const agent = new Agent({ keepAlive: true });

/** The status, once the whole reply is in; 0 if the caller left first. */
const ask = (url: string, signal?: AbortSignal) =>
  new Promise<number>((resolve) => {
    const options = { agent, signal, headers: { "Accept-Encoding": "gzip" } };
    get(url, options, (reply) => reply.resume().on("close", () => resolve(reply.statusCode))).on("error", () =>
      resolve(0),
    );
  });

async function withServer(build: string | undefined, work) {
  const repos = ["acme/app", "demo-shop/storefront"];
  const options = { repos, apiUrl: github.url, token: "made-up", pollSeconds: 3600, cacheMegabytes: 32 };
  const server = await startChild("standalone", options, build);
  try {
    for (const plan of [LARGE, SMALL]) {
      while ((await (await fetch(`${server.url}${plan}/report.json`)).json()).history.loading) await sleep(500);
    }
    return await work(server);
  } finally {
    server.stop();
  }
}

async function latencyUnderLoad({ url }) {
  const end = performance.now() + seconds * 1000;
  const statuses = {};
  let count = 0;
  async function costlyClient() {
    while (performance.now() < end) {
      const start = new Date(now - (29 * 365 - ++count) * 86_400_000).toISOString().slice(0, 10);
      const map = `chart.svg?type=workmap&width=${2400 - count}&height=1600`;
      const file = [map, `report.json?start=${start}`, map, `chart.svg?start=${start}`][count % 4];
      const status = await ask(`${url}${LARGE}/${file}`);
      statuses[status] = (statuses[status] ?? 0) + 1;
    }
  }
  /** Asks at a fixed rate, without waiting for answers, so that a stall counts for every request that it delays. */
  async function probe(path: string) {
    const waits = [];
    while (performance.now() < end) {
      const sentAt = performance.now();
      waits.push(ask(url + path).then((status) => (status === 200 ? performance.now() - sentAt : Infinity)));
      await sleep(10);
    }
    const sorted = (await Promise.all(waits)).sort((a, b) => a - b);
    const at = (share: number) => sorted[Math.floor(sorted.length * share)].toFixed(1);
    return `median ${at(0.5)} ms, p99 ${at(0.99)} ms`;
  }
  const clients = Array.from({ length: CLIENTS }, costlyClient);
  const [health, hits] = await Promise.all([probe("/healthz"), probe(`${SMALL}/report.json`), ...clients]);
  return `/healthz ${health}; cached hits ${hits}; the clients' statuses ${JSON.stringify(statuses)}`;
}

/** Callers come 20 ms apart, and each waits 200 ms, so that the worker never runs out of work. */
async function abandonedPngs(server) {
  const png = (query: string) => `${server.url}${SMALL}/chart.png?width=2400&height=1600&${query}`;
  const cpuBefore = await server.cpu();
  await ask(`${server.url}${SMALL}/chart.png`);
  const callers = [];
  for (let count = 1; count <= ABANDONED; count++) {
    callers.push(ask(png(`unsized=${count}`), AbortSignal.timeout(200)));
    await sleep(20);
  }
  await Promise.all(callers);
  const askedAt = performance.now();
  const status = await ask(png("theme=dark"), AbortSignal.timeout(15_000));
  const next = status === 200 ? `took ${((performance.now() - askedAt) / 1000).toFixed(1)} s` : "failed";
  const cpu = ((await server.cpu()) - cpuBefore) / 1e6;
  return `peak ${(await server.memory()).peak.toFixed(0)} MB, ${cpu.toFixed(1)} s of CPU; the next PNG ${next}`;
}

const released = releasedBuild();
const builds = released ? { today: undefined, released } : { today: undefined };
try {
  for (const [title, scenario] of [
    [
      `${CLIENTS} clients ask for work maps and 29-year spans of ${ISSUES} issues. Target: p99 under 50 ms`,
      latencyUnderLoad,
    ],
    [`${ABANDONED} abandoned PNGs of 2,400 by 1,600, cacheMegabytes 32. Target: a peak under 400 MB`, abandonedPngs],
  ]) {
    console.log(title);
    for (const [name, build] of Object.entries(builds)) {
      console.log(`  ${name.padEnd(10)}${await withServer(build, scenario)}`);
    }
  }
} finally {
  agent.destroy();
  await github.close();
}
