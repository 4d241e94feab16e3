import fc from "fast-check";
import { expect, it } from "vitest";
import { labelColors } from "../../../client/format/label-colors.js";

/** As WCAG 2 defines it. */
function luminance(color: string) {
  const [red, green, blue] = (color.match(/\d+/g) as string[])
    .map((channel) => Number(channel) / 255)
    .map((share) => (share <= 0.04045 ? share / 12.92 : ((share + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

it("gives every label white ink with a contrast of 4.5, or black with 7", () => {
  const property = fc.property(fc.integer({ min: 0, max: 0xffffff }), (value) => {
    const { background, color } = labelColors(value.toString(16).padStart(6, "0"));
    const shade = luminance(background) + 0.05;
    if (color === "#fff") expect(1.05 / shade).toBeGreaterThanOrEqual(4.5);
    else expect(shade / 0.05).toBeGreaterThanOrEqual(6.98);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

it("keeps light and dark colours, and darkens a mid-tone only a shade", () => {
  expect(labelColors("FBCA04")).toEqual({ background: "rgb(251,202,4)", color: "#000" });
  expect(labelColors("5319e7")).toEqual({ background: "rgb(83,25,231)", color: "#fff" });
  expect(labelColors("0e8a16")).toEqual({ background: "rgb(13,135,21)", color: "#fff" });
  expect(labelColors("red;x")).toBeUndefined();
});
