import express from "express";
import { describe, expect, it } from "vitest";
import { authorizeAs, CLIENT, cookiesOf } from "../../support/fake-sign-in.js";
import { basic, call, REPORT, serve, skip, times } from "../support.js";
import { COOKIE_SECRET, HIDDEN_REPORT, serveWithSignIn } from "./support.js";

const finish = ({ callback, cookie }, headers = {}) => call(callback, { headers: { cookie, ...headers } });
const sessionCookie = (reply) => reply.headers["set-cookie"]?.find((each) => each.includes("session"));

describe("signing in", () => {
  it("leads from the page to GitHub and back to next, mounted and on an Enterprise Server", async () => {
    const { url, get, fake, logs } = await serveWithSignIn({ mount: "/a/b", github: { basePath: "/api/v3" } });
    expect((await get("/")).headers.location).toBe("./auth/login");
    expect((await get("")).headers.location).toBe("./b/");
    const refused = await get(REPORT);
    expect([refused.status, refused.code]).toEqual([401, "sign_in_required"]);
    expect(refused.headers["www-authenticate"]).not.toMatch(/Basic/);

    const begun = await authorizeAs("ann", url, "/#/acme/app/1");
    expect(begun.callback).toContain(`${url}/auth/callback?`);
    const done = await finish(begun);
    expect([done.status, done.headers.location]).toEqual([302, `${url}/#/acme/app/1`]);
    expect(done.headers["cache-control"]).toBe("private, no-store");
    expect(sessionCookie(done)).toMatch(
      /^burnline_session=[\w.-]+; Max-Age=28800; Path=\/a\/b; HttpOnly; SameSite=Lax$/,
    );
    const cookie = cookiesOf(done.headers["set-cookie"]);
    const config = await get("/config.json", { cookie });
    expect(config.json).toMatchObject({ login: "ann", repos: ["acme/app"] });

    const decoded = `${cookie};${begun.cookie}`.split(/[=.;]/).map((part) => Buffer.from(part, "base64url").toString());
    const seen = JSON.stringify([done, config, begun.cookie, decoded, logs]);
    for (const secret of [...fake.secrets, CLIENT.clientSecret, COOKIE_SECRET]) expect(seen).not.toContain(secret);
  });

  it("reads a token, its life and an error from a form-encoded reply", async () => {
    const { url, fake } = await serveWithSignIn();
    Object.assign(fake, { ignoresAccept: true, expiresIn: 3600, tokenError: "unverified_user_email" });
    expect((await finish(await authorizeAs("ann", url))).body).toMatch(/e-?mail/);
    expect(sessionCookie(await finish(await authorizeAs("ann", url)))).toContain("Max-Age=3600;");
  });

  it.each([
    ["", /^__Host-burnline_session=.*; Path=\/; HttpOnly; Secure;/],
    ["/charts", /^__Secure-burnline_session=.*; Path=\/charts; HttpOnly; Secure;/],
  ])("sets a secure cookie behind a proxy that speaks HTTPS at '%s'", async (prefix, expected) => {
    const { url, statusOf } = await serveWithSignIn({ options: { trustProxy: true } });
    const proxy = { "x-forwarded-proto": "https", "x-forwarded-host": "tools.test", "x-forwarded-prefix": prefix };
    const { callback, cookie } = await authorizeAs("ann", url, "/", proxy);
    const done = await finish({ callback: callback.replace(`https://tools.test${prefix}`, url), cookie }, proxy);
    expect(done.headers.location).toBe(`https://tools.test${prefix}/`);
    expect(sessionCookie(done)).toMatch(expected);
    const session = cookiesOf(done.headers["set-cookie"]);
    expect(await statusOf(REPORT, { ...proxy, cookie: session })).toBe(200);
    expect(await statusOf(REPORT, { ...proxy, cookie: session.replace(/^__\w+-/, "") })).toBe(401);
  });

  it("takes a state once, in time, and only from the browser that began it", async () => {
    const { url, fake } = await serveWithSignIn();
    const [mine, theirs, late] = await times(3, () => authorizeAs("ann", url));
    const renamed = `${mine.cookie.split("=")[0]}=${theirs.cookie.split("=")[1]}`;
    for (const cookie of ["", theirs.cookie, renamed]) expect((await finish({ ...mine, cookie })).status).toBe(400);
    expect((await finish(mine)).status).toBe(302);

    // With a good code for the same challenge, only the state can tell that this is the second time.
    const begun = await call(`${url}/auth/login`);
    const cookie = cookiesOf(begun.headers["set-cookie"]);
    const post = { method: "POST", body: "as=ann" };
    const callbacks = await times(2, async () => (await call(begun.headers.location, post)).headers.location);
    const replies = await times(2, (index) => finish({ callback: callbacks[index], cookie }));
    expect(replies.map(({ status }) => status).sort()).toEqual([302, 400]);

    skip(601);
    expect((await finish(late)).status).toBe(400);
    expect(fake.tokensOf("ann")).toHaveLength(2);
  });

  it("lets two tabs sign in at once, and keeps few cookies for attempts that were left", async () => {
    const { url } = await serveWithSignIn();
    const [one, two] = await times(2, (index) => authorizeAs("ann", url, `/#/acme/app/${index}`));
    const cookie = `${one.cookie}; ${two.cookie}`;
    expect((await finish({ ...two, cookie })).headers.location).toMatch(/app\/1$/);
    expect((await finish({ ...one, cookie })).headers.location).toMatch(/app\/0$/);

    for (const [next, most] of [
      ["/", 8],
      [`/#${"x".repeat(1400)}`, 1],
    ]) {
      const jar = new Map();
      for (let count = 0; count < 12; count++) {
        const headers = { cookie: [...jar.values()].join("; ") };
        const reply = await call(`${url}/auth/login?${new URLSearchParams({ next })}`, { headers });
        for (const [pair] of reply.headers["set-cookie"].map((each) => each.split(";"))) {
          if (pair.endsWith("=")) jar.delete(pair.split("=")[0]);
          else jar.set(pair.split("=")[0], pair);
        }
      }
      expect(jar.size).toBe(most);
    }
  });

  it("gives each of GitHub's errors a page that says what to do, and no session", async () => {
    const { url, fake, replica } = await serveWithSignIn();
    async function pageFor(change: (callback: string) => string, base = url) {
      const begun = await authorizeAs("ann", base, "/#/acme/app/1");
      const reply = await finish({ ...begun, callback: change(begun.callback) });
      expect([reply.headers["content-type"], sessionCookie(reply)]).toEqual(["text/html; charset=utf-8", undefined]);
      expect(reply.body).toContain('href="login?next=.%2F%23%2Facme%2Fapp%2F1"');
      expect(reply.body).not.toMatch(/<b>|GitHub's own/);
      return `${reply.status} ${/<p>(.*)<\/p>/.exec(reply.body)[1]}`;
    }
    const inCallback = (error) =>
      pageFor((callback) => callback.replace(/code=\w+/, `error=${error}&error_description=<b>`));
    function inToken(error) {
      fake.tokenError = error;
      return pageFor(String);
    }
    expect(await inCallback("access_denied")).toMatch(/^403 .*choose Authorize/);
    expect(await inCallback("application_suspended")).toMatch(/^502 .*suspended/);
    expect(await inCallback("redirect_uri_mismatch")).toContain(`add ${url}/auth/callback as a callback URL`);
    expect(await inCallback("<b>")).toMatch(/^400 GitHub refused/);
    expect(await inToken("bad_verification_code")).toMatch(/^400 .*expired/);
    expect(await inToken("unverified_user_email")).toMatch(/^403 .*Verify it/);
    expect(await inToken("redirect_uri_mismatch")).toMatch(/^502 .*publicUrl/);
    expect(await pageFor((callback) => callback.replace(/iss=.*/, "iss=https://other.test"))).toMatch(
      /^400 This address/,
    );
    const wrong = await replica({ access: { github: { ...CLIENT, clientSecret: "wrong" } } });
    expect(await pageFor(String, wrong.url)).toMatch(/^502 .*client secret/);
    expect(wrong.logs.join()).toContain("client secret");
    fake.fault = { status: 500 };
    expect(await pageFor(String)).toMatch(/^502 GitHub did not complete/);
  });

  it("limits the sign-ins of one address", async () => {
    const frozen = Date.now();
    const { url } = await serveWithSignIn({ runtime: { wallClock: () => frozen } });
    const replies = await times(101, async () => {
      const { headers } = await call(`${url}/auth/login`);
      const callback = `${url}/auth/callback?code=made-up&state=${new URL(headers.location).searchParams.get("state")}`;
      return (await finish({ callback, cookie: cookiesOf(headers["set-cookie"]) })).status;
    });
    expect(replies.sort()).toEqual([...Array(100).fill(400), 429]);
  });
});

describe("beside sign-in", () => {
  it("a password sees everything, and alone opens the metrics", async () => {
    const { get, statusOf, signIn } = await serveWithSignIn({
      options: { access: { github: CLIENT, password: "word" } },
    });
    expect([await statusOf(HIDDEN_REPORT, basic("word")), await statusOf("/metrics", basic("word"))]).toEqual([
      200, 200,
    ]);
    expect([await statusOf(REPORT, basic("wrong")), await statusOf("/metrics", await signIn("root"))]).toEqual([
      401, 403,
    ]);
    expect((await get("/?password")).headers["www-authenticate"]).toMatch(/^Basic/);
    expect((await get(REPORT)).headers["www-authenticate"]).not.toMatch(/^Basic/);
  });

  it("tells a signed-out scraper of the password, and not to sign in", async () => {
    const { status, json } = await (await serveWithSignIn()).get("/metrics");
    expect([status, json.error.code]).toEqual([401, "sign_in_required"]);
    expect(json.error.message).toMatch(/^Signing in does not open the metrics.*password/);
  });

  it("authorize narrows what GitHub allows, and never widens it", async () => {
    const { statusOf, signIn, get } = await serveWithSignIn({
      options: { authorize: (_, repo) => repo !== "acme/app" },
    });
    const [root, ann] = [await signIn("root"), await signIn("ann")];
    expect([await statusOf(REPORT, root), await statusOf(HIDDEN_REPORT, root)]).toEqual([403, 200]);
    expect([await statusOf(HIDDEN_REPORT, ann), await statusOf("/metrics", root)]).toEqual([403, 403]);
    expect((await get("/config.json", root)).json).toMatchObject({ login: "root", repos: ["acme/hidden"] });
  });

  it("allowedHosts holds for the routes of sign-in", async () => {
    const { get } = await serveWithSignIn({ options: { allowedHosts: "charts.test" } });
    expect((await get("/auth/login", { host: "other.test" })).code).toBe("host_not_allowed");
  });

  it("a host app keeps its cookies, and its own /auth/ while sign-in is off", async () => {
    const mount = (handler) =>
      express()
        .use((_request, response, next) => response.cookie("theirs", "1") && next())
        .use(handler, (_request, response) => response.send("the host's"));
    expect((await (await serve({ mount })).get("/auth/login")).body).toBe("the host's");
    const { headers } = await (await serveWithSignIn({ mount })).get("/auth/login");
    expect(cookiesOf(headers["set-cookie"])).toMatch(/^theirs=1; burnline_login_/);
  });
});
