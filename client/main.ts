import { startApp } from "./app/app.js";
import { loadConfig } from "./app/config.js";
import { h } from "./dom/markup.js";
import { patch } from "./dom/patch.js";
import { loading, problem } from "./parts/problem.js";

const RETRY_MS = 15_000;
const root = document.getElementById("app") as HTMLElement;

function start(): void {
  loadConfig()
    .then((config) => startApp(root, config))
    .catch((error) => {
      patch(root, h("main", {}, problem(error)));
      // A wall screen has nobody to press Reload.
      if (error.temporary) setTimeout(start, RETRY_MS);
    });
}

patch(root, h("main", {}, loading()));
start();
