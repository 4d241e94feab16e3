import * as z from "zod";
import { readBoolean } from "../../shared/view/readers.js";
import { runReader } from "./reader.js";

export const GITHUB_API = "https://api.github.com";

/** Pasting from a web page or a chat brings zero-width characters, which `trim` leaves. */
const trim = (value: unknown): string => String(value).replace(/^[\s\u200b\u2060]+|[\s\u200b\u2060]+$/g, "");

/** The options of a check after which the value's other checks are skipped. */
const orElse = (fix: string | ((text: string) => string)) => ({
  abort: true,
  error: ({ input }: { input?: unknown }): string => (typeof fix === "string" ? fix : fix(String(input))),
});

export const text = z.preprocess(
  (value) => (typeof value === "string" || typeof value === "number" || value instanceof URL ? trim(value) : value),
  z.string("Give one value, in quotes."),
);

export const flag = z.preprocess(
  (value, context) => (typeof value === "object" ? value : runReader(readBoolean, value, context)),
  z.boolean("Use true or false."),
);

export function numberBetween(least: number, most: number): z.ZodType<number> {
  const range = `Give a number from ${least} to ${most}`;
  const number = z
    .number(`${range}, with no unit or thousands separator.`)
    .min(least, `${range}.`)
    .max(most, `${range}.`);
  const isDecimal = (value: unknown): boolean =>
    typeof value === "string" && /^\+?(\d+\.?\d*|\.\d+)$/.test(trim(value));
  return z.preprocess((value) => (isDecimal(value) ? Number(trim(value)) : value), number);
}

/** As a shell or a compose file would name one. Only the whole value counts, as a password may begin with $. */
export const isVariable = (value: string): boolean => /^\$(\{\w+\}|[A-Z][A-Z_]+)$/.test(value);

/** Text that must not be empty. A fraction or a very long number is refused, as JSON may have changed its digits. */
export const exactText = z.preprocess(
  (value) => (typeof value === "string" || Number.isSafeInteger(value) ? trim(value) || null : value),
  z.string("Give it as text in quotes, and do not leave it empty."),
);

export const token = exactText
  // `docker run --env-file` keeps the quotes around a value.
  .transform((written) => written.replace(/^(["'])(.*)\1$/, "$2"))
  .refine((written) => !written.startsWith("$"), orElse("Variables are not expanded here. Set GITHUB_TOKEN instead."))
  .refine(
    (written) => /^[!-~]+$/.test(written),
    "It holds a space, a line break or another character that no token has. Paste the token alone.",
  );

function webAddress(example: string, base: z.ZodType<string> = text): z.ZodType<string> {
  return base
    .refine(
      (address) => /^https?:\/\/\S+$/i.test(address) && URL.canParse(address),
      orElse(`Give an address that starts with https:// or http://, such as ${example}.`),
    )
    .refine((address) => !hasLogin(new URL(address)), orElse("Take the user name and password out of the address."))
    .refine((address) => !new URL(address).search, orElse("Take off the ? and all that follows it."));
}

const hasLogin = ({ username, password }: URL): boolean => Boolean(username || password);

function withoutTrailingSlash(address: string): string {
  const { origin, pathname } = new URL(address);
  return origin + pathname.replace(/\/+$/, "");
}

export const apiUrl = webAddress("https://github.example.com/api/v3")
  .refine(
    (address) => !/^(www\.)?github\.com$/.test(new URL(address).host),
    `That is the web site. Its API is at ${GITHUB_API}.`,
  )
  .transform(withoutTrailingSlash);

export const publicUrl = webAddress("https://tools.example.com/burndown").transform(withoutTrailingSlash);

const withoutWildcard = text.refine(
  (address) => !address.includes("*"),
  orElse("Name each origin in full, such as https://wiki.example.com."),
);

/** Gives an origin as a browser sends it. */
export const origin = webAddress("https://wiki.example.com", withoutWildcard)
  // Access is granted to a whole origin, so a path would promise a limit that is not kept.
  .refine(
    (address) => new URL(address).pathname === "/",
    orElse((address) => `An origin has no path: write ${new URL(address).origin}.`),
  )
  .transform((address) => new URL(address).origin);

function hostOf(written: string): string {
  const address = `http://${written.replace(/^https?:\/\//i, "")}`;
  return URL.canParse(address) ? new URL(address).hostname.replace(/\.$/, "") : "";
}

/** Gives a lower-case name without a port. An IPv6 address, which `URL` has checked, keeps its brackets. */
export const hostName = text
  .refine(
    (written) => /^(\w[\w.-]*$|\[)/.test(hostOf(written)),
    "Name each host in full, such as burndown.example.com.",
  )
  .transform(hostOf);

export const redisUrl = exactText.refine((address) => {
  try {
    const url = new URL(address);
    decodeURIComponent(url.username + url.password);
    return /^rediss?:$/.test(url.protocol) && url.hostname && !url.hash;
  } catch {
    return false;
  }
}, "Write redis://HOST:PORT or rediss://USER:PASSWORD@HOST:PORT, with the password URL-encoded.");

export const imageAddress = text.refine((address) => {
  if (/^data:image\//i.test(address)) return true;
  const url = URL.canParse(address, "https://page.invalid") && new URL(address, "https://page.invalid");
  return url && /^https?:$/.test(url.protocol) && !hasLogin(url);
}, "Give an image's https:// address with no password in it, a relative path, or a data:image/ URL.");

const HEX_COLOR = /^#?([\da-f]{3}|[\da-f]{6}|[\da-f]{8})$|^#[\da-f]{4}$/i;
const NAME_OR_FUNCTION = /^[a-z]+$|^[a-z-]+\([\w\s#%.,/()+-]*\)$/i;

export const color = text
  .refine(
    (written) => HEX_COLOR.test(written) || (NAME_OR_FUNCTION.test(written) && !/url|image/i.test(written)),
    "Give a CSS colour such as #0969da, teal or rgb(9 105 218).",
  )
  .transform((written) => (HEX_COLOR.test(written) ? written.replace(/^#?/, "#") : written).toLowerCase());
