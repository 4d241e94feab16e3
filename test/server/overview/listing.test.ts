import { describe, expect, it } from "vitest";
import { graphql } from "../../support/graphql.js";
import { repoName, teamRepo } from "../../support/organisation.js";
import { TOKEN } from "../../support/server.js";
import { published, SECRET, skip, wallClock } from "../support.js";
import { FIRST, namesOf, OVERVIEW, rowOf, serveOverview, small } from "./support.js";

const names = (count: number) => Array.from({ length: count }, (_, index) => repoName(index));
const bare = (count: number) => small(count, { milestones: 0 });

describe("the overview's route", () => {
  it("answers at once while GitHub hangs, and makes no call until it is asked", async () => {
    const { get, github } = await serveOverview();
    await get("/config.json");
    expect(github.totals.requests).toBe(0);
    github.fail({ kind: "hang" });
    expect((await get(OVERVIEW)).json).toMatchObject({ rows: [], loading: true, listing: true });
  });

  it("is gzipped, and gives 304 after a listing that finds nothing new", async () => {
    const { get, until, calls, github } = await serveOverview();
    await until();
    const { headers } = await get(OVERVIEW, { "accept-encoding": "gzip" });
    expect(headers["content-encoding"]).toBe("gzip");
    github.clearLog();
    skip(61);
    await until(() => github.requests[0]?.status === 200);
    expect((await get(OVERVIEW, { "if-none-match": headers.etag })).status).toBe(304);
    expect(calls()).toEqual({ graphql: 1, rest: 0 });
  });

  it("refuses a list of rows on screen that is too long", async () => {
    const { get } = await serveOverview();
    const { status, json } = await get(`${OVERVIEW}?first=${names(61)}`);
    expect([status, json.error.message]).toEqual([400, expect.stringContaining("at most 60")]);
  });

  it("holds nothing of a hidden repo: no row, error, name or progress", async () => {
    const authorize = ({ headers }, repo) => headers.user === "root" || repo === null || repo === FIRST;
    const recordings = [...small(3), teamRepo(3, wallClock(), { milestones: 0 })];
    const options = { authorize, repos: ["acme/*", "acme/gone", "secret/app"] };
    const { until, get, github } = await serveOverview({ recordings, options, github: { graphql: undefined } });
    github.fail({ kind: "hang", path: `${repoName(1)}/issues` });
    const all = await until((reply) => reply.errors.length === 2 && rowOf(reply, FIRST, 2)?.status && !reply.listing, {
      user: "root",
    });
    expect([all.loading, all.withoutPlans]).toEqual([true, [repoName(3)]]);
    const { json, body } = await get(OVERVIEW);
    expect([namesOf(json), json.loading]).toEqual([[FIRST], false]);
    expect(body).not.toMatch(/repo-000[1-9]|gone|secret/);

    github.fail({ kind: "html", path: "/milestones" });
    skip(61);
    await until(({ errors }) => errors.some(({ name }) => name === "acme/*"));
    expect((await get(OVERVIEW)).body).not.toMatch(/repo-000[1-9]|gone|secret/);
  });
});

