import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { findTool } from "../../support/tools.js";
import { median } from "../median.js";

export const wrk = findTool(["wrk"], "Install it with `apt-get install wrk`.");

/** Hits a second, and the microseconds of CPU that each took. */
export async function measure(server, path: string, duration: number, sent: object) {
  const url = server.url + path;
  const cpuBefore = await server.cpu?.();
  const headers = Object.entries(sent).flatMap(([name, value]) => ["-H", `${name}: ${value}`]);
  const { stdout } = await promisify(execFile)(wrk, ["-t1", "-c50", `-d${duration}s`, ...headers, url]);
  if (stdout.includes("Non-2xx")) throw new Error(`${url} gave errors:\n${stdout}`);
  const cpu = ((await server.cpu?.()) - cpuBefore) / Number(/(\d+) requests in/.exec(stdout)[1]);
  return { rate: Number(/Requests\/sec:\s+([\d.]+)/.exec(stdout)[1]), cpu };
}

/** The median and the range of one server's figure as a share of another's in the same round. */
export function share(runs, figure: "rate" | "cpu", name: string, peer: string) {
  const shares = runs.map((run) => run[name][figure] / run[peer][figure]);
  return `${median(shares).toFixed(2)} (${Math.min(...shares).toFixed(2)} to ${Math.max(...shares).toFixed(2)})`;
}
