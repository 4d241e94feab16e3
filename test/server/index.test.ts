import { expect, it } from "vitest";
import { burnline } from "../../server/index.js";
import { TOKEN } from "../support/server.js";

it("burnline() refuses credentials with nothing to guard them", async () => {
  expect(() => burnline({ repos: "acme/app", token: TOKEN })).toThrow(/password.*authorize.*"open"/);
  expect(() => burnline({ repos: "acme/app", authorize: true })).toThrow(/authorize must be a function/);
  expect(() => burnline({ repos: "acme/app", logger: {} })).toThrow(/logger must have/);
  for (const guard of [{ access: "open" }, { authorize: () => true }]) {
    await burnline({ repos: "acme/app", token: TOKEN, ...guard }).close();
  }
});
