import { expect, it } from "vitest";
import { checkSameOrigin } from "../../../server/http/same-origin.js";

const check =
  (headers, config = {}) =>
  () =>
    checkSameOrigin({ url: "/", socket: {}, headers: { host: "charts.test:8080", ...headers } }, config);

it.each([
  [{}],
  [{ origin: "http://charts.test:8080" }],
  [{ origin: "https://front.test", "sec-fetch-site": "same-origin" }],
  [{ origin: "https://front.test" }, { publicUrl: "https://front.test/charts" }],
])("takes a write from our own page or a script: %j", (headers, config = {}) => {
  expect(check(headers, config)).not.toThrow();
});

it.each([
  [{ origin: "null" }],
  [{ origin: "http://charts.test" }],
  [{ origin: "https://charts.test:8080" }],
  [{ "sec-fetch-site": "same-site" }],
  [{ origin: "http://charts.test:8080", "sec-fetch-site": "cross-site" }],
  [{ origin: "http://charts.test:8080" }, { publicUrl: "https://front.test" }],
])("refuses a write from another origin: %j", (headers, config = {}) => {
  expect(check(headers, config)).toThrow(/own page/);
});
