import { describe, expect, it } from "vitest";
import { changeAddress, readRoute } from "../../../client/routing/route.js";

const SITE = "https://example.test/charts/";

describe("readRoute", () => {
  it.each([
    ["", null],
    ["#/", []],
    ["#/acme", ["acme"]],
    ["#/acme/app/3?unit=points", ["acme", "app", "3"]],
    ["#!/acme/app", ["acme", "app"]],
    ["#!/acme/app/3/", ["acme", "app", "3"]],
  ])("reads %j as %j", (hash, parts) => {
    expect(readRoute(SITE + hash).parts).toEqual(parts);
  });

  it("takes keys from before and after the hash, and those after it win", () => {
    const { query } = readRoute(`${SITE}?unit=points&ideal=planned#/acme/app/3?unit=issues`);
    expect([...query]).toEqual([
      ["ideal", "planned"],
      ["unit", "issues"],
    ]);
  });
});

describe("changeAddress", () => {
  it("clears a key on both sides of the hash, and leaves other parameters", () => {
    expect(changeAddress(`${SITE}?x=1&due=2026-03-04#/a/b/3?due=2026-03-05`, { due: null })).toBe(`${SITE}?x=1#/a/b/3`);
  });

  it.each(["a&b=c", "50% #1?", "área/ui, x+y", "%2C"])("keeps the label %j as it is", (label) => {
    expect(readRoute(changeAddress(`${SITE}#/a/b/3`, { label })).query.get("label")).toBe(label);
  });
});
