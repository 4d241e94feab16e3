import type * as z from "zod";
import { jsonSchema } from "../server/config/schema.js";
import { VIEW_KEY_NAMES } from "../server/config/view-keys.js";

type Schema = z.core.JSONSchema.JSONSchema;

/** A digest has keys named `kind` and `timeZone` too, which are its own. */
const viewKeysOf = ({ properties = {} }: Schema): readonly string[] =>
  VIEW_KEY_NAMES.every((key) => key in properties) ? VIEW_KEY_NAMES : [];

/**
 * The text of server/config/options.ts: the public option types, made from the config's JSON schema.
 * Types that TypeScript inferred would have no doc comments, and would make every user's compiler load zod's.
 */
export function optionTypes(): string {
  const { definitions, ...root } = jsonSchema();
  const interfaces = {
    ...(definitions as Record<string, Schema>),
    Options: { ...root, description: "Burnline's config keys. All are optional." },
  };
  const declarations = Object.entries(interfaces).map(([name, schema]) => {
    const base = viewKeysOf(schema).length > 0 ? " extends ViewOptions" : "";
    return `${commentOf(schema, "")}export interface ${name}${base} ${objectType(schema, "")}\n`;
  });
  return `// biome-ignore-all format: \`npm run schema\` writes this file from keys.ts. Do not edit it.
import type { ViewSettings } from "../../shared/view/view.js";

/** The view keys that a config may set, for all repositories or for one. */
export type ViewOptions = Pick<ViewSettings, ${VIEW_KEY_NAMES.map((name) => `"${name}"`).join(" | ")}>;

${declarations.join("\n")}`;
}

function commentOf({ description, minimum, maximum, default: usual }: Schema, indent: string): string {
  const sentences = [
    description,
    minimum !== undefined && maximum !== undefined && `From ${minimum} to ${maximum}.`,
    usual !== undefined && `Default \`${JSON.stringify(usual)}\`.`,
  ].filter(Boolean);
  return sentences.length > 0 ? `${indent}/** ${sentences.join(" ")} */\n` : "";
}

function objectType({ properties = {}, required = [] }: Schema, indent: string): string {
  const inner = `${indent}  `;
  const members = Object.entries(properties as Record<string, Schema>)
    .filter(([name, { deprecated }]) => !deprecated && name !== "$schema" && !viewKeysOf({ properties }).includes(name))
    .map(([name, property]) => {
      // Draft 7 ignores what stands beside a $ref, so zod wraps a described one in allOf.
      const schema = property.allOf?.[0] ?? property;
      const optional = required.includes(name) ? "" : "?";
      return `${commentOf(schema, inner)}${inner}readonly ${name}${optional}: ${typeOf(schema, inner)};\n`;
    });
  return `{\n${members.join("")}${indent}}`;
}

function typeOf(schema: Schema, indent: string): string {
  const { $ref, anyOf, type, properties } = schema;
  const words = schema.const === undefined ? schema.enum : [schema.const];
  if ($ref) return $ref.slice($ref.lastIndexOf("/") + 1);
  if (anyOf) return anyOf.map((choice) => typeOf(choice, indent)).join(" | ");
  if (words) return words.map((word) => JSON.stringify(word)).join(" | ");
  if (properties) return objectType(schema, indent);
  if (type === "array") return `ReadonlyArray<${typeOf(schema.items as Schema, indent)}>`;
  if (type === "object") return `Readonly<Record<string, ${typeOf(schema.additionalProperties as Schema, indent)}>>`;
  if (typeof type === "string") return type === "integer" ? "number" : type;
  throw new Error(`No TypeScript type is known for ${JSON.stringify(schema)}. Add a case for it to typeOf.`);
}
