import { describe, expect, it } from "vitest";
import { serveWithSignIn } from "../../server/signin/support.js";
import { skip, stub } from "../../server/support.js";
import { axeViolations, eventually, press, textOf, useBrowser } from "../support/sites.js";

const open = useBrowser();

/** Burnline is opened as localhost, so that the way back from the fake GitHub at 127.0.0.1 crosses sites. */
async function start(setup = {}) {
  const server = await serveWithSignIn({ mount: "/tools/burnline", ...setup });
  return { ...server, home: `${server.url.replace("127.0.0.1", "localhost")}/` };
}

async function openAs(login: string, url: string) {
  const opened = await open(url);
  await press(opened.page, login);
  await textOf(opened.page.locator(".account")).toContain(login);
  return opened;
}

const chartOf = (page) => page.locator("main svg").first();
const alertOf = (page) => textOf(page.locator("main [role=alert]"));
/** A page polls when its tab is shown again. */
const poll = (page) => page.evaluate(() => document.dispatchEvent(new Event("visibilitychange")));

describe("sign-in in a browser", () => {
  it("shows two viewers what each may see, at the address that they were sent, until access is taken away", async () => {
    const { home, fake } = await start();
    const sent = `${home}#/acme/hidden/1?unit=issues`;
    const root = await openAs("root", sent);
    await chartOf(root.page).waitFor();
    expect(root.page.url()).toBe(sent);
    expect(await root.page.evaluate(() => document.cookie)).toBe("");

    const ann = await openAs("ann", sent);
    await alertOf(ann.page).toMatch(/account ann cannot read this/);
    expect(await axeViolations(ann.page)).toEqual([]);
    await ann.page.getByRole("link", { name: "Overview" }).click();
    await textOf(ann.page.locator("main")).toMatch(/acme\/app|\bapp\b/);
    expect(await ann.page.content()).not.toContain("acme/hidden");

    fake.setRights("root", { repos: ["acme/app"] });
    skip(181);
    await poll(root.page);
    await alertOf(root.page).toMatch(/account root cannot read this/);
    expect(await chartOf(root.page).count()).toBe(0);
    expect([...root.outside, ...ann.outside]).toEqual([]);
  });

  it("tells a viewer who sees nothing what may be missing", async () => {
    const { page } = await openAs("eve", (await start()).home);
    await textOf(page.locator("main")).toMatch(/No repository is open to you here.*the app is installed/);
  });

  it("leads back to GitHub and to the same plan when the session expires, or the app is revoked", async () => {
    const { home, fake } = await start();
    const { page } = await openAs("ann", `${home}#/acme/app/1`);
    await chartOf(page).waitFor();
    for (const end of [() => skip(8 * 3600), () => fake.revokeApp("ann") || skip(181)]) {
      end();
      await poll(page);
      await press(page, "ann");
      await chartOf(page).waitFor();
      expect(page.url()).toBe(`${home}#/acme/app/1`);
    }
    expect(fake.tokensOf("ann")).toHaveLength(3);
  });

  it("stops at a message when each new session ends at once", async () => {
    const { home, fake } = await start({
      mount: (handler) => (request, response) => {
        if (request.url === "/config.json") delete request.headers.cookie;
        handler(request, response);
      },
    });
    const { page } = await open(home);
    for (let count = 0; count < 3; count++) await press(page, "ann");
    await page.getByText("Your session keeps ending").waitFor();
    expect(fake.tokensOf("ann")).toHaveLength(3);
  });

  it("signs two tabs in at once, and both out, and then waits for a click", async () => {
    const { home } = await start();
    const { page, context } = await open(`${home}#/acme/app/1`);
    const other = await context.newPage();
    await other.goto(`${home}#/acme/hidden/1`);
    await other.getByRole("button", { name: "root" }).waitFor();
    await press(page, "root");
    await press(other, "root");
    for (const each of [page, other]) await chartOf(each).waitFor();
    expect([page.url(), other.url()]).toEqual([`${home}#/acme/app/1`, `${home}#/acme/hidden/1`]);

    await press(page, "Sign out");
    await page.getByText("You have signed out").waitFor();
    await poll(other).catch(() => {});
    await other.getByText("You have signed out").waitFor();
    expect(await context.cookies()).toEqual([]);

    await page.getByRole("link", { name: "Sign in with GitHub" }).click();
    await press(page, "Cancel");
    await page.getByText("You did not authorise the app").waitFor();
    await page.getByRole("link", { name: "Try again" }).click();
    await press(page, "ann");
    await textOf(page.locator(".account")).toContain("ann");
    expect(page.url()).toBe(`${home}#/acme/app/1`);
  });

  it("tells an element and a frame what to do, and serves them on the same site once signed in", async () => {
    let html = "";
    const otherSite = await stub((_request, response) => response.setHeader("content-type", "text/html").end(html));
    const sameSite = otherSite.replace("127.0.0.1", "localhost");
    const { home } = await start({ options: { allowedOrigins: [otherSite, sameSite] } });
    html = `<!doctype html><script type="module" src="${home}element.js"></script>
      <burnline-chart repo="acme/app" milestone="1"></burnline-chart><iframe width="700" height="300" src="${home}"></iframe>`;

    const { page } = await open(sameSite);
    await page.getByText(`Sign in with GitHub at ${home} to see this. Then reload.`).waitFor();
    await page.goto(home);
    await press(page, "ann");
    await chartOf(page).waitFor();
    await page.goto(sameSite);
    await eventually(() => page.locator("burnline-chart svg").count()).toBeGreaterThan(0);
    await chartOf(page.frameLocator("iframe")).waitFor();

    await page.goto(otherSite);
    await page.getByText("embed a share link there").waitFor();
    await page.frameLocator("iframe").getByText("embed a share link there").waitFor();
  });
});
