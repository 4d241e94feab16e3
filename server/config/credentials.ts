import { createPrivateKey } from "node:crypto";
import * as z from "zod";
import { isRepoName } from "../../shared/github/repo-name.js";
import { SECRET_SHAPE } from "./faults.js";
import {
  attempt,
  documented,
  field,
  isBlank,
  isObject,
  mapField,
  nested,
  objectOf,
  type Read,
  SECRET,
} from "./field.js";
import { readTextFile } from "./text-file.js";
import { secret, token } from "./values.js";

export const tokensField = mapField(
  z.record(z.string(), z.string()).describe("A token for each owner. token serves the owners that are not named."),
  'Write { "owner": "its token" }, or use the key token for a single one.',
  (owner, value, reject) =>
    isRepoName(`${owner}/name`) && !SECRET_SHAPE.test(owner)
      ? [owner.toLowerCase(), token(value, reject)]
      : reject(SECRET, 'Each key is the name of a user or an organisation: { "owner": "its token" }.'),
);

const appId: Read<string> = (value, reject) =>
  /^(\d+|Iv[\w.]+)$/.test(secret(value, reject))
    ? secret(value, reject)
    : reject(SECRET, "Give the App ID or the client ID from the app's settings page.");

const privateKey: Read<string> = (value, reject) => {
  // Passing through an environment variable or a form turns a key's line breaks into \n or spaces.
  const written = secret(Buffer.isBuffer(value) ? String(value) : value, reject).replace(/\\[rn]/g, "\n");
  const [, begin, body = "", end] = /(-----BEGIN [A-Z ]+-----)([^-]+)(-----END [A-Z ]+-----)/.exec(written) ?? [];
  const pem = [begin, ...(body.replace(/\s/g, "").match(/.{1,64}/g) ?? []), end, ""].join("\n");
  try {
    if (createPrivateKey(pem).asymmetricKeyType === "rsa") return pem;
  } catch {}
  return reject(SECRET, "Give the whole .pem file that GitHub made for the app, from -----BEGIN to the last -----.");
};

const privateKeyFile: Read<string> = (value, reject) => {
  const file = readTextFile(secret(value, reject));
  return "text" in file
    ? privateKey(file.text, reject)
    : reject(SECRET, `${file.problem} Give the path of the .pem file.`);
};

const appShape = {
  id: field(z.union([z.int(), z.string()]).describe("Its App ID or client ID."), appId),
  privateKey: field(z.string().describe("The text of its PEM key."), privateKey),
  privateKeyFile: field(z.string().describe("The path of its PEM key, from this file's folder."), privateKeyFile),
};
const appSchema = objectOf(appShape);

export const appField = documented(
  z.strictObject(appShape).meta({ required: ["id"], description: "A GitHub App, instead of tokens." }),
  (value, context) => {
    const app = isBlank(value) ? undefined : nested(appSchema, value, context);
    if (!app) return undefined;
    const key = app.privateKey ?? app.privateKeyFile;
    if (app.id && key && !(app.privateKey && app.privateKeyFile)) return { id: app.id, privateKey: key };
    context.addIssue({ code: "custom", message: "needs an id, and either privateKey or privateKeyFile." });
    return undefined;
  },
);

const accessShape = { password: field(z.string().min(1).describe("For HTTP Basic, with any user name."), secret) };
const accessSchema = objectOf(accessShape);

export const accessField = documented(
  z
    .union([z.strictObject(accessShape).meta({ required: ["password"] }), z.literal("open")])
    .describe('Who gets in: those who know a password, or "open" where something else guards the door.'),
  (value, context): { password: string } | "open" | undefined => {
    if (isBlank(value)) return undefined;
    if (typeof value === "string" && value.trim().toLowerCase() === "open") return "open";
    const access = isObject(value) ? nested(accessSchema, value, context) : {};
    if (access?.password) return { password: access.password };
    const fix = 'Write { "password": "…" } with a password that is not empty, or "open".';
    return access && attempt((_, reject) => reject(SECRET, fix), value, context);
  },
);
