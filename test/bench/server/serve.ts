import { once } from "node:events";
import { createServer } from "node:http";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";

const [kind, json, build] = process.argv.slice(2);
const load = (file) => import(pathToFileURL(`${build}/dist/server/${file}`).href);
const options = JSON.parse(json);
const logger = { info() {}, warn() {}, error: console.error };

async function inExpress() {
  const app = (await import("express")).default();
  if (kind === "mounted") {
    const { burnline } = await load("index.js");
    app.use(burnline({ ...options, logger }));
  } else if (kind === "express") app.use(readyBytes());
  else {
    // The peer at its best: helmet, and apicache holding the reply already gzipped.
    const [{ default: helmet }, { default: apicache }] = [await import("helmet"), await import("apicache")];
    app.use(helmet(), apicache.middleware("1 hour"), async (request, response) => {
      const text = await (await fetch(options.upstream + request.url)).text();
      response.set("Content-Encoding", "gzip").type("json").send(gzipSync(text));
    });
  }
  const server = app.listen(0, "127.0.0.1");
  await once(server, "listening");
  return { url: `http://127.0.0.1:${server.address().port}` };
}

/** A handler that sends ready bytes and two headers, with no check of any kind. */
function readyBytes() {
  const replies = new Map();
  return function send(request, response) {
    const reply = replies.get(request.url);
    if (reply) return void response.writeHead(200, reply.headers).end(reply.body);
    void fetch(options.upstream + request.url).then(async (upstream) => {
      const body = gzipSync(await upstream.text());
      replies.set(request.url, { body, headers: { "Content-Encoding": "gzip", "Content-Length": body.length } });
      send(request, response);
    });
  };
}

async function bare() {
  const server = createServer(readyBytes());
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { url: `http://127.0.0.1:${server.address().port}` };
}

async function standalone() {
  const [{ parseConfig }, { listen }] = [await load("config/config.js"), await load("standalone.js")];
  // As the command does, before it listens.
  const connection = options.database && (await (await load("database/database.js")).connect(options.database));
  return listen(parseConfig(options), { logger, connection }, { host: "127.0.0.1", port: 0 });
}

const { url, close } = await ({ standalone, bare }[kind] ?? inExpress)();
process.send(url);
process.on("disconnect", () => process.exit());
process.on("message", (question) => {
  if (question === "close") return void close().then(() => process.exit());
  if (question === "cpu") return void process.send(process.cpuUsage());
  globalThis.gc();
  const { heapUsed, arrayBuffers, rss } = process.memoryUsage();
  const peak = process.resourceUsage().maxRSS / 1024;
  process.send({ heap: (heapUsed + arrayBuffers) / 2 ** 20, resident: rss / 2 ** 20, peak });
});
