import { readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";
import { expect, it } from "vitest";

it("only base/clock.ts and the fake GitHub read the system's time", () => {
  const root = join(import.meta.dirname, "../../../server");
  const readers = readdirSync(root, { recursive: true })
    .filter((file) => file.endsWith(".ts") && /Date\.now|new Date\(\)/.test(readFileSync(join(root, file), "utf8")))
    .map((file) => file.replaceAll(sep, "/"));
  expect(readers.filter((file) => !file.startsWith("fake/"))).toEqual(["base/clock.ts"]);
});
