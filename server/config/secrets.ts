import { HIDDEN } from "./faults.js";

/** What is secret in a key's value: all its text, the login and query of a URL, or the named fields at any depth. */
export type Secrecy = "all" | "url" | { readonly fields: readonly string[] };

/** A copy of a value in which each text that holds a secret has gone through `replace`. */
function mapSecrets(value: unknown, secrecy: Secrecy, replace: (text: string) => string): unknown {
  if (typeof value === "string") return typeof secrecy === "string" ? replace(value) : value;
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => mapSecrets(item, secrecy, replace));
  const within = (name: string): Secrecy =>
    typeof secrecy === "object" && secrecy.fields.includes(name) ? "all" : secrecy;
  return Object.fromEntries(
    Object.entries(value).map(([name, item]) => [name, mapSecrets(item, within(name), replace)]),
  );
}

/** A value as it may be shown. */
export function redact(value: unknown, secrecy: Secrecy): unknown {
  return mapSecrets(value, secrecy, secrecy === "url" ? redactUrl : () => HIDDEN);
}

/** The secret texts in a value. */
export function secretsIn(value: unknown, secrecy: Secrecy): string[] {
  const secrets: string[] = [];
  mapSecrets(value, secrecy, (text) => {
    secrets.push(...(secrecy === "url" ? passwordsOf(text) : [text]));
    return text;
  });
  return secrets;
}

/** A key may take either a URL or a file's path, which holds no secret. */
const isUrl = (address: string): boolean => URL.canParse(address) && new URL(address).href.includes("://");

function redactUrl(address: string): string {
  if (!isUrl(address)) return address;
  const { protocol, username, password, host, pathname, search } = new URL(address);
  return `${protocol}//${username || password ? `${HIDDEN}@` : ""}${host}${pathname}${search && `?${HIDDEN}`}`;
}

function passwordsOf(address: string): string[] {
  if (!isUrl(address)) return [];
  const { password, searchParams } = new URL(address);
  return [
    password,
    decodeURIComponent(password),
    ...["password", "sslpassword"].flatMap((name) => searchParams.getAll(name)),
  ].filter(Boolean);
}
