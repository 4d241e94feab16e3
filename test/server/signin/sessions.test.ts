import { describe, expect, it } from "vitest";
import { authorizeAs, CLIENT, cookiesOf } from "../../support/fake-sign-in.js";
import { onBothEngines, open } from "../database/support.js";
import { call, REPORT, skip, times } from "../support.js";
import { serveWithSignIn } from "./support.js";

describe("a session", () => {
  it.each([
    [undefined, 8 * 3600],
    [100_000, 8 * 3600],
    [600, 600],
  ])("with a token that lasts %s s ends after %i s, though it is cached", async (expiresIn, seconds) => {
    const { signIn, statusOf, fake } = await serveWithSignIn();
    fake.expiresIn = expiresIn;
    const ann = await signIn("ann");
    skip(seconds - 30);
    expect(await statusOf(REPORT, ann)).toBe(200);
    skip(31);
    expect([await statusOf(REPORT, ann), await statusOf("/", ann)]).toEqual([401, 302]);
  });

  it("is refused if it was altered, is another kind of cookie, or is another server's", async () => {
    const { url, signIn, statusOf, replica } = await serveWithSignIn();
    const { cookie } = await signIn("ann");
    const attempt = (await authorizeAs("ann", url)).cookie.replace(/^[^=]*/, "burnline_session");
    const altered = cookie.replace(/\.(.)([\w-]{100})/, (_, first, rest) => `.${first === "A" ? "B" : "A"}${rest}`);
    for (const each of [altered, cookie.slice(0, -4), attempt, "burnline_session=%"]) {
      expect(await statusOf(REPORT, { cookie: each })).toBe(401);
    }
    const others = [
      {},
      { secret: "another secret, long enough" },
      { access: { github: { ...CLIENT, clientId: "Iv1.b" } } },
    ];
    const statuses = await times(3, async (index) => (await replica(others[index])).statusOf(REPORT, { cookie }));
    expect(statuses).toEqual([200, 401, 401]);
  });

  it("ends when GitHub no longer takes its token, but not on one stray 401", async () => {
    const { signIn, statusOf, fake, github } = await serveWithSignIn();
    const ann = await signIn("ann");
    github.fail({ kind: "status", status: 401, times: 1 });
    expect(await statusOf(REPORT, ann)).toBe(200);
    expect(fake.calls).toEqual(["/user", "/repos/acme/app", "/repos/acme/app"]);
    fake.revokeApp("ann");
    skip(181);
    expect([await statusOf(REPORT, ann), await statusOf("/", ann)]).toEqual([401, 302]);
  });

  it("ends on signing out, for a copy of its cookie too, and only by a POST of our own", async () => {
    const { signIn, signOut, statusOf, replica } = await serveWithSignIn();
    const [ann, elsewhere] = [await signIn("ann"), await signIn("ann")];
    expect(await statusOf("/auth/logout", ann)).toBe(405);
    expect((await signOut({ ...ann, origin: "http://other.test" })).code).toBe("cross_origin_write");
    expect(await statusOf(REPORT, ann)).toBe(200);
    const { status, headers } = await signOut(ann);
    expect([status, headers["set-cookie"]]).toEqual([204, [expect.stringMatching(/^burnline_session=; Max-Age=0/)]]);
    expect([await statusOf(REPORT, ann), await statusOf(REPORT, elsewhere)]).toEqual([401, 200]);
    // This one shares nothing but the secret, and learns it from GitHub.
    expect(await (await replica()).statusOf(REPORT, ann)).toBe(401);
    expect((await signOut({})).status).toBe(204);
  });

  it("works on one process alone with no secret and no database, which is logged", async () => {
    const { signIn, statusOf, replica, logs } = await serveWithSignIn({ options: { secret: undefined } });
    const ann = await signIn("ann");
    expect([await statusOf(REPORT, ann), await (await replica()).statusOf(REPORT, ann)]).toEqual([200, 401]);
    expect(logs.join()).toContain("Set secret or BURNLINE_SECRET");
  });

  it("cannot begin while the database that holds the secret is down", async () => {
    const { get } = await serveWithSignIn({ options: { secret: undefined, database: import.meta.dirname } });
    const { status, body } = await get("/auth/login");
    expect([status, body]).toEqual([503, expect.stringContaining("Sign-in needs the database")]);
  });
});

onBothEngines((create) => {
  it("replicas that start together agree on a secret, on used states and on who has signed out", async () => {
    const database = await create();
    const a = await serveWithSignIn({ options: { secret: undefined, database } });
    const b = await a.replica();
    const [ann, root] = await Promise.all([a.signIn("ann"), b.signIn("root")]);
    expect([await b.statusOf(REPORT, ann), await a.statusOf(REPORT, root)]).toEqual([200, 200]);

    const { headers } = await a.get("/auth/login");
    const cookie = cookiesOf(headers["set-cookie"]);
    const callback = async () =>
      new URL((await call(headers.location, { method: "POST", body: "as=ann" })).headers.location).search;
    const finishOn = async (replica) => replica.statusOf(`/auth/callback${await callback()}`, { cookie });
    expect([await finishOn(a), await finishOn(b)]).toEqual([302, 400]);

    a.fake.fault = { status: 500 };
    await a.signOut(ann);
    a.fake.fault = undefined;
    expect(a.logs.join()).toContain("token_not_revoked");
    skip(4);
    await expect.poll(() => b.statusOf(REPORT, ann)).toBe(401);
    const restarted = await a.replica();
    expect([await restarted.statusOf(REPORT, root), await restarted.statusOf(REPORT, ann)]).toEqual([200, 401]);

    skip(9 * 3600);
    await a.signIn("ann");
    expect(await (await open(database)).query("select id from burnline_revocations")).toHaveLength(1);
  });
});
