import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

const COMMAND = fileURLToPath(new URL("../../../dist/server/cli/main.js", import.meta.url));

/** What npm tells the command under `npm start` in a clone. */
export const NPM_START = { npm_lifecycle_event: "start", npm_package_name: "burnline" };

interface Launch {
  /** A folder without a config.json, unless the test puts one there. */
  cwd: string;
  env?: Record<string, string>;
  /** The script to run. Default: the built command. */
  script?: string;
}

/** Starts the command with none of the tester's own settings. It is ended, if need be, when the test finishes. */
export function launch(args: string[], { cwd, env, script = COMMAND }: Launch) {
  const child = spawn(process.execPath, [script, ...args], { cwd, env: { PATH: process.env.PATH, ...env } });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  const ended = once(child, "close").then(([status]) => ({ status, ...output }));
  onTestFinished(() => void child.kill("SIGKILL"));
  return { child, output, ended };
}

export const runCommand = (args: string[], options: Launch) => launch(args, options).ended;

/** Starts a server on a free port, and waits for it to print its address. */
export async function serve(args: string[], options: Launch) {
  const { child, output, ended } = launch(args, { ...options, env: { PORT: "0", ...options.env } });
  const url = await new Promise<string>((resolve, reject) => {
    child.stdout.on("data", () => {
      const [, address] = /is at (http:\S+)\s/.exec(output.stdout) ?? [];
      if (address) resolve(address);
    });
    ended.then(({ stderr }) => reject(new Error(`The server did not start: ${stderr}`)));
  });
  const stop = (signal: NodeJS.Signals = "SIGTERM") => child.kill(signal) && ended;
  return { url, stop, json: async (path: string) => (await fetch(url + path)).json() };
}
