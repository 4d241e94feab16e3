import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { buildPage } from "../../scripts/build/page.js";

it("fails the build when the first view is over its limit", async () => {
  const folder = await mkdtemp(join(tmpdir(), "burnline-page-"));
  onTestFinished(() => rm(folder, { recursive: true }));
  await expect(buildPage(folder, { served: 20_000, static: 20_000 })).rejects.toThrow(
    /behind a server: [\d.]+ kB gzipped, of 20 allowed/,
  );
});
