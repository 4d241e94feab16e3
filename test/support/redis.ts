import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { Redis } from "ioredis";
import { onTestFinished } from "vitest";
import { findTool } from "./tools.js";

export const redisPath = findTool(
  ["redis-server"],
  "Install it with `apt-get install redis-server` or `brew install redis`.",
);

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

export async function startRedis(port: number) {
  const process = spawn(redisPath, ["--port", String(port), "--bind", "127.0.0.1", "--save", ""], { stdio: "ignore" });
  onTestFinished(() => void process.kill("SIGKILL"));
  const client = new Redis(port, "127.0.0.1", { maxRetriesPerRequest: null }).on("error", () => {});
  onTestFinished(() => client.disconnect());
  await client.ping();
  return { process, client };
}
