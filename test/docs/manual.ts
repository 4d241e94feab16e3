import { readdirSync, readFileSync } from "node:fs";

const paths = ["README.md", ...readdirSync("docs").flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : []))];

export const PAGES = new Map(paths.map((path) => [path, readFileSync(path, "utf8")]));
export const MANUAL = [...PAGES.values()].join("\n");

/** The fenced blocks of one language, without the indent that they have in a list. */
export const blocksOf = (language: string) =>
  [...PAGES].flatMap(([page, text]) =>
    [...text.matchAll(new RegExp(`^( *)\`\`\`${language}\\n(.*?)^\\1\`\`\``, "gms"))].map(([, indent, code]) => ({
      page,
      code: code.replace(new RegExp(`^${indent}`, "gm"), ""),
    })),
  );

/** The text of each source file, by path. The fake GitHub is no part of what users are told. */
export const SOURCES = new Map(
  ["client", "server", "shared"]
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((path) => `${folder}/${path}`))
    .filter((path) => /\.tsx?$/.test(path) && !path.startsWith("server/fake/"))
    .map((path) => [path, readFileSync(path, "utf8")]),
);
