import { createPrivateKey } from "node:crypto";
import * as z from "zod";
import { isRepoName } from "../../shared/github/repo-name.js";
import { SECRET_SHAPE } from "./faults.js";
import { hasUnknownKey, mapOf, objectOf, reject } from "./field.js";
import { sentence } from "./issues.js";
import { readTextFile } from "./text-file.js";
import { exactText, token } from "./values.js";

const owner = z
  .string()
  .refine(
    (name) => isRepoName(`${name.trim()}/name`) && !SECRET_SHAPE.test(name),
    'Each key is the name of a user or an organisation: { "owner": "its token" }.',
  );

/** Gives the tokens by lower-case owner. */
export const tokens = mapOf(owner, token, {
  fix: 'Write { "owner": "its token" }, or use the key token for a single one.',
  normalize: (name) => name.toLowerCase(),
});

function readPem(written: string, context: z.RefinementCtx): string {
  // Passing through an environment variable or a form turns a key's line breaks into \n or spaces.
  const withBreaks = written.replace(/\\[rn]/g, "\n");
  const [, begin, body = "", end] = /(-----BEGIN [A-Z ]+-----)([^-]+)(-----END [A-Z ]+-----)/.exec(withBreaks) ?? [];
  const pem = [begin, ...(body.replace(/\s/g, "").match(/.{1,64}/g) ?? []), end, ""].join("\n");
  try {
    if (createPrivateKey(pem).asymmetricKeyType === "rsa") return pem;
  } catch {}
  const fix = "Give the whole .pem file that GitHub made for the app, from -----BEGIN to the last -----.";
  return reject(context, written, fix);
}

function readPemFile(path: string, context: z.RefinementCtx): string {
  const file = readTextFile(path);
  if ("text" in file) return readPem(file.text, context);
  return reject(context, path, `${file.problem} Give the path of the .pem file.`);
}

const APP_ID_FIX = "Give the App ID or the client ID from the app's settings page.";

export const app = objectOf({
  id: z
    .union([z.int(APP_ID_FIX).transform(String), exactText], APP_ID_FIX)
    .refine((id) => /^(\d+|Iv[\w.]+)$/.test(id), APP_ID_FIX)
    .describe("Its App ID or client ID."),
  privateKey: z
    .preprocess((value) => (Buffer.isBuffer(value) ? String(value) : value), exactText)
    .transform(readPem)
    .describe("The text of its PEM key."),
  privateKeyFile: exactText
    .transform(readPemFile)
    .describe("The path of its PEM key. In a config file, a relative path starts at that file's folder."),
})
  .transform(({ id, privateKey, privateKeyFile }, context) => {
    const pem = privateKey ?? privateKeyFile;
    if (id && pem && !(privateKey && privateKeyFile)) return { id, privateKey: pem };
    if (!hasUnknownKey(context)) context.addIssue(sentence("needs an id, and either privateKey or privateKeyFile."));
    return z.NEVER;
  })
  .meta({ id: "AppOptions", required: ["id"], description: "Give one of `privateKey` and `privateKeyFile`." });
