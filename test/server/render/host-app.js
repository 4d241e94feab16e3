// Run as a process of its own, on the built package. It ends only if an idle worker lets it.
import { once } from "node:events";
import { createServer } from "node:http";
import { burnline } from "../../../dist/server/index.js";

let started = 0;
process.on("worker", () => started++);
const warnings = [];
const log = ({ code }) => warnings.push(code);
const logger = { info() {}, warn: log, error: log };
const handler = burnline({ repos: "acme/app", token: "made-up", access: "open", apiUrl: process.argv[2], logger });
const server = createServer(handler);
await once(server.listen(0, "127.0.0.1"), "listening");
const head = (file) => fetch(`http://127.0.0.1:${server.address().port}/api/acme/app/1/${file}`, { method: "HEAD" });
await head("chart.svg");
const before = started;
const type = (await head("chart.png")).headers.get("content-type");
server.close();
server.closeAllConnections();
console.log(JSON.stringify({ workers: [before, started], type, warnings }));
