import { onTestFinished } from "vitest";
import { sprintsFrom } from "../../../server/fake/board.js";
import { startFakeGitHub } from "../../../server/fake/github.js";
import { CLIENT, signInAs, startFakeSignIn } from "../../support/fake-sign-in.js";
import { graphql } from "../../support/graphql.js";
import { newFile } from "../database/support.js";
import { call, repoWith, serve, wallClock } from "../support.js";

export const HIDDEN_REPORT = "/api/acme/hidden/1/report.json";
export const COOKIE_SECRET = "a made-up secret for cookies";

/** A server with sign-in. By default ann may read `acme/app`, root that and `acme/hidden`, and eve nothing. */
export async function serveWithSignIn({
  recordings = [repoWith(), repoWith(1, "acme/hidden")],
  users = {},
  prepare = (_github) => {},
  ...setup
} = {}) {
  const github = await startFakeGitHub(recordings, { now: wallClock, wallClock, ...setup.github });
  prepare(github);
  const usual = { ann: { repos: ["acme/app"] }, root: { repos: ["acme/app", "acme/hidden"] }, eve: {} };
  const fake = await startFakeSignIn(github, { ...usual, ...users });
  onTestFinished(() => {
    fake.close();
    return github.close();
  });

  async function replica(more = {}) {
    const options = { apiUrl: fake.url, access: { github: CLIENT }, secret: COOKIE_SECRET, ...setup.options, ...more };
    const server = await serve({ ...setup, recordings, github, options });
    return {
      ...server,
      signIn: (login: string) => signInAs(login, server.url),
      signOut: (headers) => call(`${server.url}/auth/logout`, { method: "POST", headers }),
      statusOf: async (path: string, headers = {}) => (await server.get(path, headers)).status,
    };
  }
  return { ...(await replica()), fake, replica };
}

/**
 * Sign-in with share links, and the projects acme/5 and acme/6. ann may read acme/5 and `acme/app`; root also
 * acme/6 and `acme/hidden`, whose issue on acme/5 has "classified" in its title, label and assignee.
 */
export async function serveCompany(options = {}) {
  const users = {
    ann: { repos: ["acme/app"], projects: ["acme/5"] },
    root: { repos: ["acme/app", "acme/hidden"], projects: ["acme/5", "acme/6"] },
  };
  function prepare(github) {
    const start = new Date(wallClock() - 3 * 86_400_000).toISOString().slice(0, 10);
    for (const [number, title] of [
      [5, "Roadmap"],
      [6, "Classified plans"],
    ]) {
      const board = github.addBoard({ owner: "acme", number, title });
      board.addIterationField("Sprint", sprintsFrom(start, 2));
      const [app, hidden] = [github.repo("acme/app"), github.repo("acme/hidden")];
      const issue = { title: "A classified deal", labels: ["classified"], assignees: ["classified-person"] };
      board.add(app, app.addIssue({ title: "Common knowledge" }), { Sprint: "Sprint 1" });
      board.add(hidden, hidden.addIssue(issue), { Sprint: "Sprint 1" });
    }
  }
  const all = { projects: ["acme/5", "acme/6"], shareLinks: true, commits: true, database: newFile(), ...options };
  return serveWithSignIn({ users, prepare, github: { graphql }, options: all });
}
