import { generateKeyPairSync } from "node:crypto";
import { describe, expect, it } from "vitest";
import { eventually, ISSUES, published, REPO, remaining, repoWith, serve, skip, times } from "../support.js";

const newKey = () =>
  generateKeyPairSync("rsa", {
    modulusLength: 2048,
    publicKeyEncoding: { type: "spki", format: "pem" },
    privateKeyEncoding: { type: "pkcs1", format: "pem" },
  });

describe("tokens", () => {
  it("are chosen by owner, and one's rejection leaves the other's repos alone", async () => {
    const { get, github } = await serve({
      recordings: [repoWith(), repoWith(1, "Beta/site")],
      github: { tokens: { first: { repos: ["acme/*"] }, second: { repos: ["beta/*"] } } },
      options: { token: "first", tokens: { BETA: "second" } },
    });
    expect([(await get(REPO)).status, (await get("/github/repos/beta/site")).status]).toEqual([200, 200]);
    github.accounts.revoke("second");
    expect((await get("/github/repos/beta/site/issues")).code).toBe("bad_credentials");
    expect([(await get(REPO)).cache, (await get(ISSUES)).status]).toEqual(["HIT", 200]);
  });

  it("are tried once more after a 401, and nothing is lost", async () => {
    const { get, report, github } = await serve();
    await report();
    github.clearLog();
    github.fail({ kind: "status", status: 401, times: 1 });
    expect((await get(ISSUES)).status).toBe(200);
    expect(remaining(await report())).toBe(3);
    expect(github.requests.map(({ status }) => status)).toEqual([401, 200]);
  });

  it("are not needed for a public repo", async () => {
    const { report, github } = await serve({ recordings: [published(repoWith())], options: { token: undefined } });
    expect(remaining(await report())).toBe(3);
    expect(github.requests.filter(({ headers }) => headers.authorization)).toEqual([]);
  });
});

describe("a GitHub App", () => {
  const { publicKey, privateKey } = newKey();
  const withApp = (options = {}, owners = undefined) =>
    serve({
      recordings: [repoWith(), repoWith(1, "beta/site"), repoWith(1, "ann/notes")],
      github: { app: { id: 7, publicKey, owners }, users: ["ann"] },
      options: { token: undefined, app: { id: 7, privateKey }, ...options },
    });
  const minted = (github) => github.requests.filter(({ method }) => method === "POST").length;

  it("gets one token for each owner, and renews it before it ends", async () => {
    const { get, report, fresh, github } = await withApp();
    await times(5, (index) => get(`${ISSUES}/${index + 1}`));
    expect((await get("/github/repos/beta/site")).status).toBe(200);
    expect(minted(github)).toBe(2);
    skip(3400);
    await report();
    await eventually(() => expect(minted(github)).toBe(3));
    skip(7200);
    await fresh(ISSUES);
    expect(github.requests.filter(({ status }) => status === 401)).toEqual([]);
  });

  it("replaces a token that was ended early, and keeps its cache", async () => {
    const { get, github } = await withApp();
    await get(REPO);
    skip(6);
    github.accounts.expireInstallationTokens();
    expect([(await get(ISSUES)).status, (await get(REPO)).cache]).toEqual([200, "HIT"]);
  });

  it("tries a new token again while GitHub does not know it yet", async () => {
    const { get, github } = await withApp();
    github.fail({ kind: "status", status: 401, path: "/issues", times: 2 });
    expect([(await get(ISSUES)).status, minted(github)]).toEqual([200, 1]);
  });

  it("tries its key again after one 401", async () => {
    const { get, github } = await withApp();
    github.fail({ kind: "status", status: 401, path: "/access_tokens", times: 1 });
    expect((await get(ISSUES)).status).toBe(200);
  });

  it("lists the private repos of organisations and users", async () => {
    const { get } = await withApp({ repos: ["acme/*", "ann/*"] });
    expect((await get("/api/repos.json")).json).toEqual(["acme/app", "ann/notes"]);
  });

  it("follows a renamed repo", async () => {
    const { get, github } = await withApp();
    github.fail({
      kind: "status",
      status: 301,
      path: "/repos/acme/app/installation",
      headers: { location: `${github.url}/repositories/1/installation` },
    });
    expect((await get(ISSUES)).status).toBe(200);
  });

  it("waits as asked before it tries for a token again", async () => {
    const { get, github } = await withApp();
    github.fail({ kind: "secondary-limit", seconds: 60, times: 1 });
    await get(ISSUES);
    skip(30);
    expect([(await get(ISSUES)).code, github.totals.requests]).toEqual(["rate_limited", 1]);
  });

  it("says when it is not installed, and when its key is wrong", async () => {
    const elsewhere = await withApp({}, ["beta"]);
    expect((await elsewhere.get(ISSUES)).json.error.message).toMatch(/not installed for acme\/app/);
    const wrong = await withApp({ app: { id: 7, privateKey: newKey().privateKey } });
    expect((await wrong.get(ISSUES)).json.error.message).toMatch(/rejected the App's key/);
  });
});