describe("listing an owner's repos", () => {
  it.each([
    ["GraphQL", {}],
    ["REST", { graphql: undefined }],
  ])("by %s reads every page of a repo's open milestones, and leaves out repos without issues", async (_, github) => {
    const recordings = [teamRepo(0, wallClock(), { milestones: 125, issues: 0 }), ...bare(3).slice(1)];
    recordings[0].milestones[0].state = "closed";
    recordings[2].repo.has_issues = false;
    const { until } = await serveOverview({ recordings, github });
    const { rows, withoutPlans } = await until(({ listing }) => !listing);
    expect(rows.map(({ milestone }) => milestone.number).sort((a, b) => a - b)).toEqual(
      Array.from({ length: 124 }, (_, index) => index + 2),
    );
    expect(withoutPlans).toEqual([repoName(1)]);
  });

  it("asks for named repos in one query, and has REST say why one is missing", async () => {
    const options = { repos: [...names(30), "acme/gone"] };
    const { until, calls } = await serveOverview({ recordings: bare(40), options });
    const { withoutPlans, errors } = await until();
    expect([withoutPlans, errors]).toMatchObject([names(30), [{ name: "acme/gone", code: "not_found" }]]);
    expect(calls()).toEqual({ graphql: 1, rest: 1 });
  });

  it("goes on past a page that always fails", async () => {
    const broken = (request, root) =>
      request.variables.after ? { errors: [{ message: "Something went wrong." }] } : graphql(request, root);
    const { until, calls } = await serveOverview({ recordings: bare(230), github: { graphql: broken } });
    const { withoutPlans, errors } = await until();
    expect([withoutPlans.sort(), errors]).toEqual([names(230), []]);
    // The first page, three tries at the second, and three batches of names; the owner, and three pages of its names.
    expect(calls()).toEqual({ graphql: 7, rest: 4 });
  });

  it("falls back to REST when GraphQL refuses", async () => {
    const refusing = () => ({ errors: [{ type: "FORBIDDEN", message: "Not accessible." }] });
    const { until } = await serveOverview({ github: { graphql: refusing } });
    const { rows, errors } = await until();
    expect([rows.filter(({ status }) => status).length, errors]).toEqual([6, []]);
  });

  it("waits ten minutes for a GraphQL that has worked, with its rows marked stale, before it falls back", async () => {
    const { until, github } = await serveOverview();
    await until();
    github.fail({ kind: "status", status: 403, path: "/graphql" });
    skip(61);
    const during = await until(({ errors }) => errors.length > 0);
    expect([during.errors[0].code, during.rows.filter(({ stale }) => stale).length]).toEqual(["refused", 6]);
    skip(601);
    await until(({ errors, rows }) => errors.length === 0 && rows.every(({ status, stale }) => status && !stale));
  });

  it("leaves half of the 60 calls that it has without a token, and says so", async () => {
    const setup = {
      recordings: small(40).map(published),
      options: { token: undefined },
      github: { quota: { limit: 60 } },
    };
    const { until, get, github } = await serveOverview(setup);
    const { rows, errors } = await until((reply) => reply.errors.length > 0);
    expect([rows.length > 20, errors]).toMatchObject([true, [{ name: "acme/*", code: "bulk_paused" }]]);
    expect(github.totals.charged).toBeLessThanOrEqual(30);
    expect((await get(`/api/${repoName(39)}/1/report.json`)).status).toBe(200);
    // The next hour goes on where this one stopped.
    skip(3601);
    await until((reply) => namesOf(reply).length === 40);
  });

  it("shows an outage, keeps the rows as stale, and recovers", async () => {
    const { until, github } = await serveOverview();
    await until();
    github.fail({ kind: "status", status: 502 });
    skip(61);
    const during = await until(({ errors }) => errors.length > 0);
    expect(during.errors).toMatchObject([{ name: "acme/*", code: "github_down" }]);
    expect(during.rows.map(({ status, stale }) => Boolean(status && stale))).toEqual(Array(6).fill(true));
    github.heal();
    skip(61);
    expect((await until()).rows.filter(({ stale }) => stale)).toEqual([]);
  });

  it("says which repo cannot be read, and reads the others", async () => {
    const { until, github } = await serveOverview({ github: { graphql: undefined } });
    github.fail({ kind: "html", path: `${FIRST}/issues` });
    const overview = await until(({ rows }) => rows.filter(({ status, error }) => status || error).length === 6);
    expect(overview.rows.filter(({ error }) => error).map(({ repo, error }) => [repo, error.code])).toEqual(
      Array(2).fill([FIRST, "malformed_reply"]),
    );
  });

  it("follows repos and milestones that come and go", async () => {
    const { until, github } = await serveOverview();
    await until();
    github.repo(FIRST).closeMilestone(1);
    github.repo(repoName(1)).rename("acme/renamed");
    github.accounts.grant(TOKEN, { repos: [FIRST, "acme/renamed"] });
    skip(120);
    const { rows } = await until();
    expect(rows.map(({ repo, milestone }) => `${repo} ${milestone.number}`).sort()).toEqual([
      "acme/renamed 1",
      "acme/renamed 2",
      `${FIRST} 2`,
    ]);
  });

  it("drops every row when the token is rejected", async () => {
    const { until, github } = await serveOverview();
    await until();
    github.accounts.revoke(TOKEN);
    skip(61);
    expect(await until(({ errors }) => errors.length > 0)).toMatchObject({
      rows: [],
      errors: [{ code: "bad_credentials" }],
    });
  });

  it("names an owner that GitHub does not know", async () => {
    const { until } = await serveOverview({ options: { repos: ["acme/*", "acne/*"] } });
    const { rows, errors } = await until();
    expect([rows.length, errors]).toMatchObject([6, [{ name: "acne/*", code: "not_found" }]]);
  });

  it("marks a repo's rows as stale when a webhook reports a change", async () => {
    const { until, deliver } = await serveOverview({ options: { webhookSecret: SECRET } });
    await until();
    skip(1);
    await deliver({ repo: FIRST });
    const { rows } = await until(({ loading }) => loading);
    expect(rows.filter(({ stale }) => stale).map(({ repo }) => repo)).toEqual([FIRST, FIRST]);
    skip(60);
    await until();
  });
});
