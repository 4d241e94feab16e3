import { describe, expect, it } from "vitest";
import { Clock } from "../../../server/base/clock.js";
import { Rights } from "../../../server/signin/rights.js";
import { CLIENT } from "../../support/fake-sign-in.js";
import { basic, eventually, published, REPORT, repoWith, SECRET, serve, skip, stub, times } from "../support.js";
import { HIDDEN_REPORT, serveWithSignIn } from "./support.js";

describe("what a viewer may see", () => {
  it("is asked once with their token, and again after three minutes", async () => {
    const { get, statusOf, signIn, fake, github } = await serveWithSignIn();
    const [ann, root] = [await signIn("ann"), await signIn("root")];
    fake.calls.length = 0;
    expect(await times(5, () => statusOf(REPORT, ann))).toEqual(Array(5).fill(200));
    expect([await statusOf(HIDDEN_REPORT, root), await statusOf(HIDDEN_REPORT, ann)]).toEqual([200, 403]);
    expect((await get(HIDDEN_REPORT, ann)).body).toBe((await get("/api/acme/none/1/report.json", ann)).body);
    expect(fake.calls).toEqual(["/repos/acme/app", "/repos/acme/hidden", "/repos/acme/hidden"]);
    const reads = github.requests.filter(({ url }) => /milestones|issues/.test(url));
    expect([...new Set(reads.map(({ headers }) => headers.authorization.slice(0, 11)))]).toEqual(["Bearer ghp_"]);

    fake.setRights("ann", { repos: ["acme/hidden"] });
    skip(61);
    expect([await statusOf(REPORT, ann), await statusOf(HIDDEN_REPORT, ann)]).toEqual([200, 200]);
    skip(120);
    expect([await statusOf(REPORT, ann), await statusOf(REPORT, root)]).toEqual([403, 200]);
  });

  it.each([
    [{ status: 500 }],
    [{ status: 200, body: "<html>A proxy's page</html>" }],
    [{ status: 403, headers: { "retry-after": "10" } }],
  ])("is nothing once the answer is old and GitHub says %j", async (fault) => {
    const { get, statusOf, signIn, fake } = await serveWithSignIn();
    const ann = await signIn("ann");
    expect(await statusOf(REPORT, ann)).toBe(200);
    Object.assign(fake, { fault, calls: [] });
    skip(181);
    for (const path of [REPORT, REPORT, "/config.json", "/api/repos.json"]) {
      const { status, code, body } = await get(path, ann);
      expect([status, code, body.includes("acme")]).toEqual([503, "access_unknown", false]);
    }
    fake.fault = undefined;
    skip(11);
    expect(await statusOf(REPORT, ann)).toBe(200);
  });

  it("costs others nothing when one viewer's rate limit is used up", async () => {
    const { statusOf, signIn, fake } = await serveWithSignIn();
    const [ann, root] = [await signIn("ann"), await signIn("root")];
    fake.fault = { status: 403, headers: { "retry-after": "600" } };
    expect(await statusOf(REPORT, ann)).toBe(503);
    Object.assign(fake, { fault: undefined, calls: [] });
    skip(60);
    expect([await statusOf(REPORT, ann), await statusOf(REPORT, root)]).toEqual([503, 200]);
    expect(fake.calls).toHaveLength(1);
  });

  it("follows a renamed repo, but takes the token nowhere outside apiUrl", async () => {
    const { statusOf, signIn, fake, github } = await serveWithSignIn({ users: { ann: { repos: ["acme/shop"] } } });
    const ann = await signIn("ann");
    github.repo("acme/app").rename("acme/shop");
    expect(await statusOf(REPORT, ann)).toBe(200);
    let reached = 0;
    const elsewhere = await stub((_request, response) => response.end(String(++reached)));
    fake.fault = { status: 301, headers: { location: `${elsewhere}/repos/acme/hidden` } };
    expect([await statusOf(HIDDEN_REPORT, ann), reached]).toEqual([503, 0]);
  });

  it("cannot be asked without limit, even by signing in again", async () => {
    const frozen = Date.now();
    const setup = { options: { repos: "acme/*" }, runtime: { wallClock: () => frozen } };
    const { statusOf, signIn, fake } = await serveWithSignIn(setup);
    const eve = await signIn("eve");
    const statuses = await times(310, (index) => statusOf(`/api/acme/no-${index}/milestones.json`, eve));
    expect(statuses.sort()).toEqual([...Array(300).fill(403), ...Array(10).fill(429)]);
    expect([await statusOf(REPORT, await signIn("eve")), await statusOf(REPORT, await signIn("ann"))]).toEqual([
      429, 200,
    ]);
    expect(fake.calls.filter((path) => path.startsWith("/repos/"))).toHaveLength(301);
  });
});

