import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { parseConfig, sizeFieldFor } from "../../../server/config/config.js";
import { publicConfig } from "../../../server/config/public.js";
import { startFakeGitHub } from "../../../server/fake/github.js";
import { graphql } from "../../support/graphql.js";
import { project } from "../../support/made-up.js";
import { startServer } from "../../support/server.js";
import { runCommand } from "../cli/support.js";
import { scratchFolder } from "../config/support.js";

const { folder: cwd, save } = scratchFolder();

/** One issue: 1 point by its label, and by its field 3 and then 5. */
function estimated() {
  const p = project();
  p.add([1]);
  p.repo.setIssueField(1, "Points", 3);
  p.on(2).setIssueField(1, "Points", 5);
  return p;
}

describe("sizeField on a repo", () => {
  it("is inherited from owner/*, and is no view key", () => {
    const repos = [
      { name: "acme/*", sizeField: "Points" },
      { name: "acme/app", sizeField: "Effort" },
      "acme/api",
      "me/x",
    ];
    const config = parseConfig({ repos });
    expect(["ACME/app", "acme/api", "me/x"].map((repo) => sizeFieldFor(config, repo))).toEqual([
      "Effort",
      "Points",
      undefined,
    ]);
    expect([config.repos[0].view, publicConfig(config).repos]).toEqual([{}, repos]);
    expect(() => parseConfig({ sizeField: "Points" })).toThrow("an entry of repos or projects");
  });

  it("takes effect on a stored history, and its sizes outlast a restart", async () => {
    const p = estimated();
    const github = await startFakeGitHub([p.repo.toRecording()], { graphql, now: p.now });
    onTestFinished(github.close);
    async function serve(entry, expected) {
      const options = { repos: [{ name: "acme/app", ...entry }], database: join(cwd, "history.db") };
      const server = await startServer({ github, recordings: [], options, runtime: { now: p.now } });
      const scopes = async () =>
        (await (await fetch(`${server.url}/api/acme/app/1/report.json`)).json()).days?.map(({ scope }) => scope);
      await expect.poll(scopes).toEqual(expected).finally(server.close);
    }
    await serve({}, [1, 1]);
    await serve({ sizeField: "Points" }, [3, 5]);
    github.fail({ kind: "status", status: 502 });
    await serve({ sizeField: "Points" }, [3, 5]);
  });

  it("shows a size that changes while the server runs", async () => {
    const p = estimated();
    const options = { repos: [{ name: "acme/app", sizeField: "Points" }], pollSeconds: 1 };
    const server = await startServer({ recordings: [p.repo.toRecording()], options, runtime: { now: p.now } });
    onTestFinished(server.close);
    const scope = async () => (await (await fetch(`${server.url}/api/acme/app/1/report.json`)).json()).totals?.scope;
    await expect.poll(scope).toBe(5);
    server.github.repo().setIssueField(1, "Points", 8);
    await expect.poll(scope, { timeout: 5000 }).toBe(8);
  });

  it("works in burnline report", async () => {
    const config = save(JSON.stringify({ repos: [{ name: "acme/*", sizeField: "Points" }] }));
    const replay = save(JSON.stringify(estimated().repo.toRecording()));
    const { stdout } = await runCommand(
      ["report", "acme/app", "--config", config, "--replay", replay, "--format", "json"],
      { cwd },
    );
    expect(JSON.parse(stdout).totals.scope).toBe(5);
  });
});
