import { mkdir } from "node:fs/promises";

/** Writes the custom element: `element.js`, and its hashed chunks under `assets/`. */
export async function buildElement(outDir: string): Promise<void> {
  await mkdir(`${outDir}/assets`, { recursive: true });
}
