// What a worker thread of render-pool.ts runs.
import { withOutcome } from "../workers/outcome.js";
import { renderFile } from "./render-file.js";

export default withOutcome(renderFile);
