import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { MANUAL, PAGES, SOURCES } from "./manual.js";

const prose = (text: string) => text.replace(/```.*?```/gs, "");

/** As GitHub makes them from headings. */
const anchorsOf = (text: string) =>
  [...prose(text).matchAll(/^#+ (.+)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

const links = [...PAGES].flatMap(([page, text]) =>
  [...prose(text).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].map(([, path, anchor]) => ({
    page,
    target: path ? join(dirname(page), path) : page,
    anchor,
  })),
);

it("has links and anchors that resolve", () => {
  const isBroken = ({ target, anchor }) =>
    !existsSync(target) || (anchor && !anchorsOf(PAGES.get(target) ?? "").includes(anchor));
  expect(links.length).toBeGreaterThan(50);
  expect(links.filter(isBroken)).toEqual([]);
});

it("lists every page in the README", () => {
  const listed = links.filter(({ page }) => page === "README.md").map(({ target }) => target);
  expect([...PAGES.keys()].filter((page) => !listed.includes(page))).toEqual(["README.md"]);
});

it("names only files that exist, as does the source of the manual's pages", () => {
  const inManual = MANUAL.match(/(?<=`)(?:client|server|shared|test|scripts|examples|\.ci)\/[\w./-]*(?=`)/g);
  const inSource = [...SOURCES.values()].join().match(/\bdocs\/[\w-]+\.md/g);
  expect([...inManual, ...inSource].filter((path) => !existsSync(path))).toEqual([]);
});

it("stays short enough to read", () => {
  expect(MANUAL.split(/\s+/).length).toBeLessThan(18_000);
});
