import { BurnlineError } from "../../shared/errors.js";
import { errorCode } from "../base/error-code.js";
import { redact, secretsIn } from "../config/secrets.js";

const RESTORE = "It was left as it is. Restore a backup, or move it away to start afresh.";

/** By the code of an error from SQLite, PostgreSQL or the system: what to say, and whether it may pass by itself. */
const CAUSES: readonly (readonly [code: RegExp, advice: string, temporary: boolean])[] = [
  [/^SQLITE_(BUSY|LOCKED)/, "Another program has locked it. End that program's transaction.", true],
  [/^(SQLITE_FULL|ENOSPC|EDQUOT|53100)/, "The disk is full. Free some space.", true],
  [/^SQLITE_IOERR/, "The disk refused a read or a write. Check that it has space.", true],
  [/^(SQLITE_(CORRUPT|NOTADB)|DAMAGED_ROW)/, `It is damaged, or is not a database. ${RESTORE}`, false],
  [/^FOREIGN_DATABASE/, "It is another program's database. Give the path of a new file.", false],
  [/^NEWER_SCHEMA/, "A newer release of Burnline wrote it. It was left as it is. Upgrade, or use another.", false],
  [/^(ENOENT|ENOTDIR)/, "Its folder does not exist. Create the folder, or correct the path.", false],
  [/^EISDIR/, "It is a folder. Give the path of a file in it.", false],
  [
    /^(EROFS|EACCES|EPERM|SQLITE_(READONLY|CANTOPEN))/,
    "It cannot be written. Let this user write to it and its folder.",
    false,
  ],
  [/^28/, "PostgreSQL refused the login. Check the user, the password and sslmode.", false],
  [/^NO_PASSWORD/, "PostgreSQL asks for a password. Write it as postgres://USER:PASSWORD@HOST/NAME.", false],
  [/^NO_TLS/, "This PostgreSQL has no TLS. Switch it on there, or take sslmode out of the address.", false],
  [/^3D000/, "PostgreSQL has no such database. Create it with createdb.", false],
  [/^42501/, "This user may not create or change tables in it. Make the user its owner.", false],
  [/^ETIMEDOUT/, "PostgreSQL does not answer. Check its load and the network.", true],
  [/^25006/, "It is read-only. Give the address of the primary.", true],
  [
    /^(ECONN|ENOTFOUND|EAI_|EHOST|EPIPE|57P)/,
    "PostgreSQL cannot be reached. Check that it runs at that address.",
    true,
  ],
];

/** PostgreSQL's driver gives these no code, so they are told by their messages. */
const UNCODED: readonly (readonly [message: RegExp, code: string])[] = [
  [/timeout/, "ETIMEDOUT"],
  [/terminated|not queryable/, "ECONNRESET"],
  [/client password must be/, "NO_PASSWORD"],
  [/does not support SSL/, "NO_TLS"],
];

/** An error that `explainFailure` has advice for. */
export const failure = (code: string): Error => Object.assign(new Error(code), { code });

/** Names the database, the cause and the fix, and no password. */
export function explainFailure(address: string, error: unknown): BurnlineError {
  if (error instanceof BurnlineError) return error;
  const said = secretsIn(address, "url").reduce(
    (text, secret) => text.replaceAll(secret, "[hidden]"),
    error instanceof Error ? error.message : String(error),
  );
  const code = errorCode(error) || (UNCODED.find(([pattern]) => pattern.test(said))?.[1] ?? "");
  const [, advice = `${said.replace(/\.$/, "")}. Check the database setting.`, temporary = true] =
    CAUSES.find(([pattern]) => pattern.test(code)) ?? [];
  const message = `The database ${redact(address, "url")} cannot be used. ${advice}`;
  return new BurnlineError("database_failed", message, { status: 500, temporary });
}
