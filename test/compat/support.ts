// These tests pin what the released commit offers: adding is allowed, and removing or changing fails.
// They use only the built package. `COMPAT_TARGET=released npm test -- test/compat` runs them on that commit itself,
// which shows that a pin is true of the release. The files in stored/ are made-up data from it: never edit them.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer, type RequestListener } from "node:http";
import { createRequire } from "node:module";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";
import { releasedBuild } from "../support/released.js";

/** The folder of the package under test. */
export const PACKAGE =
  process.env.COMPAT_TARGET === "released" ? releasedBuild() : fileURLToPath(new URL("../..", import.meta.url));

export const storedPath = (name: string) => fileURLToPath(new URL(`stored/${name}`, import.meta.url));
export const stored = (name: string) => JSON.parse(readFileSync(storedPath(name), "utf8"));
export const REPLAY = ["--replay", storedPath("recording.json")];

export const requireEntry = (name: string, folder = PACKAGE) => createRequire(join(folder, "package.json"))(name);

/** The working folder of commands. It is removed, and all servers are stopped, when the test file ends. */
export const scratch = mkdtempSync(join(tmpdir(), "burnline-compat-"));
const cleanups: (() => unknown)[] = [];
afterAll(async () => {
  await Promise.all(cleanups.map((cleanup) => cleanup()));
  rmSync(scratch, { recursive: true, force: true });
});

function start(args: string[], env: object, folder: string) {
  const command = join(folder, requireEntry("burnline/package.json", folder).bin.burnline);
  const child = spawn(process.execPath, [command, ...args], { cwd: scratch, env: { ...env } });
  const output = (stream) => stream.toArray().then((chunks) => String(Buffer.concat(chunks)));
  const result = Promise.all([once(child, "close"), output(child.stdout), output(child.stderr)]).then(
    ([[status], stdout, stderr]) => ({ status, stdout, stderr }),
  );
  cleanups.push(() => child.kill("SIGKILL") && result);
  return { child, result };
}

/** Runs the command to its end, with no variables but `env`. */
export const run = (args: string[], env = {}) => start(args, env, PACKAGE).result;

/** What a command that must succeed prints. */
export async function outputOf(args: string[], env = {}) {
  const { status, stdout, stderr } = await run(args, env);
  if (status !== 0) throw new Error(`burnline ${args.join(" ")} failed: ${stderr}`);
  return stdout;
}

export async function freePort() {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

/** Starts the command as a server, and gives the address that it prints, without the last slash. */
export function serve(args: string[], env = {}, folder = PACKAGE) {
  const { child, result } = start(args, { PORT: "0", ...env }, folder);
  return new Promise<string>((resolve, reject) => {
    child.stdout.on("data", (text) => resolve(/http:\/\/[^\s/]+/.exec(String(text))?.[0]));
    result.then(({ stderr }) => reject(new Error(`The server did not start: ${stderr}`)));
  });
}

/** Serves the stored recording with these config keys, and waits until its milestone's history is read. */
export async function serveRecording(config = {}, folder = PACKAGE) {
  const url = await serve(REPLAY, { BURNLINE_CONFIG_JSON: JSON.stringify(config) }, folder);
  while ((await getJson(`${url}/api/acme/app/2/report.json`)).history.loading);
  return url;
}

export const getJson = async (url: string) => (await fetch(url)).json();

/** Serves a handler on loopback. */
export async function listen(handler: RequestListener & { close?(): Promise<void> }) {
  const server = createServer(handler);
  await once(server.listen(0, "127.0.0.1"), "listening");
  cleanups.push(async () => {
    await handler.close?.();
    server.close().closeAllConnections();
  });
  return { server, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}` };
}
