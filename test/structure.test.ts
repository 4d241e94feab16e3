import { readdirSync, readFileSync } from "node:fs";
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

test("shared/ imports neither side, and the two sides do not import each other", () => {
  const crossings = [...imports].flatMap(([file, used]) =>
    used.filter((other) => !["shared", file.split("/")[0]].includes(other.split("/")[0])).map((other) => [file, other]),
  );
  expect(crossings).toEqual([]);
});
