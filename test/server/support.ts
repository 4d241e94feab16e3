import { createHmac } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, request } from "node:http";
import { text } from "node:stream/consumers";
import { createGunzip } from "node:zlib";
import { beforeEach, onTestFinished, vi } from "vitest";
import { FakeRepo } from "../../server/fake/repo.js";
import { emptyRecording } from "../support/made-up.js";
import { type ServerSetup, startServer } from "../support/server.js";

export const REPORT = "/api/acme/app/1/report.json";
export const SNAPSHOT = "/api/acme/app/1/snapshot.json";
export const REPO = "/github/repos/acme/app";
export const ISSUES = `${REPO}/issues`;
export const GUARDED = [
  "/",
  "/config.json",
  "/element.js",
  "/metrics",
  "/api/repos.json",
  "/api/acme/app/live",
  REPORT,
  ISSUES,
];
export const SECRET = "a webhook secret";

let skipped = 0;
beforeEach(() => {
  skipped = 0;
});

/** The clock that `serve` gives to the server and to the fake GitHub. */
export const wallClock = () => Date.now() + skipped;

/** Moves that clock on. Timers keep real time. */
export function skip(seconds: number) {
  skipped += seconds * 1000;
}

/** A private repo whose milestone 1 began ten days ago and has this many open issues. */
export function repoWith(issues = 3, name = "acme/app") {
  let now = wallClock() - 10 * 86_400_000;
  const repo = new FakeRepo(emptyRecording(name), () => (now += 1000));
  repo.private = true;
  repo.addMilestone("v1");
  for (let count = 0; count < issues; count++) repo.addIssue({ milestone: 1 });
  return repo.toRecording();
}

export const published = (recording) => ({ ...recording, repo: { ...recording.repo, private: false } });

function send(url: string, { method = "GET", headers = {}, body = undefined } = {}): Promise<IncomingMessage> {
  // The path goes as it is written: URL would resolve the dots that some tests send.
  const [, origin, path] = /^(http:\/\/[^/]+)(.*)$/.exec(url);
  return new Promise((resolve, reject) =>
    request(origin, { path, method, headers }, resolve).on("error", reject).end(body),
  );
}

export async function call(url: string, options = {}) {
  const reply = await send(url, options);
  const { statusCode: status, headers } = reply;
  const isPacked = headers["content-encoding"] === "gzip";
  const body = await text(isPacked ? reply.pipe(createGunzip()) : reply);
  const json = body && headers["content-type"]?.includes("json") ? JSON.parse(body) : undefined;
  return { status, headers, body, json, cache: headers["x-cache"], code: json?.error?.code };
}

/** A server for one test, by default for `acme/app` with three issues. */
export async function serve(setup: ServerSetup = {}) {
  const server = await startServer({ recordings: [repoWith()], ...setup, runtime: { wallClock, ...setup.runtime } });
  onTestFinished(server.close);
  const get = (path: string, headers = {}) => call(server.url + path, { headers });
  return {
    ...server,
    get,
    /** The report once its history has been read, however busy the machine. */
    report: (path = REPORT) =>
      eventually(async () => {
        const reply = await get(path);
        if (reply.json.history?.loading !== false || reply.json.stale) throw new Error(reply.body.slice(0, 300));
        return reply;
      }),
    /** Asks until the reply is no longer stale. */
    fresh: (path: string) =>
      eventually(async () => {
        const reply = await get(path);
        if (reply.cache === "STALE" || reply.status !== 200) throw new Error(`${reply.status} ${reply.cache}`);
        return reply;
      }),
    deliver: (options = {}) => deliver(server.url, options),
    watch: (repo = "acme/app", headers = {}) => watch(`${server.url}/api/${repo}/live`, headers),
  };
}

export const eventually = (check) => vi.waitFor(check, { timeout: 20_000, interval: 25 });
export const remaining = (reply) => reply.json.days.at(-1).remaining;
export const times = (count: number, make) => Promise.all(Array.from({ length: count }, (_, index) => make(index)));
export const basic = (password: string, user = "anyone") => ({
  authorization: `Basic ${Buffer.from(`${user}:${password}`).toString("base64")}`,
});
export const gauge = (reply, name: string) =>
  Number(
    reply.body
      .split("\n")
      .find((line) => line.startsWith(`burnline_${name} `))
      ?.split(" ")[1],
  );
export const nextOf = (reply) => /<([^>]*)>; rel="next"/.exec(reply.headers.link ?? "")?.[1];

export function deliver(
  url: string,
  { repo = "acme/app", event = "issues", secret = SECRET, form = false, body = "" },
) {
  const json = JSON.stringify({ action: "closed", note: "é <b> (*) ~ !", repository: { full_name: repo } });
  const sent = body || (form ? String(new URLSearchParams({ payload: json })) : json);
  const headers = {
    "content-type": form ? "application/x-www-form-urlencoded" : "application/json",
    "x-github-event": event,
    "x-hub-signature-256": `sha256=${createHmac("sha256", secret).update(sent).digest("hex")}`,
  };
  return call(`${url}/webhook`, { method: "POST", headers, body: sent });
}

export async function watch(url: string, headers = {}) {
  const reply = await send(url, { headers });
  const stream = { reply, messages: [], hasEnded: false, close: () => void reply.destroy() };
  reply.on("data", (chunk) =>
    stream.messages.push(...[...String(chunk).matchAll(/^data: (.*)$/gm)].map(([, data]) => data)),
  );
  reply.on("end", () => Object.assign(stream, { hasEnded: true })).on("error", () => {});
  onTestFinished(stream.close);
  return stream;
}

/** A server of the test's own on loopback. Gives its origin. */
export async function stub(listener, server = createServer(listener)) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.close();
    server.closeAllConnections();
  });
  return `http://127.0.0.1:${server.address().port}`;
}
