import { expect, it } from "vitest";
import { callerOf } from "../../../server/http/address.js";

const caller = (address) => callerOf({ headers: { "x-forwarded-for": address }, socket: {} }, { trustProxy: true });

it.each([
  ["192.0.2.1", "192.0.2.1:4711"],
  ["192.0.2.1", "::ffff:192.0.2.1"],
  ["192.0.2.1", "[::ffff:192.0.2.1]:80"],
  ["2001:db8::1", "[2001:DB8:0:0:ffff::2]:443"],
  ["fe80::1", "fe80::2%eth0"],
])("%s and %s are one caller", (a, b) => expect(caller(a)).toBe(caller(b)));

it.each([
  ["192.0.2.1", "192.0.2.2"],
  ["::ffff:192.0.2.1", "::ffff:192.0.2.2"],
  ["2001:db8::1", "2001:db8:0:1::1"],
])("%s and %s are two callers", (a, b) => expect(caller(a)).not.toBe(caller(b)));
