import { parseArgs } from "node:util";
import { hideSecrets, listed, nearest, quote } from "../config/faults.js";
import { COMMANDS, COMMON_FLAGS, type CommandName, type Flags, spellFlag, VIEW_FLAGS } from "./commands.js";
import { UsageError } from "./errors.js";
import { checkRepoOperands } from "./operands.js";

export interface Invocation {
  /** Undefined when none was typed, which means `serve`. */
  readonly command: CommandName | undefined;
  readonly operands: readonly string[];
  /** By camel-case name. A switch is `"true"` or `"false"`. */
  readonly flags: Readonly<Record<string, string | undefined>>;
}

const NAMES = Object.keys(COMMANDS) as CommandName[];
const LISTS = ["offDays", "holidays", "doneLabels", "dropLabels", "sizes", "without"];

function flagsOf(name: CommandName): Flags {
  return { ...COMMON_FLAGS, ...COMMANDS[name].flags, ...(COMMANDS[name].hasView && VIEW_FLAGS) };
}

const ALL_FLAGS: Flags = Object.assign({}, ...NAMES.map(flagsOf));

/** Node's parser splits the words; it is not strict here, as its own messages offer no fix. */
function tokenize(args: string[]) {
  const options = Object.entries(ALL_FLAGS).flatMap(([name, { value, short }]) => {
    const type = value ? ("string" as const) : ("boolean" as const);
    return [
      [name, { type, ...(short && { short }) }] as const,
      [spellFlag(name).slice(2), { type }] as const,
    ].reverse();
  });
  return parseArgs({ args, options: Object.fromEntries(options), strict: false, tokens: true }).tokens;
}

export function readArguments(args: string[], { isNpmStart = false } = {}): Invocation {
  const tokens = tokenize(args);
  const words = tokens.flatMap((token) => (token.kind === "positional" ? token.value : []));
  const flags: Record<string, string> = words[0] === "help" ? { help: "true" } : {};
  if (flags.help) words.shift();

  const command = NAMES.find((name) => name === words[0]);
  const meant = command || /[/,]/.test(words[0] ?? "/") ? undefined : nearest(words[0] ?? "", NAMES);
  if (meant) throw new UsageError(`There is no command ${quote(words[0])}. Did you mean ${meant}?`);
  if (!command && words[0] === "demo") throw new UsageError('There is no command "demo". Did you mean --demo?');

  const known = flagsOf(command ?? "serve");
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const typed = token.name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
    const [name, given] = typed === "noPullRequests" ? ["pullRequests", "false"] : [typed, token.value];
    const flag = Object.hasOwn(known, name) ? known[name] : undefined;
    if (!flag) throw unknownFlag(token.rawName, name, known);
    if (flag.value && (given === undefined || (!token.inlineValue && /^--?[a-z]/i.test(given)))) {
      throw new UsageError(`${token.rawName} needs a value: ${spellFlag(name)} ${flag.value}.`);
    }
    const isFollowedByValue = /^(true|false)$/.test(args[token.index + 1] ?? "");
    if (!flag.value && (isFollowedByValue || !/^(true|false)$/.test(given ?? "true"))) {
      throw new UsageError(`${token.rawName} is a switch. Give it alone, or with =true or =false.`);
    }
    flags[name] = LISTS.includes(name) && flags[name] ? `${flags[name]},${given}` : (given ?? "true");
  }
  const operands = command ? words.slice(1) : words;
  if (!flags.help && !flags.version) {
    checkRepoOperands(command ?? "serve", operands.slice(command === "build" ? 1 : 0), isNpmStart);
  }
  return { command, operands, flags };
}

function unknownFlag(typed: string, name: string, known: Flags): UsageError {
  const takers = NAMES.filter((command) => Object.hasOwn(flagsOf(command), name));
  if (takers.length > 0) return new UsageError(`${typed} belongs to burnline ${listed(takers)}, not to this command.`);
  const near = nearest(name, Object.keys(known));
  const fix = /token|password|secret/i.test(name)
    ? "Other users could read a secret on a command line, so set GITHUB_TOKEN or BURNLINE_PASSWORD instead."
    : near
      ? `Did you mean ${spellFlag(near)}?`
      : "See burnline --help.";
  return new UsageError(`There is no option ${hideSecrets(typed)}. ${fix}`);
}

/** The format that `--format` names; without it, the first. */
export function chooseFormat<Format extends string>(
  typed: string | undefined,
  formats: readonly [Format, ...Format[]],
): Format {
  const format = typed === undefined ? formats[0] : formats.find((name) => name === typed.trim().toLowerCase());
  if (!format) throw new UsageError(`--format cannot be ${quote(typed)}. Use one of ${formats.join(", ")}.`);
  return format;
}
