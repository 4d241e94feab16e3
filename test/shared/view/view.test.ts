import { describe, expect, it } from "vitest";
import { parseRepoAddress } from "../../../shared/github/repo-address.js";
import { resolveView, viewFromQuery, viewToQuery } from "../../../shared/view/resolve.js";

const query = (text: string) => viewFromQuery(new URLSearchParams(text));

describe("view keys in a query", () => {
  it("are read as people write them", () => {
    expect(query("offDays=Sunday, FRI,6&pullRequests=1&unit=Points&timeZone=europe/berlin&x=1")).toEqual({
      offDays: [5, 6, 7],
      pullRequests: true,
      unit: "points",
      timeZone: "Europe/Berlin",
    });
    expect(query("offDays=&asOf=2026-03-04T10:00:00+02:00")).toEqual({ offDays: [], asOf: "2026-03-04T08:00:00.000Z" });
  });

  it("never include the size pattern", () => {
    expect(query("sizeLabel=(a%2B)%2B")).toEqual({});
  });

  it.each([
    ["timeZone=Mars/Base", /timeZone cannot be "Mars\/Base".*IANA/],
    ["timeZone=BST", /ambiguous/],
    ["offDays=s", /offDays cannot be "s".*mon, tue/],
    ["due=03/04/2026", /due cannot be "03\/04\/2026".*YYYY-MM-DD/],
    ["start=2026-02-30", /real date/],
    ["asOf=2026-03-04T10:00", /with its zone/],
    ["holidays=2026-03-04..2026-03-01", /earlier date first/],
    ["unsized=-1", /number from 0/],
    ["unsized=0x10", /number from 0/],
    ["unit=hours", /auto, points, issues/],
    ["pullRequests=maybe", /true or false/],
    ["sizes=big", /S:2/],
  ])("%s is refused with cause and fix", (text, message) => expect(() => query(text)).toThrow(message));

  it("have one spelling, which reads back the same", () => {
    const view = resolveView(
      query("unit=POINTS&offDays=sun,fri&sizes=B:2,a:1&holidays=2026-03-04&label=a%26b&ideal=current"),
    );
    const written = String(viewToQuery(view));
    expect(decodeURIComponent(written)).toBe("offDays=5,7&holidays=2026-03-04&unit=points&sizes=a:1,b:2&label=a&b");
    expect(resolveView(query(written))).toEqual(view);
  });
});

describe("repo addresses", () => {
  it.each([
    [" acme/app ", "acme", "app", null],
    ["https://github.com/acme/app.js/issues?q=x", "acme", "app.js", null],
    ["github.com/acme/app/milestone/7", "acme", "app", 7],
    ["git@github.com:acme/app.git", "acme", "app", null],
    ["https://github.com/orgs/acme/repositories", "acme", null, null],
    ["acme/*", "acme", null, null],
    ["acme", "acme", null, null],
  ])("%s is read", (text, owner, name, milestone) =>
    expect(parseRepoAddress(text)).toEqual({ owner, name, milestone }),
  );

  it.each(["", "acme/..", "acme/a b", "acme/app/extra", "acme/a%2Fb"])("%j is refused", (text) =>
    expect(parseRepoAddress(text)).toBeNull(),
  );
});
