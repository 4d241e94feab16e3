import { graphql } from "../../support/graphql.js";
import { organisation, repoName } from "../../support/organisation.js";
import { eventually, serve, wallClock } from "../support.js";

export const OVERVIEW = "/api/overview.json";

export const FIRST = repoName(0);

export const small = (repos: number, options = {}) =>
  organisation(repos, wallClock(), { milestones: 2, issues: 4, ...options });

/** A server for `acme/*`, in front of a GitHub that has GraphQL unless `github` says otherwise. */
export async function serveOverview({ recordings = small(3), options = {}, github = {}, runtime = {} } = {}) {
  const given = "url" in github ? github : { graphql, ...github };
  const server = await serve({ recordings, options: { repos: ["acme/*"], ...options }, github: given, runtime });
  /** Asks until the reply passes the check, which by default is that nothing more is coming. */
  const until = (check = (overview) => !overview.loading, headers = {}) =>
    eventually(async () => {
      const { json } = await server.get(OVERVIEW, headers);
      if (!check(json)) throw new Error(JSON.stringify({ ...json, rows: json.rows?.length }).slice(0, 600));
      return json;
    });
  const calls = () => {
    const { requests } = server.github;
    const queries = requests.filter(({ method }) => method === "POST").length;
    return { graphql: queries, rest: requests.length - queries };
  };
  return { ...server, until, calls };
}

export const namesOf = ({ rows }) => [...new Set(rows.map(({ repo }) => repo))].sort();
export const rowOf = ({ rows }, repo: string, number = 1) =>
  rows.find((row) => row.repo === repo && row.milestone.number === number);
