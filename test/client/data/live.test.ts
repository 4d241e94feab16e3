import { describe, expect, it } from "vitest";
import { chromiumPath } from "../../support/browser.js";
import { appRepo, bigRepo } from "../support/repos.js";
import { doneFigure, eventually, press, setHidden, startServed, textOf, useBrowser } from "../support/sites.js";

describe.skipIf(!chromiumPath)("a page that is left open", () => {
  const open = useBrowser();

  async function openLive(hash = "", prepare?: Parameters<typeof open>[2]) {
    const site = await startServed([appRepo()], { pollSeconds: 1 });
    const opened = await open(site.url + hash, {}, prepare);
    await doneFigure(opened.page).toBe("14 of 33 points");
    await textOf(opened.page.getByRole("region", { name: "Scope changes" })).toContain("Removed");
    return { ...site, ...opened };
  }

  it("shows and announces a close, keeping scroll, focus, zoom and open details", async () => {
    const { page, github } = await openLive("#/acme/app/1?zoom=2026-03-03,2026-03-09");
    await page.getByText("Table").click();
    await page.getByRole("link", { name: "#8 Dark theme" }).focus();
    const state = () =>
      page.evaluate(() => ({
        top: Math.round(document.activeElement?.closest(".card")?.getBoundingClientRect().top ?? 0),
        focus: document.activeElement?.textContent,
        open: document.querySelectorAll("details[open]").length,
        days: [...document.querySelectorAll(".chart svg text")].filter((text) => /Mar/.test(`${text.textContent}`))[0]
          ?.textContent,
      }));
    const before = await state();
    expect(before).toMatchObject({ focus: "#8 Dark theme", open: 1, days: expect.stringContaining("3 Mar") });

    github.repo().close(6);
    await doneFigure(page).toBe("22 of 33 points");
    expect(await state()).toEqual(before);
    await textOf(page.locator("#announcer")).toContain("22 of 33 points done");
  });

  it("closes its stream and asks nothing while hidden, and catches up on return", async () => {
    const { page, github, streams, requests } = await openLive();
    await eventually(() => streams.open).toBe(1);
    await setHidden(page, true);
    await eventually(() => streams.open).toBe(0);
    requests.length = 0;
    github.repo().close(6);
    await page.waitForTimeout(1500);
    expect(requests).toEqual([]);
    await setHidden(page, false);
    await doneFigure(page).toBe("22 of 33 points");
    await eventually(() => streams.open).toBe(1);
  });

  it("works behind a password that is written in the address, as on a kiosk", async () => {
    const { url, github } = await startServed([appRepo()], { access: { password: "open-sesame" }, pollSeconds: 1 });
    const { page } = await open(url.replace("//", "//wall:open-sesame@"));
    await press(page, "Issues");
    await press(page, "bob");
    await doneFigure(page).toBe("2 of 4 issues");
    github.repo().close(7);
    await doneFigure(page).toBe("3 of 4 issues");
    await press(page, "Download or embed");
    expect(await page.getByLabel("Embed code").inputValue()).not.toContain("open-sesame");
    await page.keyboard.press("Escape");
    await page.getByLabel("Milestone").selectOption({ label: "v2" });
    await textOf(page.locator("h1")).toBe("v2");
  });

  it("polls where the stream is blocked", async () => {
    const { page, github } = await openLive("", (page) =>
      page.route("**/live", (route) => route.fulfill({ status: 404 })),
    );
    github.repo().close(6);
    await doneFigure(page).toBe("22 of 33 points");
  });

  it("keeps the last chart, with its age, while GitHub is down and when the server is", async () => {
    const { page, github, stop } = await openLive();
    github.fail({ kind: "status", status: 503 });
    await textOf(page.locator(".banner")).toMatch(/Stale: last updated less than a minute ago\. .*GitHub/);
    github.heal();
    await textOf(page.locator(".banner")).toBe("");
    stop();
    await textOf(page.locator(".banner")).toContain("The server could not be reached");
    await doneFigure(page).toBe("14 of 33 points");
  });

  it("takes the chart away once access is gone", async () => {
    const { page, github } = await openLive();
    github.repo().private = true;
    await textOf(page.getByRole("alert")).toContain("cannot find acme/app");
    expect(await page.locator("main").innerText()).not.toContain("Checkout");
  });

  it("shows a chart and progress while a long history loads", async () => {
    const { url, github } = await startServed([bigRepo("acme/big", 300)]);
    const hurry = github.fail({ kind: "delay", ms: 2000, path: "/events" });
    const { page } = await open(url);
    await page.getByRole("progressbar", { name: "History read" }).waitFor();
    await doneFigure(page).toBe("450 of 900 points");
    hurry();
    await page.getByRole("progressbar").waitFor({ state: "detached" });
  });
});
