import { destination, pino } from "pino";

/** The part of a pino logger that Burnline uses. `console` fits too. */
export interface Logger {
  info(details: object, message: string): void;
  warn(details: object, message: string): void;
  error(details: object, message: string): void;
}

/** Installation tokens and JWTs are made at run time, so they are known only by their shape. */
const TOKEN_SHAPE = /\b(?:gh[pousr]_|github_pat_|eyJ)[\w.-]{8,}/g;

/** Logs JSON lines to stderr. */
export function createLogger(secrets: readonly string[]): Logger {
  return withoutSecrets(pino({ name: "burnline" }, destination({ fd: 2, sync: true })), secrets);
}

/** Redacts secrets. Our own messages hold none, but an error from a library or a host app might. */
export function withoutSecrets(logger: Logger, secrets: readonly string[]): Logger {
  const spellings = secrets.flatMap((secret) => [secret, JSON.stringify(secret).slice(1, -1)]);
  const longestFirst = spellings.sort((a, b) => b.length - a.length);
  const hide = (text: string): string =>
    longestFirst.reduce((rest, secret) => rest.replaceAll(secret, "[hidden]"), text).replace(TOKEN_SHAPE, "[hidden]");
  const clean = (value: unknown): unknown => {
    if (typeof value !== "object" || value === null) return typeof value === "string" ? hide(value) : value;
    return hide(value instanceof Error ? (value.stack ?? value.message) : JSON.stringify(value));
  };
  const write =
    (level: keyof Logger) =>
    (details: object, message: string): void => {
      const entries = Object.entries(details).map(([key, value]) => [key, clean(value)]);
      logger[level](Object.fromEntries(entries), hide(message));
    };
  return { info: write("info"), warn: write("warn"), error: write("error") };
}
