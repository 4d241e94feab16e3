import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { LIMITS } from "../../scripts/build/page.js";
import { chromiumPath } from "../support/browser.js";
import { NOW, teamRepo } from "./support/repos.js";
import { startGitHub, startServed, startStatic, textOf, useBrowser } from "./support/sites.js";

describe.skipIf(!chromiumPath)("a running sprint's first screen, on a laptop", () => {
  const open = useBrowser();
  const SITES = {
    served: () => startServed([teamRepo()]),
    static: async () => startStatic({ apiUrl: (await startGitHub([teamRepo()])).url, repos: ["acme/team"], now: NOW }),
  };

  it.each(["served", "static"] as const)("is within its weight when %s, and a scroll brings the rest", async (kind) => {
    const { url } = await SITES[kind]();
    const { page, requests } = await open(url, { viewport: { width: 1366, height: 768 } });
    await textOf(page.getByRole("region", { name: "Since yesterday" })).toContain("Reopened");
    await page.getByRole("progressbar").waitFor({ state: "detached" });
    await page.locator(".chart svg").first().waitFor();
    await page.waitForTimeout(500);
    const files = requests.filter((file) => file.startsWith(url) && !/\/api\/|config\.json/.test(file));
    const sizes = await Promise.all(files.map(async (file) => gzipSync(await (await fetch(file)).text()).length));
    const bytes = sizes.reduce((sum, size) => sum + size);
    expect(bytes).toBeGreaterThan(40_000);
    expect(bytes).toBeLessThanOrEqual(LIMITS[kind]);

    await page.evaluate(() => scrollBy(0, 20));
    await textOf(page.getByRole("region", { name: "People" })).toContain("Old report");
  });
});
