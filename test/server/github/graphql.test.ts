import { describe, expect, it } from "vitest";
import { FakeRepo } from "../../../server/fake/repo.js";
import { graphql } from "../../support/graphql.js";
import { TOKEN } from "../../support/server.js";
import {
  call,
  eventually,
  ISSUES,
  published,
  REPORT,
  remaining,
  repoWith,
  serve,
  skip,
  wallClock,
} from "../support.js";

function noisyRepo() {
  const repo = new FakeRepo(repoWith(), () => wallClock() - 86_400_000);
  for (let count = 0; count < 250; count++) repo.addEvent(1, { event: "mentioned" });
  return repo.toRecording();
}

const serveNoisy = (github = {}, options = {}) =>
  serve({ recordings: [published(noisyRepo())], github: { graphql, ...github }, options });
const queries = (github) => github.requests.filter(({ method }) => method === "POST");
const olderPages = (github) => github.requests.filter(({ url }) => /events.*&page=/.test(url)).length;

describe("GraphQL on the server", () => {
  it("goes beside Enterprise Server's REST root, with the token", async () => {
    const { report, github } = await serveNoisy({ basePath: "/api/v3" });
    expect((await report()).json.history.complete).toBe(true);
    expect(queries(github)[0]).toMatchObject({ url: "/api/graphql", headers: { authorization: `Bearer ${TOKEN}` } });
    expect(olderPages(github)).toBe(0);
  });

  it("is not tried without a token", async () => {
    const { report, github } = await serveNoisy({}, { token: undefined });
    await report();
    expect([queries(github), olderPages(github)]).toEqual([[], 2]);
  });

  it.each([{ kind: "rate-limit", seconds: 3000 }, { kind: "status", status: 401 }, { kind: "permission" }])(
    "leaves REST and the repo alone on %j",
    async (fault) => {
      const { report, get, github } = await serveNoisy();
      github.fail({ ...fault, path: "graphql" });
      expect((await report()).json.history.complete).toBe(true);
      expect([(await get(ISSUES)).status, olderPages(github)]).toEqual([200, 2]);
    },
  );

  it("does not take its quota for REST's", async () => {
    const { report, get } = await serveNoisy({ quota: { limit: 5000 }, graphqlQuota: { limit: 5000, remaining: 0 } });
    expect((await report()).json.history.complete).toBe(true);
    expect((await get(ISSUES)).status).toBe(200);
  });

  it("obeys a secondary limit in REST too", async () => {
    const { get, report, github } = await serveNoisy();
    github.fail({ kind: "secondary-limit", seconds: 60, path: "graphql", times: 1 });
    await eventually(async () => expect((await get(REPORT)).body).toContain("history_unread"));
    expect(olderPages(github)).toBe(0);
    skip(61);
    await eventually(async () => expect((await report()).json.history.complete).toBe(true));
  });

  it("is never relayed for a client", async () => {
    const { url, github } = await serveNoisy();
    const body = JSON.stringify({ query: "{ viewer { login } }" });
    for (const path of ["/github/graphql", "/github/repos/acme/app/issues"]) {
      expect((await call(url + path, { method: "POST", body })).status).toBeGreaterThanOrEqual(400);
    }
    expect(github.requests).toEqual([]);
  });
});

it("where issues are switched off, a report needs pullRequests", async () => {
  const { get, report, github } = await serve();
  github.repo().addIssue({ milestone: 1, pullRequest: true });
  github.repo().hasIssues = false;
  expect(await get(REPORT)).toMatchObject({ status: 410, code: "issues_disabled" });
  expect(remaining(await report(`${REPORT}?pullRequests=true`))).toBe(1);
});
