import { render } from "preact";
import { App } from "./app/app.js";
import { loadConfig } from "./app/config.js";
import { keepFocusAcrossRenders } from "./app/focus.js";
import { applyTheme } from "./app/theme.js";
import { ErrorPanel, Loading } from "./components/placeholders.js";

const RETRY_MS = 15_000;
const root = document.getElementById("app") as HTMLElement;

async function start(): Promise<void> {
  const config = await loadConfig();
  const staticSite = config.serverUrl ? undefined : await import("./static/index.js");
  applyTheme(config);
  render(<App config={config} staticSite={staticSite} />, root);
}

function startWithRetry(): void {
  start().catch((error) => {
    render(
      <main>
        <ErrorPanel error={error} />
      </main>,
      root,
    );
    // A wall screen has nobody to press Reload.
    if (error.temporary) setTimeout(startWithRetry, RETRY_MS);
  });
}

keepFocusAcrossRenders();
render(
  <main>
    <Loading />
  </main>,
  root,
);
startWithRetry();
