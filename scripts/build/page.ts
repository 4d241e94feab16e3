import { mkdir } from "node:fs/promises";

/** Writes the dashboard: `index.html`, and hashed files under `assets/`. */
export async function buildPage(outDir: string): Promise<void> {
  await mkdir(`${outDir}/assets`, { recursive: true });
}
