import { readFile } from "node:fs/promises";
import { describe, expect, it } from "vitest";
import { chromiumPath } from "../../support/browser.js";
import { appRepo } from "../support/repos.js";
import { press, startServed, startStatic, textOf, useBrowser } from "../support/sites.js";

describe.skipIf(!chromiumPath)("the share dialog", () => {
  const open = useBrowser();

  async function openApp(hash = "", options = {}) {
    const site = await startServed([appRepo()], options);
    const opened = await open(site.url + hash);
    await textOf(opened.page.getByRole("region", { name: "Scope changes" })).toContain("Removed");
    return { ...site, ...opened };
  }

  it("downloads what is shown as SVG, PNG, CSV and JSON", async () => {
    const { page } = await openApp("#/acme/app/1?unit=issues&chart=burnup");
    await press(page, "Download or embed");
    const save = async (format: string) => {
      const [file] = await Promise.all([page.waitForEvent("download"), press(page, `Download ${format}`)]);
      expect(file.suggestedFilename()).toBe(`acme-app-v1-2026-03-11.${format.toLowerCase()}`);
      return readFile(await file.path());
    };
    expect(`${await save("SVG")}`).toMatch(/<svg.*5 of 10 issues|<svg.*5 issues/s);
    expect((await save("PNG")).readUInt32BE(16)).toBe(1920);
    expect(`${await save("CSV")}`).toMatch(/2026-03-11,.*10,5,5/);
    expect(JSON.parse(`${await save("JSON")}`).totals).toMatchObject({ scope: 10, done: 5 });
  });

  it("copies embed code that works, also with no clipboard API, as on plain HTTP", async () => {
    const blog = await startStatic("{}");
    const { page, context, url } = await openApp("#/acme/app/1?unit=issues", { allowedOrigins: [blog.origin] });
    await context.grantPermissions(["clipboard-read", "clipboard-write"]);
    const clipboard = await page.evaluateHandle(() => navigator.clipboard);
    const copy = async (kind: string) => {
      await press(page, kind);
      await press(page, "Copy embed code");
      await textOf(page.getByRole("dialog").getByRole("status")).toBe("Copied.");
      return clipboard.evaluate((board) => board.readText());
    };
    await press(page, "Download or embed");
    const image = `${url}api/acme/app/1/chart.svg?unit=issues`;
    expect(await copy("Image")).toBe(`[![burndown chart](${image})](${url}#/acme/app/1?unit=issues)`);
    expect((await fetch(image)).status).toBe(200);

    await page.evaluate(() => Object.defineProperty(navigator, "clipboard", { value: undefined }));
    blog.post = await copy("Element");
    await page.goto(`${blog.origin}/post`);
    await textOf(page.locator("burnline-chart .bl-caption")).toContain("Issues");
  });

  it("gives embed code that counts days off when the page does", async () => {
    const blog = await startStatic("{}");
    const { page } = await openApp("#/acme/app/1?countOffDays=1", { allowedOrigins: [blog.origin] });
    const verdict = await page.locator(".verdict").innerText();
    await press(page, "Download or embed");
    await press(page, "Element");
    blog.post = await page.getByRole("dialog").getByRole("textbox").inputValue();
    await page.goto(`${blog.origin}/post`);
    await textOf(page.locator("burnline-chart [part=verdict]")).toBe(verdict);
    await textOf(page.locator("burnline-chart .bl-legend button")).toMatch(/^Remaining(?!.*Days off)/);
  });

  it("names a filter in a downloaded chart", async () => {
    const { page } = await openApp("#/acme/app/1?assignee=(none)");
    await press(page, "Download or embed");
    const [file] = await Promise.all([page.waitForEvent("download"), press(page, "Download SVG")]);
    expect(await readFile(await file.path(), "utf8")).toContain("Assignee nobody");
  });
});
