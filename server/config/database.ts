import * as z from "zod";
import { exactText } from "./values.js";

export const isPostgresUrl = (address: string): boolean => /^postgres(ql)?:\/\//i.test(address);

/** The path or URL that a `database` setting names, if it names one. */
export const databaseAddress = (setting: string | null): string | null => (setting === "none" ? null : setting);

const FIX =
  'Give the path of a SQLite file, postgres://USER:PASSWORD@HOST/NAME with the password URL-encoded, or "none".';

function isSoundUrl(address: string): boolean {
  try {
    const url = new URL(address);
    decodeURIComponent(url.username + url.password);
    // An @ further on shows that a / or ? in the password has cut the address short, and would expose the password.
    return !url.hash && !url.pathname.includes("@") && !/^\?[^=]*@/.test(url.search);
  } catch {
    return false;
  }
}

/** Another kind of URL, a connection string, or a word for "off" must not become the name of a file. */
const isPath = (address: string): boolean =>
  !/^([a-z][\w+.-]+:|:memory:$|(true|false|off|no|null|memory|sqlite|postgres|\d+)$)|:\/\/|\b(password|dbname|host)=/i.test(
    address,
  );

export const database = z
  .preprocess((value) => (value === false ? "none" : value), z.string(FIX))
  .pipe(exactText as z.ZodType<string, string>)
  .refine((address) => !/^[a-z]:\p{Cc}/iu.test(address), {
    abort: true,
    error: "In JSON, write each backslash of a Windows path twice, or use / instead.",
  })
  .refine((address) => !/\p{Cc}/u.test(address), {
    abort: true,
    error: `It is more than one line of text. ${FIX} A database's own path goes in BURNLINE_DATABASE, without _FILE.`,
  })
  .refine((address) => !/^[~$]/.test(address), { abort: true, error: "~ and $ are not expanded here. Write it out." })
  .refine((address) => (isPostgresUrl(address) ? isSoundUrl(address) : isPath(address)), FIX)
  .transform((address) => (address.toLowerCase() === "none" ? "none" : address));
