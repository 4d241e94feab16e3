import type { App } from "../app/types.js";

/** The panel loads on demand. */
export const openSettings = (app: App): void => app.attempt(async () => (await import("./panel.js")).showPanel(app));
