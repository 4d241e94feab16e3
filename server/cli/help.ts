import { VARIABLES } from "../config/environment.js";
import { COMMANDS, COMMON_FLAGS, type CommandName, type Flags, spellFlag, VIEW_FLAGS } from "./commands.js";

const NAME_WIDTH = 33;
const PROJECTS = "In place of owner/repo, a project is projects/owner/5 or its URL. It needs a token.";

function section(heading: string, rows: (readonly [string, string])[]): string {
  return [heading, ...rows.map(([name, about]) => `  ${name.padEnd(NAME_WIDTH)} ${about}`)].join("\n");
}

function flagSection(heading: string, flags: Flags): string[] {
  const rows = Object.entries(flags).map(
    ([name, { value, short, about }]) =>
      [`${short ? `-${short}, ` : ""}${spellFlag(name)}${value ? ` ${value}` : ""}`, about] as const,
  );
  return rows.length > 0 ? [section(heading, rows)] : [];
}

/** The help for one command, or for all of them. */
export function helpText(only?: CommandName): string {
  const commands = Object.entries(COMMANDS).filter(([name]) => only === undefined || name === only);
  const viewers = commands.filter(([, { hasView }]) => hasView).map(([name]) => name);
  const variables = Object.entries(VARIABLES).map(
    ([name, { secret, about }]) => [secret ? `${name}[_FILE]` : name, about] as const,
  );
  const sections = [
    "Burnline charts GitHub milestones and project iterations, and forecasts what will be done by when.",
    section(
      "Usage:",
      commands.map(([, { usage, about }]) => [usage, about]),
    ),
    ...(only === "backtest" || only === "digest" ? [] : [PROJECTS]),
    ...commands.flatMap(([name, { flags }]) => flagSection(`Options for ${name}:`, flags)),
    ...(viewers.length > 0 ? flagSection(`View options, for ${viewers.join(" and ")}:`, VIEW_FLAGS) : []),
    ...flagSection("Options for every command:", COMMON_FLAGS),
    section("Environment (NAME_FILE names a file that holds the value):", variables),
    "Flags beat the environment, which beats the config file. docs/configuration.md lists the config keys.\n" +
      "Exit status: 0 on success, 1 on failure, 2 for a bad command line.",
  ];
  return `${sections.join("\n\n")}\n`;
}
