import { describe, expect, it } from "vitest";
import { newFile } from "../../server/database/support.js";
import { chromiumPath } from "../../support/browser.js";
import { teamRepo } from "../support/repos.js";
import { axeViolations, press, startServed, textOf, useBrowser } from "../support/sites.js";

describe.skipIf(!chromiumPath)("share links in the share dialog", () => {
  const open = useBrowser();

  it("makes a link to the present view, lists it, and revokes it", async () => {
    const access = { password: "sesame" };
    const { url } = await startServed([teamRepo()], { shareLinks: true, database: newFile(), access });
    const httpCredentials = { username: "ann", ...access };
    const { page } = await open(`${url}#/acme/team/3?chart=burnup&assignee=bob`, {
      httpCredentials,
      viewport: { width: 1100, height: 600 },
    });
    await press(page, "Download or embed");
    const section = page.getByRole("region", { name: "Share links" });
    const rows = section.getByRole("listitem");
    await textOf(section).toContain("Anyone who holds a link sees that image");
    await press(section, "Make a share link");
    const markdown = await section.getByLabel("Share link", { exact: true }).inputValue();
    const [, image, target] = /^\[!\[chart\]\((.*)\)\]\((.*)\)$/.exec(markdown);
    expect(target).toBe(`${url}#/acme/team/3?assignee=bob`);
    expect(await (await fetch(image)).text()).toMatch(/Burnup of Sprint 3.*Assignee bob/s);

    await textOf(section.getByRole("status")).toBe("The link is made.");
    await section.getByLabel("Follow the current sprint").check();
    await press(section, "Make a share link");
    await textOf(rows).toMatch(/^Sprint 3 Made on .* type: burnup · assignee: bob .*\| The current sprint /);
    const copyButton = section.getByRole("button", { name: "Copy Markdown" });
    const bottomOf = async (part) => part.evaluate((element) => Math.floor(element.getBoundingClientRect().bottom));
    const edge = await bottomOf(page.getByRole("dialog"));
    await expect.poll(() => bottomOf(copyButton)).toBeLessThanOrEqual(edge);
    expect(await axeViolations(page)).toEqual([]);

    await page.reload();
    await press(page, "Download or embed");
    await press(rows.filter({ hasText: "Sprint 3" }), "Revoke");
    await textOf(rows).toMatch(/^The current sprint [^|]*$/);
    expect((await fetch(image)).status).toBe(404);
  });
});
