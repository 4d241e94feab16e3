import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFile, writeFile } from "node:fs/promises";

const ENTRY_TYPES = "dist/server/index.d.ts";

/** Writes `server/` and `shared/` as JavaScript with declarations. Types are checked by `npm run typecheck`. */
export async function buildServer(): Promise<void> {
  const args = ["node_modules/typescript/bin/tsc", "-p", "tsconfig.build.json"];
  const [status] = await once(spawn(process.execPath, args, { stdio: "inherit" }), "exit");
  if (status !== 0) throw new Error("TypeScript could not compile the server.");
  // TypeScript 6 and later load no @types package unasked, and the entry's types name Node's request and response.
  await writeFile(ENTRY_TYPES, `/// <reference types="node" />\n${await readFile(ENTRY_TYPES, "utf8")}`);
}
