import type { View } from "../../shared/view/view.js";

export interface Flag {
  /** What the help calls its value. A flag without one is a switch. */
  readonly value?: string;
  readonly short?: string;
  readonly about: string;
}

export type Flags = Readonly<Record<string, Flag>>;

export interface Command {
  readonly usage: string;
  readonly about: string;
  readonly flags: Flags;
  /** It takes VIEW_FLAGS too. */
  readonly hasView?: true;
}

export const COMMON_FLAGS: Flags = {
  config: { value: "FILE", short: "c", about: "The config file (default: ./config.json, if there is one)" },
  help: { short: "h", about: "Show help" },
  version: { short: "v", about: "Show the version" },
};

export const VIEW_FLAGS: Readonly<Record<keyof View, Flag>> = {
  asOf: { value: "T", about: "Report as of the end of a date, or an instant" },
  start: { value: "DATE", about: "A what-if start date, as YYYY-MM-DD" },
  due: { value: "DATE", about: "A what-if due date" },
  assignee: { value: "LOGIN", about: "Count only this person's issues; (none) for unassigned ones" },
  label: { value: "NAME", about: "Count only issues with this label" },
  without: { value: "LIST", about: "Leave these issues out as a what-if: 12,15" },
  timeZone: { value: "ZONE", about: "An IANA name (default: UTC)" },
  offDays: { value: "LIST", about: "Days without work, or none (default: sat,sun)" },
  holidays: { value: "LIST", about: "Dates, or ranges as FIRST..LAST" },
  unit: { value: "UNIT", about: "auto, points or issues (default: auto)" },
  sizeLabel: { value: "PATTERN", about: "A pattern whose first group is a label's size" },
  sizes: { value: "LIST", about: "Points for named sizes, such as S:2,M:3" },
  unsized: { value: "N", about: "Points for an issue without a size (default: 0)" },
  pullRequests: { about: "Count pull requests too; --no-pull-requests leaves them out" },
  doneLabels: { value: "LIST", about: "Labels that mean done while an issue is open" },
  dropLabels: { value: "LIST", about: "Labels that mean a closed issue was not done" },
  kind: { value: "KIND", about: "auto, sprint or release (default: auto)" },
  ideal: { value: "FROM", about: "current or planned: the scope that the ideal line starts from" },
};

const FAKE_GITHUB_FLAGS: Flags = {
  demo: { about: "Use made-up data instead of GitHub" },
  replay: { value: "FILE", about: "Use a recording instead of GitHub" },
};

export const IMAGE_FLAGS: Flags = {
  type: { value: "TYPE", about: "For an image: the kind of chart (default: burndown)" },
  width: { value: "PX", about: "For an image: its width" },
  height: { value: "PX", about: "For an image: its height" },
  theme: { value: "THEME", about: "For an image: light or dark (default: light)" },
};

export type CommandName = "serve" | "report" | "digest" | "backtest" | "check" | "build" | "forget";

export const COMMANDS: Readonly<Record<CommandName, Command>> = {
  serve: {
    usage: "burnline [serve] [owner/repo…]",
    about: "Serve the dashboard, or the demo if nothing is configured",
    flags: {
      port: { value: "N", short: "p", about: "The port; 0 takes a free one (default: 8080)" },
      host: { value: "ADDRESS", about: "The address to listen on (default: 127.0.0.1)" },
      ...FAKE_GITHUB_FLAGS,
    },
  },
  report: {
    usage: "burnline report owner/repo",
    about: "Print the report of a milestone or an iteration",
    hasView: true,
    flags: {
      milestone: { value: "N", short: "m", about: "A milestone's number, or current (default)" },
      iteration: { value: "ID", about: "For a project: its title or id, all, or current (default)" },
      format: { value: "FORMAT", short: "f", about: "text, markdown, json, csv, svg or png (default: text)" },
      requireHistory: { about: "Fail, and print no report, if any history could not be read" },
      maxCalls: { value: "N", about: "Make at most this many calls (default: half the hourly quota)" },
      ...IMAGE_FLAGS,
      ...FAKE_GITHUB_FLAGS,
    },
  },
  digest: {
    usage: "burnline digest",
    about: "Post each configured digest to its chat now",
    flags: { dryRun: { about: "Print each request's body, and send nothing" }, ...FAKE_GITHUB_FLAGS },
  },
  backtest: {
    usage: "burnline backtest owner/repo",
    about: "Show how often the forecast would have held on finished milestones",
    hasView: true,
    flags: { format: { value: "FORMAT", short: "f", about: "text or json (default: text)" }, ...FAKE_GITHUB_FLAGS },
  },
  check: {
    usage: "burnline check [owner/repo…]",
    about: "Print the config with its secrets hidden, then try each repo and project",
    flags: { offline: { about: "Check the config only, without calling GitHub" }, ...FAKE_GITHUB_FLAGS },
  },
  build: {
    usage: "burnline build DIR [owner/repo…]",
    about: "Write the static site, which holds no secret",
    flags: {},
  },
  forget: {
    usage: "burnline forget owner/repo",
    about: "Erase all that is stored of a repository or project",
    flags: {},
  },
};

/** `asOf` is typed as `--as-of`. */
export function spellFlag(name: string): string {
  return `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}
