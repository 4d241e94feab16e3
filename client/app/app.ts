import type { PublicConfig } from "../../shared/view/public-config.js";
import { DEFAULT_POLL_SECONDS } from "../data/poller.js";
import { serverSource } from "../data/server-source.js";
import { configuredRepos } from "../data/source.js";
import { h, type Markup } from "../dom/markup.js";
import { patch } from "../dom/patch.js";
import { messageOf, problem } from "../parts/problem.js";
import { readSettings } from "../settings/stored.js";
import { header } from "./header.js";
import { createNavigation } from "./navigation.js";
import { openScreen, screenKey } from "./screens.js";
import { applyColors, SCHEMES } from "./theme.js";
import type { App, Screen } from "./types.js";
import { choice, flag } from "./views.js";

/** Keeps ages, and the date, current on a page that is left open. */
const TICK_MS = 20_000;

export async function startApp(root: HTMLElement, config: PublicConfig): Promise<void> {
  const page = document.documentElement;
  const site = config.serverUrl ? undefined : await import("../static/index.js");
  let screen: Screen | undefined;
  let shownKey: string | undefined;
  let mishap: unknown;
  let drawQueued = false;

  const app: App = {
    ...createNavigation(() => app.redraw()),
    config,
    settings: readSettings(),
    source: undefined as never,
    repos: [],
    now: () => (config.now ? Date.parse(config.now) : Date.now()),
    pollMs: () => (app.settings.pollSeconds ?? config.pollSeconds ?? DEFAULT_POLL_SECONDS) * 1000,
    redraw() {
      if (!drawQueued) queueMicrotask(draw);
      drawQueued = true;
    },
    async restart() {
      const source = (site?.staticSource ?? serverSource)(app);
      app.repos = configuredRepos(app);
      const listing = source.repos?.().then((repos) => {
        app.repos = repos;
        app.redraw();
      });
      // Only the bare address needs the list to know what to show.
      if (!app.route().parts) await listing;
      app.source = source;
      shownKey = undefined;
      app.redraw();
    },
    attempt(action) {
      mishap = undefined;
      action()
        .catch((error) => {
          mishap = error;
        })
        .then(app.redraw);
    },
  };

  const isFrontPage = (): boolean => !!site && !app.repos[0] && !app.route().parts?.[0];

  function content(): Markup {
    const key = screenKey(app.route());
    if (key !== shownKey) {
      if (shownKey) scrollTo(0, 0);
      shownKey = key;
      screen?.close();
      mishap = undefined;
      screen = isFrontPage() ? undefined : openScreen(app);
    }
    try {
      page.dataset.theme = app.route().query.has("theme") ? choice(app, "theme", SCHEMES) : app.settings.theme;
      page.classList.toggle("wall", flag(app, "wall"));
      return screen ? screen.draw() : site?.finder(app, true);
    } catch (error) {
      page.classList.remove("wall");
      return problem(error, app);
    }
  }

  function draw(): void {
    drawQueued = false;
    if (!app.source) return;
    const focused = document.activeElement as HTMLElement | null;
    document.title = config.theme?.title ?? "Burnline";
    const main = content();
    const quota = app.source.notice?.();
    patch(root, [
      header(app, screen?.pickers?.(), screen && site?.finder(app, false)),
      h(
        "main",
        { tabindex: -1 },
        config.notice && h("p.notice", {}, config.notice),
        h("div.alerts", { role: "status" }, quota && h("p.banner", {}, quota)),
        !!mishap && h("p.banner", { role: "alert" }, messageOf(mishap)),
        main,
      ),
    ]);
    if (focused !== document.activeElement) {
      // What had focus has moved or gone; the keyboard should not be sent back to the top.
      (focused?.isConnected ? focused : root.querySelector("main"))?.focus({ preventScroll: true });
    }
  }

  applyColors(config.theme);
  await app.restart();
  setInterval(() => document.hidden || app.redraw(), TICK_MS);
  addEventListener("keydown", ({ key }) => {
    if (key === "Escape" && page.classList.contains("wall")) app.set({ wall: null });
  });
}
