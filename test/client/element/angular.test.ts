import { execFile } from "node:child_process";
import { cpSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import express from "express";
import { expect, onTestFinished, test } from "vitest";
import { sprint } from "../../shared/chart/samples.js";
import { chromiumPath, launchBrowser, openPage } from "../../support/browser.js";
import { startServer } from "../../support/server.js";
import { snippet } from "./snippets.js";

const NOW = "2026-03-13T13:00:00Z";

/** Installs and compiles the fixture outside the checkout, with the guide's component beside its own. */
async function buildApp() {
  const folder = mkdtempSync(join(tmpdir(), "burnline-angular-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const npm = (...words: string[]) => promisify(execFile)("npm", words, { cwd: folder });
  cpSync("test/fixtures/angular", folder, { recursive: true });
  writeFileSync(join(folder, "src/sprint.ts"), snippet("ts"));
  await npm("ci", "--prefer-offline", "--no-audit", "--no-fund");
  symlinkSync(resolve("."), join(folder, "node_modules/burnline"));
  await npm("run", "build").catch(({ stdout, stderr }) => expect.fail(stdout + stderr));
  return join(folder, "public");
}

test.skipIf(!chromiumPath)(
  "an Angular app binds the element's properties and events",
  { timeout: 300_000 },
  async () => {
    const site = await buildApp();
    const server = await startServer({
      recordings: [sprint().repo.toRecording()],
      runtime: { now: () => Date.parse(NOW), page: { now: NOW } },
      mount: (handler) => express().use("/burndown", handler).use(express.static(site)),
    });
    onTestFinished(server.close);
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const { page, errors } = await openPage(browser);
    await page.goto(server.origin);

    for (const key of ["Home", "ArrowRight", "Enter"]) await page.getByRole("slider").press(key);
    await page.locator("#hovered").getByText("2026-03-03").waitFor();
    await page.locator("#selected").getByText("2026-03-03").waitFor();
    await page.getByRole("button", { name: "Scope", exact: true }).click();
    await page.locator("#hidden").getByText("scope").waitFor();

    for (const [button, text] of [
      ["Tokyo", "Points · Asia/Tokyo"],
      ["Flow", "Dropped"],
      ["Own report", "Points · Europe/Berlin"],
    ]) {
      await page.getByRole("button", { name: button }).click();
      await page.getByText(text).first().waitFor();
    }
    await page.getByRole("button", { name: "Remove" }).click();
    await page.locator("burnline-chart").waitFor({ state: "detached" });
    expect(errors).toEqual([]);
  },
);