describe("a list of repos", () => {
  const names = Array.from({ length: 150 }, (_, index) => `acme/r${index}`);

  it.each([[["acme/*"]], [names]])("is answered in bulk, with public repos and base permissions: %#", async (repos) => {
    const recordings = names.map((name, index) => (index >= 140 ? published(repoWith(0, name)) : repoWith(0, name)));
    const users = { ann: { repos: names.slice(0, 120), implicit: names.slice(110, 120) } };
    const { get, statusOf, signIn, fake } = await serveWithSignIn({
      recordings,
      users,
      options: { repos, access: { github: CLIENT, password: "word" } },
    });
    const ann = await signIn("ann");
    await eventually(async () => expect((await get("/api/overview.json", basic("word"))).json.rows).toHaveLength(150));
    fake.calls.length = 0;
    const visible = [...names.slice(0, 120), ...names.slice(140)];
    expect((await get("/api/repos.json", ann)).json.sort()).toEqual(visible.toSorted());
    expect((await get("/config.json", ann)).json.repos).toEqual(repos.length === 1 ? repos : visible);
    expect((await get("/github/orgs/acme/repos?per_page=100&page=2", ann)).json).toHaveLength(30);
    const { rows } = (await get("/api/overview.json", ann)).json;
    expect(rows.map(({ repo }) => repo).sort()).toEqual(visible.toSorted());
    expect(await statusOf("/api/acme/r115/milestones.json", ann)).toBe(200);
    const twice = (path) => [path, path];
    expect(fake.calls).toEqual([
      "/user/installations",
      ...twice("/user/installations/7/repositories"),
      ...twice("/orgs/acme/repos"),
    ]);

    // New access shows on the repo's own address before the lists are read again.
    fake.setRights("ann", { repos: ["acme/r130"] });
    expect(await statusOf("/api/acme/r130/milestones.json", ann)).toBe(200);
    skip(181);
    expect((await get("/api/repos.json", ann)).json.sort()).toEqual(["acme/r130", ...names.slice(140)]);
  });

  it("takes no call a repo when it grows by a few at a time", async () => {
    const paths = [];
    const rights = new Rights({ get: async (_session, path) => void paths.push(path) ?? null }, new Clock(), {});
    for (let from = 0; from < 150; from += 3) {
      const answers = names.slice(from, from + 3).map((name) => rights.ask({ id: "one" }, name));
      expect(await Promise.all(answers)).toEqual([false, false, false]);
    }
    expect(paths.filter((path) => path.startsWith("/repos/"))).toHaveLength(3);
    expect(paths).toHaveLength(6);
  });

  it("names no owner to a stranger, even when it cannot be read", async () => {
    const { get, signIn } = await serveWithSignIn({ options: { repos: ["acme/*", "unheard-of/*"] } });
    const eve = await signIn("eve");
    expect((await get("/config.json", eve)).json.repos).toEqual([]);
    const list = await get("/api/repos.json", eve);
    expect([list.status, /acme|unheard/.test(list.body)]).toEqual([404, false]);
  });
});

describe("a live stream", () => {
  const options = { webhookSecret: SECRET };
  async function change(server) {
    server.github.repo("acme/app").addIssue({ milestone: 1 });
    await server.deliver();
  }

  it.each([
    ["access is taken away", ({ fake }) => fake.setRights("ann", {}), 181],
    ["the app is revoked", ({ fake }) => fake.revokeApp("ann"), 181],
    ["GitHub cannot say", ({ fake }) => Object.assign(fake, { fault: { status: 500 } }), 181],
    ["the session expires", () => {}, 8 * 3600],
  ])("ends with no further message when %s", async (_, act, seconds) => {
    const server = await serveWithSignIn({ options });
    const stream = await server.watch("acme/app", await server.signIn("ann"));
    act(server);
    skip(seconds);
    await change(server);
    await eventually(() => expect(stream.hasEnded).toBe(true));
    expect(stream.messages).toEqual([]);
  });

  it("ends at once on signing out, while another viewer's goes on", async () => {
    const server = await serveWithSignIn({ options });
    const ann = await server.signIn("ann");
    const [hers, his] = [
      await server.watch("acme/app", ann),
      await server.watch("acme/app", await server.signIn("root")),
    ];
    await server.signOut(ann);
    await expect.poll(() => hers.hasEnded, { timeout: 5000 }).toBe(true);
    await change(server);
    await eventually(() => expect(his.messages).not.toEqual([]));
    expect(his.hasEnded).toBe(false);
  });

  it("ends once authorize says no", async () => {
    let isAllowed = true;
    const server = await serve({ options: { ...options, authorize: async () => isAllowed } });
    const stream = await server.watch();
    isAllowed = false;
    await change(server);
    await eventually(() => expect(stream.hasEnded).toBe(true));
    expect(stream.messages).toEqual([]);
  });
});
