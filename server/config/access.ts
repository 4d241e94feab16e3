import * as z from "zod";
import { hasUnknownKey, objectOf, reject } from "./field.js";
import { sentence } from "./issues.js";
import { exactText, isVariable } from "./values.js";

const ACCESS_FIX =
  'Write { "github": { "clientId": "…", "clientSecret": "…" } }, { "password": "…" } with a password that is not empty, or "open".';
const MIN_SECRET_LENGTH = 16;

const clientPart = exactText
  .refine((text) => !text.startsWith("$"), {
    abort: true,
    error: "Variables are not expanded here. Set BURNLINE_CLIENT_ID and BURNLINE_CLIENT_SECRET instead.",
  })
  .refine((text) => /^[!-~]+$/.test(text), {
    abort: true,
    error: "Paste it alone, from the GitHub App's settings page.",
  });

const github = objectOf({
  clientId: clientPart
    .refine((id) => !/^\d{1,12}$/.test(id), "That is the App ID. Give the Client ID, which stands below it.")
    .describe("The GitHub App's Client ID."),
  clientSecret: clientPart.describe("A client secret of that App."),
})
  .transform(({ clientId, clientSecret }, context) => {
    if (clientId && clientSecret) return { clientId, clientSecret };
    if (hasUnknownKey(context)) return z.NEVER;
    if (!clientId) {
      context.addIssue(sentence("has no clientId. Copy it from the GitHub App's settings, or set BURNLINE_CLIENT_ID."));
    }
    if (!clientSecret) {
      const fix = "Generate one in the GitHub App's settings, and give it here or in BURNLINE_CLIENT_SECRET.";
      context.addIssue(sentence(`has no clientSecret. ${fix}`));
    }
    return z.NEVER;
  })
  .meta({ description: "Sign in with GitHub: each viewer sees what their own account can read." });

const MISPLACED = new Set(["clientId", "clientSecret"]);

const restricted = objectOf(
  { github, password: exactText.describe("For HTTP Basic, with any user name. It sees everything.") },
  (key) => (MISPLACED.has(key) ? `Write "access": { "github": { "${key}": "…" } }.` : undefined),
).transform((methods, context) => {
  if (methods.password || methods.github) return methods;
  return hasUnknownKey(context) ? z.NEVER : reject(context, undefined, ACCESS_FIX);
});

export const access = z.preprocess(
  (value) => (typeof value === "string" ? value.trim().toLowerCase() : value),
  z.union([restricted, z.literal("open")], ACCESS_FIX),
);

export const secret = exactText
  .refine((text) => !isVariable(text), {
    abort: true,
    error: "Variables are not expanded here. Leave it out, and set BURNLINE_SECRET.",
  })
  .refine(
    (text) => text.length >= MIN_SECRET_LENGTH,
    `Give at least ${MIN_SECRET_LENGTH} random characters, such as \`openssl rand -base64 32\` prints.`,
  );

type Access = z.output<typeof access> | null;

/** The methods of access that `access` turns on. */
export function accessMethods(value: Access | undefined): z.output<typeof restricted> {
  return value && value !== "open" ? value : {};
}

export function withoutSignIn(value: Access): Access {
  const { github, password } = accessMethods(value);
  if (!github) return value;
  return password ? { password } : null;
}
