import * as z from "zod";
import { objectOf } from "./field.js";
import { KEY_ENTRIES, type KEYS, type KeyName } from "./keys.js";
import { PROJECT_KEY_NAMES } from "./projects.js";
import { queryOnlyHint, viewShape } from "./view-schema.js";

const keyShape = Object.fromEntries(
  KEY_ENTRIES.map(([name, key]) => [name, key.schema.meta({ description: key.description, default: key.default })]),
) as { [Name in KeyName]: (typeof KEYS)[Name]["schema"] };

const shape = {
  $schema: z.preprocess(() => "", z.string()).describe("Where editors find this schema."),
  ...keyShape,
  ...viewShape,
};

export const CONFIG_KEYS = Object.keys(shape);

const MISPLACED = new Map([
  ["port", "Set the port with --port or PORT."],
  ["password", 'Write "access": { "password": "…" }.'],
  ...["github", "clientId", "clientSecret"].map(
    (key) => [key, 'For sign-in, write "access": { "github": { "clientId": "…", "clientSecret": "…" } }.'] as const,
  ),
  ["title", 'Write "theme": { "title": "…" }.'],
  ["logo", 'Write "theme": { "logo": "…" }.'],
  ["colors", 'Write "theme": { "colors": { … } }.'],
  ["milestone", "Choose a milestone on the page, or with --milestone."],
  ["iteration", "Choose an iteration on the page, or with --iteration."],
  ...PROJECT_KEY_NAMES.map(
    (key) => [key, `It goes in an entry: "projects": [{ "name": "owner/5", "${key}": … }].`] as const,
  ),
  ["sizeField", 'It goes in an entry of repos or projects, such as { "name": "owner/*", "sizeField": … }.'],
]);

/** The keys that one source sets, each in one spelling. */
export const configSchema = objectOf(shape, (key) => MISPLACED.get(key) ?? queryOnlyHint(key));
export type ConfigKeys = z.output<typeof configSchema>;

/** What `config.schema.json` holds. */
export function jsonSchema(): z.core.JSONSchema.JSONSchema {
  const old = (type: z.ZodType, key: string): z.ZodType =>
    type.meta({ deprecated: true, description: `burnchart's key. Use ${key}.` });
  const file = z.strictObject({
    ...shape,
    host: old(z.string(), "apiUrl"),
    protocol: old(z.enum(["https", "http"]), "apiUrl"),
    size_label: old(z.string(), "sizeLabel"),
    off_days: old(z.array(z.int().min(1).max(7)), "offDays"),
  });
  const schema = z.toJSONSchema(file.partial().meta({ title: "Burnline config" }), {
    io: "input",
    target: "draft-7",
    // zod leaves out the default of a schema that transforms its input, as all of ours do.
    override({ zodSchema, jsonSchema }) {
      const usual = z.globalRegistry.get(zodSchema)?.default ?? {};
      if (typeof usual !== "object" || Object.keys(usual).length > 0) jsonSchema.default = usual;
    },
  });
  return { ...schema, allowComments: true, allowTrailingCommas: true };
}
