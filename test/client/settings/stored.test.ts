import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { readSettings } from "../../../client/settings/stored.js";

// Visitors have this in their browsers: it must always open, so never edit the fixture.
const VERSION_1 = readFileSync(new URL("fixtures/settings-v1.json", import.meta.url), "utf8");

describe("stored settings", () => {
  it("opens format 1", () => {
    const { version, ...settings } = JSON.parse(VERSION_1);
    expect(readSettings({ version, ...settings })).toEqual(settings);
  });

  it("keeps the good values among bad ones", () => {
    const view = { timeZone: "Mars", offDays: [7], holidays: {} };
    const stored = { version: 1, repos: 3, view, pollSeconds: -1, theme: "pink", token: { value: "x" } };
    expect(readSettings(stored)).toEqual({ view: { offDays: [7] }, theme: "auto", remember: false });
  });
});
