import { describe, expect, it, onTestFinished } from "vitest";
import { chromiumPath, launchBrowser } from "../../support/browser.js";
import { project } from "../../support/made-up.js";
import { startServer } from "../../support/server.js";
import { eventually, setHidden, textOf } from "../support/sites.js";

describe.skipIf(!chromiumPath)("a page on a quiet repo", () => {
  it("gets 304, and still tells truly when its data was last confirmed", async () => {
    const made = project();
    made.add(3);
    let now = Date.parse("2026-03-04T10:01Z");
    const statuses = [];
    const server = await startServer({
      recordings: [made.repo.toRecording()],
      runtime: { wallClock: () => now },
      mount: (handler) => (request, response) => {
        if (request.url.endsWith("/snapshot.json")) response.on("finish", () => statuses.push(response.statusCode));
        handler(request, response);
      },
    });
    onTestFinished(server.close);
    await fetch(`${server.url}/api/acme/app/1/report.json`);
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    // Not `openPage`: routing requests turns the browser's cache off. This repo has no avatars to load.
    const page = await browser.newPage({ timezoneId: "UTC" });
    async function pollAt(time: string) {
      now = Date.parse(`2026-03-04T${time}Z`);
      // The page reads its clock on a timer, which this fires.
      await page.clock.setSystemTime(now - 30_000);
      await page.clock.fastForward(30_000);
      await setHidden(page, true);
      await setHidden(page, false);
    }
    await page.clock.install({ time: now });
    await page.goto(`${server.url}/#/acme/app/1`);
    const updated = textOf(page.getByText(/^Updated /));
    await updated.toContain("10:01");

    await pollAt("10:13");
    await updated.toContain("10:13");
    expect(statuses[0]).toBe(200);
    await eventually(() => [...new Set(statuses.slice(1))]).toEqual([304]);
    expect(await page.getByText(/Stale/).count()).toBe(0);

    await server.close();
    await pollAt("10:16");
    await textOf(page.getByText(/Stale/)).toBe("Stale: last updated 3 minutes ago.");
  });
});
