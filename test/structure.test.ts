import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { expect, test } from "vitest";

const ROOT = join(import.meta.dirname, "..");
const TOPS = ["shared", "server", "client"];

/** Each source file with the project's files that it imports, types included. */
const imports = new Map(
  TOPS.flatMap((top) => readdirSync(join(ROOT, top), { recursive: true }).map((file) => `${top}/${file}`))
    .map((file) => file.replaceAll("\\", "/"))
    .filter((file) => /\.tsx?$/.test(file))
    .map((file) => {
      const paths = [...readFileSync(join(ROOT, file), "utf8").matchAll(/(?:from|import)\s*\(?\s*"(\.[^"]+)"/g)];
      return [file, paths.map(([, path]) => posix.join(dirname(file), path))];
    }),
);

/** `server/http` for all that is under it. A file directly under `server/` stands alone. */
const folderOf = (file) =>
  file
    .split("/")
    .slice(0, 2)
    .join("/")
    .replace(/\.\w+$/, "");

function mutualImports(graph) {
  const edges = new Set(
    [...graph].flatMap(([file, used]) => used.map((other) => `${folderOf(file)} ${folderOf(other)}`)),
  );
  return [...edges].filter((edge) => {
    const [from, to] = edge.split(" ");
    return from < to && edges.has(`${to} ${from}`);
  });
}

test("no two folders import each other", () => {
  expect(mutualImports(imports)).toEqual([]);
  const planted = new Map([...imports, ["shared/calendar/planted.ts", ["shared/count/count.js"]]]);
  expect(mutualImports(planted)).toEqual(["shared/calendar shared/count"]);
});

test("shared/ uses no Node, DOM or clock", () => {
  const isImpure = (code) => /"node:|\b(?:document|window|process)\.\w|Date\.now\(|new Date\(\)|setTimeout/.test(code);
  const files = [...imports.keys()].filter((file) => isImpure(readFileSync(join(ROOT, file), "utf8")));
  expect(files.filter((file) => file.startsWith("shared/"))).toEqual([]);
  expect(files).toContain("server/base/clock.ts");
});

test("the architecture page names every folder of shared/ and server/, and only files that exist", () => {
  const page = readFileSync(join(ROOT, "docs/architecture.md"), "utf8");
  const folders = [...imports.keys()].flatMap((file) => /^(?:shared|server)\/([^/]+\/)/.exec(file)?.[1] ?? []);
  expect([...new Set(folders)].filter((folder) => !page.includes(`${folder}\``))).toEqual([]);
  const paths = [...page.matchAll(/`((?:shared|server|client|test|scripts)\/[\w./-]*)`/g)].map(([, path]) => path);
  expect(paths.filter((path) => !existsSync(join(ROOT, path)))).toEqual([]);
});

test("shared/ imports neither side, and the two sides do not import each other", () => {
  const crossings = [...imports].flatMap(([file, used]) =>
    used.filter((other) => !["shared", file.split("/")[0]].includes(other.split("/")[0])).map((other) => [file, other]),
  );
  expect(crossings).toEqual([]);
});

test("the fake GitHub and its GraphQL parser load only when the command asks for a demo or a replay", () => {
  const loadsAtOnce = /^(?:import|export) (?!type )[^;]*? from "(?:graphql|[^"]*\/fake\/[^"]*)"/m;
  const eager = [...imports.keys()].filter((file) => loadsAtOnce.test(readFileSync(join(ROOT, file), "utf8")));
  expect(eager).toContain("server/fake/graphql-cost.ts");
  expect(eager.filter((file) => !file.startsWith("server/fake/"))).toEqual([]);
  const users = [...imports].filter(([, used]) => used.some((other) => other.startsWith("server/fake/")));
  expect(users.map(([file]) => file).filter((file) => !/^server\/(fake|cli)\//.test(file))).toEqual([]);
});
