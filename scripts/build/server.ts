import { spawn } from "node:child_process";
import { once } from "node:events";

/** Writes `server/` and `shared/` as JavaScript with declarations. Types are checked by `npm run typecheck`. */
export async function buildServer(): Promise<void> {
  const args = ["node_modules/typescript/bin/tsc", "-p", "tsconfig.build.json"];
  const [status] = await once(spawn(process.execPath, args, { stdio: "inherit" }), "exit");
  if (status !== 0) throw new Error("TypeScript could not compile the server.");
}
