// Run as a process of its own. It never calls close(), and so ends only if polling a project does not hold it.
import { setTimeout as sleep } from "node:timers/promises";
import { burnline } from "../../../server/index.js";

burnline({ projects: "acme/5", token: "made-up", access: "open", pollSeconds: 1, apiUrl: process.argv[2] });
await sleep(1000);
