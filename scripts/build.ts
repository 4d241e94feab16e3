import { chmodSync, existsSync, rmSync } from "node:fs";
import { buildElement } from "./build/element.js";
import { buildPage } from "./build/page.js";
import { buildServer } from "./build/server.js";

const COMMAND = "dist/server/cli/main.js";

rmSync("dist", { recursive: true, force: true });
await Promise.all([buildServer(), buildPage("dist/client"), buildElement("dist/client")]);
if (existsSync(COMMAND)) chmodSync(COMMAND, 0o755);
