import { writeFileSync } from "node:fs";
import { jsonSchema } from "../server/config/schema.js";

writeFileSync("config.schema.json", `${JSON.stringify(jsonSchema(), null, 2)}\n`);
