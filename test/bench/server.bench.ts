// Cached hits beside nginx and Express: `npm run bench server [rounds] [seconds] [released]`.
// The last word adds the released commit.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { demoRecordings } from "../../server/fake/demo/index.js";
import { startFakeGitHub } from "../../server/fake/github.js";
import { releasedBuild } from "../support/released.js";
import { findTool } from "../support/tools.js";
import { median } from "./median.js";
import { startChild } from "./server/child.js";
import { measure, share, wrk } from "./server/wrk.js";

const [rounds = 5, seconds = 1] = process.argv.slice(2).map(Number);
const nginx = findTool(["nginx", "/usr/sbin/nginx"], "Install it with `apt-get install nginx-light`.");
if (!wrk || !nginx) process.exit();

const PATHS = {
  "report.json": "/api/demo-shop/storefront/current/report.json",
  "a page of issues": "/github/repos/demo-shop/storefront/issues?state=all&per_page=100",
};
const HEADERS = { "Accept-Encoding": "gzip", Authorization: `Basic ${btoa("viewer:made-up")}` };

async function startNginx(upstream: string) {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  const folder = mkdtempSync(join(tmpdir(), "burnline-nginx-"));
  chmodSync(folder, 0o755);
  const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((name) => `${name}_temp_path ${name};`);
  writeFileSync(
    join(folder, "nginx.conf"),
    `daemon off; worker_processes 1; pid nginx.pid; events {}
    http {
      access_log off; keepalive_requests 100000000; ${temporary.join(" ")}
      proxy_cache_path cache keys_zone=replies:1m;
      server {
        listen 127.0.0.1:${port};
        location / {
          proxy_pass ${upstream}; proxy_cache replies; proxy_cache_valid 200 1h;
          proxy_ignore_headers Cache-Control Vary; add_header X-Nginx $upstream_cache_status;
        }
      }
    }`,
  );
  const child = spawn(nginx, ["-p", folder, "-c", "nginx.conf", "-e", "stderr"], { stdio: "inherit" });
  child.once("exit", () => rmSync(folder, { recursive: true }));
  const url = `http://127.0.0.1:${port}`;
  for (let tries = 0; tries < 50 && !(await fetch(`${url}/healthz`).catch(() => null)); tries++) await sleep(100);
  /** Microseconds that its processes have used. Only Linux tells. */
  function cpu() {
    const list = `/proc/${child.pid}/task/${child.pid}/children`;
    if (!existsSync(list)) return Number.NaN;
    const pids = readFileSync(list, "utf8").trim().split(" ");
    return (
      pids.reduce((sum, pid) => sum + Number.parseInt(readFileSync(`/proc/${pid}/schedstat`, "utf8"), 10), 0) / 1000
    );
  }
  return { url, cpu, stop: () => child.kill() };
}

const github = await startFakeGitHub(demoRecordings(Date.now()));
const options = { repos: "demo-shop/storefront", apiUrl: github.url, token: "made-up", pollSeconds: 3600 };
const BURNLINES = {
  "Burnline standalone": ["standalone", options],
  "Burnline standalone, with a password": ["standalone", { ...options, access: { password: "made-up" } }],
  "Burnline mounted in Express": ["mounted", { ...options, access: "open" }],
};
const NGINX = "nginx proxy_cache, one worker";
const asReleased = (name: string) => `${name}, as released`;
const EXPRESS = "Express, one middleware, ready bytes";
const TARGETS = [
  ["Burnline standalone, with a password", NGINX, "1.0"],
  ["Burnline mounted in Express", EXPRESS, "0.9"],
];
const released = process.argv.includes("released") ? releasedBuild() : undefined;
const servers = {};
for (const [name, [kind, keys]] of Object.entries(BURNLINES)) {
  servers[name] = await startChild(kind, keys);
  if (released) servers[asReleased(name)] = await startChild(kind, keys, released);
}
const upstream = servers["Burnline standalone"].url;
servers[NGINX] = await startNginx(upstream);
servers["node:http, ready bytes, no checks"] = await startChild("bare", { upstream });
servers[EXPRESS] = await startChild("express", { upstream });
servers["Express, helmet and apicache"] = await startChild("apicache", { upstream });

try {
  for (const [title, path] of Object.entries(PATHS)) {
    const sizes = [];
    for (const [name, server] of Object.entries(servers)) {
      await (await fetch(server.url + path, { headers: HEADERS })).text();
      const reply = await fetch(server.url + path, { headers: HEADERS });
      const isHit = name === NGINX ? reply.headers.get("x-nginx") === "HIT" : reply.ok;
      if (!isHit || reply.headers.get("content-encoding") !== "gzip") throw new Error(`${name} gave no gzipped hit.`);
      sizes.push([(await reply.text()).length, Number(reply.headers.get("content-length"))]);
      await measure(server, path, 1, HEADERS);
    }
    const runs = [];
    for (let round = 0; round < rounds; round++) {
      runs.push({});
      for (const [name, server] of Object.entries(servers))
        runs[round][name] = await measure(server, path, seconds, HEADERS);
    }
    const [plain, gzipped] = sizes[0].map((bytes) => (bytes / 1000).toFixed(0));
    console.log(`${title}: ${plain} kB, sent gzipped as ${gzipped} kB, 50 connections, median of ${rounds}`);
    for (const name of Object.keys(servers)) {
      const rate = median(runs.map((run) => run[name].rate)).toFixed(0);
      const cpu = `, ${median(runs.map((run) => run[name].cpu)).toFixed(0)} µs of CPU each`;
      console.log(`  ${name.padEnd(51)}${rate.padStart(7)}/s  of nginx: ${share(runs, "rate", name, NGINX)}${cpu}`);
    }
    for (const [name, peer, target] of TARGETS) {
      console.log(`  ${name}, as a share of ${peer}: ${share(runs, "rate", name, peer)}. Target: at least ${target}`);
    }
    for (const name of released ? Object.keys(BURNLINES) : []) {
      const [rate, cpu] = (["rate", "cpu"] as const).map((figure) => share(runs, figure, name, asReleased(name)));
      console.log(`  ${name}, as a share of the released: hits ${rate}, CPU for each ${cpu}`);
    }
  }
} finally {
  for (const { stop } of Object.values(servers)) stop();
  await github.close();
}
