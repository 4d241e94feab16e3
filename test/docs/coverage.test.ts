import { expect, it } from "vitest";
import { COMMANDS, COMMON_FLAGS, VIEW_FLAGS } from "../../server/cli/commands.js";
import { serveCompany } from "../server/signin/support.js";
import { MANUAL, PAGES, SOURCES } from "./manual.js";

const missingFrom = (text: string, names: string[]) => names.filter((name) => !text.includes(`\`${name}\``));

/** The ways in which the source gives a code to an error, a warning or a line of the log. */
const CODE = [
  /(?:new BurnlineError|refusal|refuse|gone|\bwarn|errorLog\.caller|super)\(\s*"([a-z_]+)",/g,
  /\bcode(?::| =) "([a-z_]+)"/g,
  /warnIf\((?:[^"]|"points")*?,\s*"([a-z_]+)",/g,
];
/** These are zod's, and no user sees them. */
const INTERNAL = ["custom", "unrecognized_keys"];

const codes = [...SOURCES.values()].flatMap((text) =>
  CODE.flatMap((pattern) => [...text.matchAll(pattern)].map(([, code]) => code)),
);

it("explains every error and warning code", () => {
  const shown = [...new Set(codes)].filter((code) => !INTERNAL.includes(code));
  expect(shown.length).toBeGreaterThan(120);
  expect(missingFrom(MANUAL, shown)).toEqual([]);
});

it("explains no code that the source lacks", () => {
  const explained = PAGES.get("docs/troubleshooting.md").match(/(?<=`)[a-z]+(?:_[a-z]+)+(?=`)/g);
  const source = [...SOURCES.values()].join();
  expect(explained.filter((code) => !source.includes(`"${code}"`))).toEqual([]);
});

it("quotes messages in troubleshooting as users see them", () => {
  const prose = PAGES.get("docs/troubleshooting.md").replace(/`[^`]*`/g, "");
  const phrases = [...prose.matchAll(/"([^"]+)"/g)].flatMap(([, quoted]) => quoted.split("…"));
  const source = [...SOURCES.values()].join();
  expect(phrases.map((phrase) => phrase.trim()).filter((phrase) => !source.includes(phrase))).toEqual([]);
});

it("names every command and flag", () => {
  const page = PAGES.get("docs/configuration.md");
  const flags = [COMMON_FLAGS, ...Object.values(COMMANDS).map((command) => command.flags)].flatMap(Object.keys);
  const spelled = flags.map((name) => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`);
  const commands = Object.keys(COMMANDS).flatMap((name) => (name === "serve" ? [] : `burnline ${name}`));
  expect([...spelled, ...commands].filter((name) => !page.includes(name))).toEqual([]);
  // The page says that each view key is also a flag.
  expect(missingFrom(page, Object.keys(VIEW_FLAGS))).toEqual([]);
});

it("lists every route", async () => {
  const page = PAGES.get("docs/http-api.md");
  const { handler } = await serveCompany({ commits: true });
  const spell = (path: string) =>
    path
      .replace(/^\/github\/(repos\/:owner\/:name\/|(?=.))/, "")
      .replace(/^\/api\/(:owner\/:name|projects\/:owner\/:project)/, "/api/REPO")
      .replace(/:(\w+)/g, (_, name) => ({ owner: "O", login: "O", name: "R", number: "N" })[name] ?? name.toUpperCase())
      .replace(/^\*$/, "/github/…")
      .replace("/shared/*", "/shared/TOKEN/chart.svg");
  // A row gives the files of one folder by name, after the first's whole path.
  const isListed = (path: string) =>
    page.includes(`${path}\``) ||
    page.includes(`${path}?`) ||
    page
      .split("\n")
      .some((row) => row.includes(path.replace(/[^/]+$/, "")) && row.includes(`\`${path.split("/").at(-1)}\``));
  expect(handler.routes.length).toBeGreaterThan(40);
  expect(handler.routes.map(({ path }) => spell(path)).filter((path) => !isListed(path))).toEqual([]);
});

it("lists every metric", () => {
  const pattern = /(?:[cC]ounter|gauge|histogram|forEach)\(\s*"([a-z_]+)"/g;
  const names = [...[...SOURCES.values()].join().matchAll(pattern)].map(([, name]) => name);
  expect(names.length).toBeGreaterThan(12);
  expect(missingFrom(PAGES.get("docs/operations.md"), names)).toEqual([]);
});
