import * as z from "zod";
import { accessField, appField, tokensField } from "./credentials.js";
import { documented, field, isBlank, listField, mapField, nested, objectOf } from "./field.js";
import { reposField } from "./repos.js";
import * as read from "./values.js";
import { queryOnlyHint, viewShape } from "./view-keys.js";

export const DEFAULTS = {
  apiUrl: read.GITHUB_API,
  pollSeconds: 60,
  trustProxy: false,
  cacheMegabytes: 128,
  maxStaleHours: 24,
  exposeBodies: false,
  commits: false,
};

const number = (key: "pollSeconds" | "cacheMegabytes" | "maxStaleHours", min: number, max: number, about: string) =>
  field(z.number().min(min).max(max).default(DEFAULTS[key]).describe(about), read.numberFrom(min, max));
const flag = (about: string) => field(z.boolean().default(false).describe(about), read.flag);
const texts = (about: string): z.ZodType => z.union([z.array(z.string()), z.string()]).describe(about);

const themeShape = {
  title: field(z.string().describe("Shown in the header and the tab."), read.text),
  logo: field(z.string().describe("The address of an image for the header."), read.logo),
  colors: mapField(
    z.record(z.string(), z.string()).describe("CSS colours by name, such as accent. Each sets --burnline-<name>."),
    'Write colours by name, such as { "accent": "#0969da" }.',
    (name, value, reject) =>
      /^[a-z][a-z\d-]*$/i.test(name)
        ? [name.replace(/(?<=[a-z])(?=[A-Z])/g, "-").toLowerCase(), read.color(value, reject)]
        : reject(name, "A colour's name has only letters, digits and dashes, such as accent or off-day."),
  ),
};
const themeSchema = objectOf(themeShape);

const shape = {
  $schema: field(z.string().describe("Where editors find this schema."), () => undefined),
  repos: reposField,
  apiUrl: field(
    z.string().default(DEFAULTS.apiUrl).describe("GitHub's API. For Enterprise Server, https://HOST/api/v3."),
    read.apiUrl,
  ),
  token: field(z.string().describe("A token that can read the repositories' issues."), read.token),
  tokens: tokensField,
  app: appField,
  pollSeconds: number("pollSeconds", 1, 86_400, "How often GitHub is polled, and how long a reply is cached."),
  access: accessField,
  allowedHosts: listField(texts("Further Host names to answer."), read.hostName),
  allowedOrigins: listField(texts("Origins that may call the API from a browser and frame the page."), read.origin),
  publicUrl: field(z.string().describe("Where users reach Burnline, mount path included."), read.publicUrl),
  trustProxy: flag("Whether to believe forwarded headers."),
  cacheMegabytes: number("cacheMegabytes", 0.01, 65_536, "The size of the cache."),
  maxStaleHours: number("maxStaleHours", 0, 87_600, "How long a copy may be served while GitHub fails."),
  redisUrl: field(z.string().describe("A Redis that replicas share, such as redis://cache:6379."), read.redisUrl),
  webhookSecret: field(z.string().describe("The secret that GitHub signs webhook deliveries with."), read.secret),
  exposeBodies: flag("Lets issue bodies through /github/."),
  commits: flag("Allows the commits endpoint and the commit activity chart."),
  theme: documented(z.strictObject(themeShape).describe("The page's title, logo and colours."), (value, context) =>
    isBlank(value) ? undefined : nested(themeSchema, value, context),
  ),
  ...viewShape,
};

export const CONFIG_KEYS = Object.keys(shape);

const MISPLACED = new Map([
  ["port", "Set the port with --port or PORT."],
  ["password", 'Write "access": { "password": "…" }.'],
  ["title", 'Write "theme": { "title": "…" }.'],
  ["logo", 'Write "theme": { "logo": "…" }.'],
  ["colors", 'Write "theme": { "colors": { … } }.'],
  ["milestone", "Choose a milestone on the page, or with --milestone."],
]);

/** The keys that one source sets, each in one spelling. */
export const configSchema = objectOf(shape, (key) => MISPLACED.get(key) ?? queryOnlyHint(key));
export type ConfigKeys = z.output<typeof configSchema>;

/** What `config.schema.json` holds. */
export function jsonSchema(): object {
  const old = (type: z.ZodType, key: string): z.ZodType =>
    type.optional().meta({ deprecated: true, description: `burnchart's key. Use ${key}.` });
  const file = z.strictObject({
    ...shape,
    host: old(z.string(), "apiUrl"),
    protocol: old(z.enum(["https", "http"]), "apiUrl"),
    size_label: old(z.string(), "sizeLabel"),
    off_days: old(z.array(z.int().min(1).max(7)), "offDays"),
  });
  const schema = z.toJSONSchema(file.meta({ title: "Burnline config" }), { io: "input", target: "draft-7" });
  return { ...schema, allowComments: true, allowTrailingCommas: true };
}
