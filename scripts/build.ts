import { chmodSync, rmSync } from "node:fs";
import { buildCommonJs } from "./build/commonjs.js";
import { buildElement } from "./build/element.js";
import { buildPage } from "./build/page.js";
import { buildServer } from "./build/server.js";

rmSync("dist", { recursive: true, force: true });
await Promise.all([buildServer(), buildPage("dist/client"), buildElement("dist/client")]);
buildCommonJs("dist");
chmodSync("dist/server/cli/main.js", 0o755);
