// Cached hits of a signed-in viewer beside an open server's: `npm run bench signin [rounds] [seconds]`.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { demoRecordings } from "../../server/fake/demo/index.js";
import { startFakeGitHub } from "../../server/fake/github.js";
import { addTypicalBoard } from "../support/boards.js";
import { CLIENT, signInAs, startFakeSignIn } from "../support/fake-sign-in.js";
import { graphql } from "../support/graphql.js";
import { median } from "./median.js";
import { startChild } from "./server/child.js";
import { measure, share, wrk } from "./server/wrk.js";

const [rounds = 11, seconds = 1] = process.argv.slice(2).map(Number);
if (!wrk) process.exit();

const PATHS = {
  "A milestone's report.json": "/api/demo-shop/storefront/current/report.json",
  "A project's, with one of its two repos masked": "/api/projects/acme/5/current/report.json",
};

const github = await startFakeGitHub(demoRecordings(Date.now()), { graphql });
const { addIssue, web, api } = addTypicalBoard(github, { start: new Date().toISOString().slice(0, 10) });
for (let count = 0; count < 40; count++) addIssue({ Sprint: "Sprint 1", Estimate: 3 }, { repo: count % 2 ? web : api });
const fake = await startFakeSignIn(github, { ann: { projects: ["acme/5"] } });
const folder = mkdtempSync(join(tmpdir(), "burnline-signin-"));
const options = {
  repos: "demo-shop/storefront",
  projects: "acme/5",
  apiUrl: fake.url,
  token: "made-up",
  pollSeconds: 3600,
};
// With a database, as the command has one, and sign-in then reads it for ended sessions.
const start = (name: string, access) => startChild("standalone", { ...options, access, database: join(folder, name) });
const servers = { open: await start("open.db", "open"), signedIn: await start("signin.db", { github: CLIENT }) };

try {
  const gzip = { "Accept-Encoding": "gzip" };
  const headers = { open: gzip, signedIn: { ...gzip, ...(await signInAs("ann", servers.signedIn.url)) } };
  for (const [title, path] of Object.entries(PATHS)) {
    for (const [name, { url }] of Object.entries(servers)) {
      for (let isReady = false; !isReady; await sleep(100)) {
        const reply = await fetch(url + path, { headers: headers[name] });
        if (!reply.ok) throw new Error(await reply.text());
        isReady = !(await reply.json()).history.loading && reply.headers.get("x-cache") === "HIT";
      }
    }
    const runs = [];
    // The first round only warms up, for longer, as the compiler must settle.
    for (let round = 0; round <= rounds; round++) {
      const run = {};
      const names = round % 2 ? ["open", "signedIn"] : ["signedIn", "open"];
      for (const name of names) run[name] = await measure(servers[name], path, round ? seconds : 3, headers[name]);
      if (round > 0) runs.push(run);
    }
    const typical = (name: string) =>
      `${median(runs.map((run) => run[name].rate)).toFixed(0)}/s at ${median(runs.map((run) => run[name].cpu)).toFixed(1)} µs of CPU`;
    console.log(
      `${title}, 50 connections, median of ${rounds}: open ${typical("open")}, signed in ${typical("signedIn")}`,
    );
    const [rate, cpu] = (["rate", "cpu"] as const).map((figure) => share(runs, figure, "signedIn", "open"));
    console.log(`  Signed in, as a share of open: hits ${rate}, target at least 0.80; CPU for each ${cpu}`);
  }
} finally {
  await Promise.all(Object.values(servers).map(({ close }) => close()));
  fake.close();
  await github.close();
  rmSync(folder, { recursive: true });
}
