import { expect, it, onTestFinished } from "vitest";
import { parseConfig } from "../../../server/config/config.js";
import { listen } from "../../../server/standalone.js";
import { call, serve } from "../support.js";

it("an unguarded server on loopback answers only to its own names", async () => {
  const { github } = await serve();
  const statusOf = async (keys, path, host) => {
    const config = parseConfig({ repos: "acme/app", apiUrl: github.url, ...keys });
    const server = await listen(config, {}, { host: "127.0.0.1", port: 0 });
    onTestFinished(server.close);
    return (await call(server.url + path, { headers: { host } })).status;
  };
  for (const host of ["localhost:1", "127.0.0.1", "[::1]:80", "LOCALHOST."])
    expect(await statusOf({}, "/config.json", host)).toBe(200);
  for (const host of ["rebound.test", "localhost.rebound.test", "127.0.0.1.rebound.test"]) {
    expect(await statusOf({}, "/config.json", host)).toBe(403);
  }
  expect(await statusOf({}, "/healthz", "pod.test")).toBe(200);
  expect(await statusOf({ allowedHosts: "charts.test" }, "/config.json", "Charts.test:8080")).toBe(200);
  expect(await statusOf({ access: "open" }, "/config.json", "any.test")).toBe(200);
  expect(await statusOf({ access: "open", allowedHosts: "charts.test" }, "/config.json", "any.test")).toBe(403);
});
