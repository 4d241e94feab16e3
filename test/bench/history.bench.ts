// A first load of a large milestone from a slow GitHub. `quick` leaves out the feed and the release, which take minutes.
// A number multiplies the issues and events.
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { startFakeGitHub } from "../../server/fake/github.js";
import { buildReport } from "../../shared/report/report.js";
import { githubSchema, graphql } from "../support/graphql.js";
import { snapshotOf } from "../support/made-up.js";
import { releasedBuild } from "../support/released.js";
import { busyRepo, seeded } from "./busy-repo.js";
import { startChild } from "./server/child.js";

const isQuick = process.argv.includes("quick");
const scale = Number(process.argv.slice(2).find(Number) ?? 1);

const recording = busyRepo(scale);
console.log("A call takes 300 to 800 ms.\n");
const truth = snapshotOf(recording, 1);
const members = new Set(recording.issues.filter(({ milestone }) => milestone === 1).map(({ number }) => number));
const daysOf = (snapshot) => buildReport(snapshot, {}, Date.now()).days;
const membersDays = (snapshot) =>
  daysOf({ ...snapshot, issues: snapshot.issues.filter(({ number }) => members.has(number)) });
const figures = (days) => days.map(({ scope, remaining }) => [scope, remaining]);

async function firstLoad(fake: object, build?: string) {
  const github = await startFakeGitHub([recording], fake);
  const random = seeded(7);
  github.fail({ kind: "delay", ms: () => 300 + 500 * random() });
  const options = { repos: ["acme/app"], token: "made-up", access: "open", apiUrl: github.url };
  const server = await startChild("standalone", options, build);
  const startedAt = performance.now();
  const seen = [];
  for (let etag = ""; seen.at(-1)?.snapshot.history.loading !== false; await sleep(100)) {
    const reply = await fetch(`${server.url}/api/acme/app/1/snapshot.json`, { headers: { "if-none-match": etag } });
    if (reply.status === 304) continue;
    if (!reply.ok) throw new Error(await reply.text());
    etag = reply.headers.get("etag");
    seen.push({ snapshot: await reply.json(), seconds: Number(((performance.now() - startedAt) / 1000).toFixed(1)) });
  }
  const { requests } = github.totals;
  const { heap } = await server.memory();
  server.stop();
  await github.close();

  const expected = figures(membersDays(truth));
  const hasMembers = ({ snapshot }) => isDeepStrictEqual(figures(membersDays(snapshot)), expected);
  if (!isDeepStrictEqual(figures(daysOf(seen.at(-1).snapshot)), figures(daysOf(truth)))) {
    throw new Error("The complete history has wrong days.");
  }
  return {
    "first chart, s": seen[0].seconds,
    "members' history, s": seen.find(hasMembers).seconds,
    "complete, s": seen.at(-1).seconds,
    calls: requests,
    "heap, MB": Math.round(heap),
  };
}

githubSchema();
const rows = { GraphQL: await firstLoad({ graphql }) };
const released = isQuick ? undefined : releasedBuild();
if (!isQuick) rows["feed (GraphQL missing)"] = await firstLoad({});
if (released) rows["4a97a52"] = await firstLoad({ graphql }, released);
console.table(rows);
if (released) {
  const share = (column) => `${Math.round((100 * rows.GraphQL[column]) / rows["4a97a52"][column])}%`;
  console.log(`GraphQL takes ${share("complete, s")} of the release's time, and ${share("calls")} of its calls.`);
}
