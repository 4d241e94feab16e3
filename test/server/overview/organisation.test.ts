import { text } from "node:stream/consumers";
import { describe, expect, it, onTestFinished } from "vitest";
import { startFakeGitHub } from "../../../server/fake/github.js";
import { graphql } from "../../support/graphql.js";
import { repoName } from "../../support/organisation.js";
import { soakOverview } from "../../support/overview-soak.js";
import { call, skip, stub } from "../support.js";
import { namesOf, serveOverview, small } from "./support.js";

const withFigures = ({ rows }) => rows.filter(({ status }) => status).length;

describe("an organisation", () => {
  it("of 500 repos is listed in five calls, and its first figures take one more", async () => {
    const asked = [];
    const spy = (request, root) => {
      asked.push(request.variables.name ?? "a page of repos");
      return graphql(request, root);
    };
    const { until, calls } = await serveOverview({ recordings: small(500, { issues: 1 }), github: { graphql: spy } });
    const overview = await until((reply) => withFigures(reply) >= 40);
    expect([namesOf(overview).length, calls().rest]).toEqual([500, 0]);
    expect(asked.slice(0, 5)).toEqual(Array(5).fill("a page of repos"));
    expect(new Set(asked).size, "no repo takes a second query").toBe(asked.length - 4);
  });

  it.each([
    ["GraphQL", { graphqlQuota: { limit: 70 } }, ({ points }) => points],
    ["REST", { graphql: undefined, quota: { limit: 70 } }, ({ charged }) => charged],
  ])("leaves half of the quota of %s to viewers, and reads on in the next hour", async (_, github, spent) => {
    const server = await serveOverview({ recordings: small("graphql" in github ? 20 : 40), github });
    const paused = await server.until(({ errors }) => errors.some(({ code }) => code === "bulk_paused"));
    expect([paused.loading, withFigures(paused) < paused.rows.length]).toEqual([true, true]);
    expect(spent(server.github.totals)).toBeLessThanOrEqual(35);
    expect((await server.report(`/api/${repoName(19)}/1/report.json`)).status).toBe(200);
    skip(3601);
    await server.until((reply) => withFigures(reply) > withFigures(paused));
  });

  it("of 20 busy repos takes less than 90 s of GitHub's time in any minute", async () => {
    let time = Date.now();
    const github = await startFakeGitHub(small(20), { graphql });
    onTestFinished(github.close);
    // In front of GitHub, this holds each reply back until the test's clock has moved on by eight seconds.
    const calls = [];
    const apiUrl = await stub(async (request, response) => {
      const held = { start: time, end: Infinity, send: undefined };
      calls.push(held);
      const { method, headers } = request;
      const sent = { method, headers: { ...headers, "accept-encoding": "" }, body: await text(request) };
      const { status, body } = await call(github.url + request.url, sent);
      held.send = () => response.writeHead(status).end(body);
    });
    const { until } = await serveOverview({
      github,
      recordings: [],
      options: { apiUrl },
      runtime: { wallClock: () => time },
    });
    await until((reply) => {
      if (calls.every(({ send }) => send)) time += 2000;
      for (const each of calls.filter(({ start, end, send }) => send && end > time && time >= start + 8000)) {
        each.end = time;
        each.send();
      }
      return withFigures(reply) === 40;
    });
    const inMinuteFrom = (from) =>
      calls.reduce((sum, { start, end }) => sum + Math.max(Math.min(end, from + 60_000) - Math.max(start, from), 0), 0);
    expect(calls.length * 8).toBeGreaterThan(160);
    expect(Math.max(...calls.map(({ start }) => inMinuteFrom(start)))).toBeLessThanOrEqual(90_000);
  });

  it("never shows a wrong row while faults come and go", async () => {
    const { wrong, current, stale, earlier, complete } = await soakOverview({ repos: 15, rounds: 10 });
    expect([wrong, complete]).toEqual([[], 45]);
    expect(Math.min(current, stale, earlier)).toBeGreaterThan(10);
  });
});
