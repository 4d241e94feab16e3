import { onTestFinished } from "vitest";
import { startFakeGitHub } from "../../../server/fake/github.js";
import { CLIENT, signInAs, startFakeSignIn } from "../../support/fake-sign-in.js";
import { call, repoWith, serve, wallClock } from "../support.js";

export const HIDDEN_REPORT = "/api/acme/hidden/1/report.json";
export const COOKIE_SECRET = "a made-up secret for cookies";

/** A server with sign-in. By default ann may read `acme/app`, root that and `acme/hidden`, and eve nothing. */
export async function serveWithSignIn({
  recordings = [repoWith(), repoWith(1, "acme/hidden")],
  users = {},
  ...setup
} = {}) {
  const github = await startFakeGitHub(recordings, { now: wallClock, wallClock, ...setup.github });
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
