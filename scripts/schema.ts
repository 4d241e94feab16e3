import { writeFileSync } from "node:fs";
import { jsonSchema } from "../server/config/schema.js";
import { optionTypes } from "./option-types.js";

writeFileSync("config.schema.json", `${JSON.stringify(jsonSchema(), null, 2)}\n`);
writeFileSync("server/config/options.ts", optionTypes());
