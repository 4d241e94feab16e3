import { execFileSync } from "node:child_process";

export async function buildServer(): Promise<void> {
  execFileSync("npx", ["tsc", "-p", "tsconfig.build.json"], { stdio: "inherit" });
}
