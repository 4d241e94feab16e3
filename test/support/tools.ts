import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/** The path of a program that a suite needs. Without it the suite skips and says how to get it; CI fails instead. */
export function findTool(names: string[], howToGet: string): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const found = names.flatMap((name) => (name.includes("/") ? [name] : folders.map((folder) => join(folder, name))));
  const path = found.find((candidate) => existsSync(candidate));
  if (path) return path;
  if (process.env.CI === "true") throw new Error(`${names[0]} is missing. ${howToGet}`);
  process.stderr.write(`Skipping the tests that need ${names[0]}. ${howToGet}\n`);
  return undefined;
}
