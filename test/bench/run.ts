import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";

const ENDING = ".bench.ts";
const folder = fileURLToPath(new URL(".", import.meta.url));
const all = readdirSync(folder)
  .filter((file) => file.endsWith(ENDING))
  .map((file) => file.slice(0, -ENDING.length));
const [only, ...args] = process.argv.slice(2);

if (only && !all.includes(only)) {
  console.error(`There is no benchmark "${only}". Name one of ${all.join(", ")}, or none to run all.`);
  process.exit(1);
}

// Each gets a process of its own, so that one's heap and compiled code do not colour the next.
for (const name of only ? [only] : all) {
  console.log(`\n== ${name}`);
  const script = `${folder}${name}${ENDING}`;
  const { status } = spawnSync(process.execPath, ["--import", "tsx", script, ...args], { stdio: "inherit" });
  if (status !== 0) process.exitCode = 1;
}
