import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { build } from "esbuild";
import express from "express";

const POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; require-trusted-types-for 'script'";

// `mount` makes a chart in a box of its own, and keeps it in `charts` and what it fires in `events`.
const SCRIPT = `
import { loadChart } from "./client/charts/registry.js";
Object.assign(window, { charts: [], events: [], violations: [] });
document.addEventListener("securitypolicyviolation", (event) => violations.push(event.violatedDirective));
window.mount = async (type, report, options, size) => {
  const box = document.querySelector("main").appendChild(document.createElement("div"));
  Object.assign(box.style, size);
  const chart = (await loadChart(type))(box, options);
  for (const name of ["hover", "select", "toggle", "zoom"]) chart.on(name, (detail) => events.push([name, detail]));
  chart.update(report);
  charts.push(chart);
};`;

export async function listen(app: express.Express) {
  const server = app.listen(0, "127.0.0.1");
  await once(server, "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: () => void server.close().closeAllConnections(),
  };
}

/** Serves a bare page that holds the chart components, under a strict Content-Security-Policy. */
export async function serveCharts() {
  const { outputFiles } = await build({
    stdin: { contents: SCRIPT, resolveDir: "." },
    ...{ bundle: true, splitting: true, format: "esm", outdir: "/", write: false },
  });
  const app = express();
  for (const { path, text } of outputFiles) app.get(path, (_, res) => void res.type("js").send(text));
  app.get("/", (_, res) => {
    const head = '<!doctype html><html lang="en"><title>Charts</title><script type="module" src="stdin.js"></script>';
    res.set("content-security-policy", POLICY).send(`${head}<main><h1>Charts</h1></main>`);
  });
  return listen(app);
}
