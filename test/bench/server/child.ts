import { fork } from "node:child_process";
import { once } from "node:events";
import { rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

const root = new URL("../../../", import.meta.url);

/**
 * Runs one server of serve.ts in a process of its own, as plain JavaScript: tsx would add to its time and memory.
 * `build` is the built checkout that Burnline is loaded from.
 */
export async function startChild(kind: string, options: object, build = fileURLToPath(root)) {
  const outfile = fileURLToPath(new URL("dist/bench-serve.js", root));
  const entry = fileURLToPath(new URL("serve.ts", import.meta.url));
  buildSync({ entryPoints: [entry], outfile, bundle: true, packages: "external", platform: "node", format: "esm" });
  const child = fork(outfile, [kind, JSON.stringify(options), build], { execArgv: ["--expose-gc"] });
  const [url] = await once(child, "message");
  rmSync(outfile);
  return {
    url: url as string,
    /** In MB. `heap` is after a collection and includes Buffers; `peak` is the highest resident size so far. */
    async memory(): Promise<{ heap: number; resident: number; peak: number }> {
      child.send("memory");
      return (await once(child, "message"))[0];
    },
    /** Microseconds used so far. */
    async cpu(): Promise<number> {
      child.send("cpu");
      const [{ user, system }] = await once(child, "message");
      return user + system;
    },
    /** Stops a standalone server as SIGTERM stops the command. */
    async close() {
      child.send("close");
      await once(child, "exit");
    },
    stop: () => child.kill(),
  };
}
