import { expect, it } from "vitest";
import { isLoopback } from "../../../server/base/listen-address.js";

it("counts all of 127.0.0.0/8 and ::1 as loopback, in any spelling, and nothing else", () => {
  expect(["127.0.0.1", "127.9.8.7", "::1", "0:0:0:0:0:0:0:1", "::ffff:127.0.0.1"].map(isLoopback)).not.toContain(false);
  expect(["0.0.0.0", "::", "192.0.2.127", "::ffff:192.0.2.1", "::11"].map(isLoopback)).not.toContain(true);
});
