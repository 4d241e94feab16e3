import { expect, it } from "vitest";
import { readNext, webUrlOf } from "../../../server/signin/addresses.js";

it.each([
  ["https://api.github.com", "https://github.com"],
  ["https://api.tenant.ghe.com", "https://tenant.ghe.com"],
  ["https://git.example.com:8443/api/v3", "https://git.example.com:8443"],
  ["https://api.example.com/api/v3", "https://api.example.com"],
  ["http://127.0.0.1:4000", "http://127.0.0.1:4000"],
])("finds the web site of %s", (apiUrl, webUrl) => expect(webUrlOf(apiUrl)).toBe(webUrl));

const MOUNTED = "https://tools.test/charts";

it.each([
  ["/#/acme/app/3?unit=points", "#/acme/app/3?unit=points"],
  ["#/acme/app/3", "#/acme/app/3"],
  ["/charts/#/acme/app/3", "#/acme/app/3"],
  [`${MOUNTED}/api/acme/app/1/chart.svg?width=600`, "api/acme/app/1/chart.svg?width=600"],
  ["/#/acme/app/3?label=é\r\nSet-Cookie: a", "#/acme/app/3?label=%C3%A9Set-Cookie:%20a"],
  [`/#/acme/app/3?without=${"1,".repeat(1000)}`, "#/acme/app/3"],
])("keeps a next that is ours: %#", (next, rest) => expect(readNext(next, MOUNTED)).toBe(rest));

it.each([
  "https://other.test/",
  "//other.test",
  "/\\other.test",
  "/\t/other.test/../..",
  "/.//other.test",
  "https://tools.test.other.test/charts/",
  "https://tools.test@other.test/charts/",
  "javascript:alert(1)",
  "/auth/login",
  "/..%2Fadmin",
  "http://[",
])("gives the front page for the next %j", (next) => {
  expect([readNext(next, MOUNTED), readNext(next, "https://tools.test")]).toEqual(["", ""]);
});

it.each(["/../admin", "/%2e%2e/admin", "https://tools.test/charts-admin/"])(
  "stays under the mount path for %s",
  (next) => {
    expect(readNext(next, MOUNTED)).toBe("");
  },
);
