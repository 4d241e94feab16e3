import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { PublicConfig } from "../../shared/view/public-config.js";
import { serverSource } from "../data/server-source.js";
import { RouterContext, useBrowserRouter } from "../routing/router.js";
import { readSettings } from "../settings/stored.js";
import { AppContext } from "../state/app-context.js";
import { useRerender } from "../state/use-rerender.js";
import { Page, type StaticSite } from "./page.js";
import { useSource } from "./use-source.js";

/** Keeps ages, and the date, current on a page that is left open. */
const TICK_MS = 20_000;

/** Holds the state that the whole page shares. `staticSite` is given where there is no Burnline server. */
export function App({ config, staticSite }: { config: PublicConfig; staticSite?: StaticSite }): VNode {
  const router = useBrowserRouter();
  const rerender = useRerender();
  const [settings, setSettings] = useState(() => readSettings());
  const [error, setError] = useState<unknown>(undefined);
  const clock = (): number => (config.now ? Date.parse(config.now) : Date.now());
  const { source, repos, reposLoading } = useSource(staticSite?.staticSource ?? serverSource, {
    config,
    settings,
    now: clock,
    onQuotaChange: rerender,
  });

  useEffect(() => {
    const timer = setInterval(() => document.hidden || rerender(), TICK_MS);
    return () => clearInterval(timer);
  }, []);

  return (
    <RouterContext.Provider value={router}>
      <AppContext.Provider value={{ config, settings, source, repos, now: clock(), setSettings, setError }}>
        <Page staticSite={staticSite} reposLoading={reposLoading} error={error} />
      </AppContext.Provider>
    </RouterContext.Provider>
  );
}
