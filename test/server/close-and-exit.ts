// Run as a process of its own: it ends only if close() leaves nothing behind.
import { once } from "node:events";
import { createServer } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { burnline } from "../../server/index.js";

const [apiUrl, redisUrl] = process.argv.slice(2);
const handler = burnline({ repos: "acme/app", token: "made-up", access: "open", apiUrl, redisUrl });
const server = createServer(handler);
await once(server.listen(0, "127.0.0.1"), "listening");
const base = `http://127.0.0.1:${server.address().port}/api/acme/app`;
const stream = await fetch(`${base}/live`);
const { status } = await fetch(`${base}/1/report.json`, { method: "HEAD" });
await handler.close();
await stream.text();
server.close();
server.closeAllConnections();
await sleep(50);
console.log(
  JSON.stringify({ status, timers: process.getActiveResourcesInfo().filter((kind) => kind === "Timeout").length }),
);
