import * as z from "zod";
import type { Theme } from "../../shared/view/public-config.js";
import { mapOf, objectOf } from "./field.js";
import { color, imageAddress, text } from "./values.js";

const colorName = z
  .string()
  .refine(
    (name) => /^[a-z][a-z\d-]*$/i.test(name.trim()),
    "A colour's name has only letters, digits and dashes, such as accent or off-day.",
  );

export const theme = objectOf({
  title: text.describe("Shown in the header and the tab."),
  logo: imageAddress.describe("The address of an image for the header."),
  colors: mapOf(colorName, color, {
    fix: 'Write colours by name, such as { "accent": "#0969da" }.',
    normalize: (name) => name.replace(/(?<=[a-z])(?=[A-Z])/g, "-").toLowerCase(),
  }).describe("CSS colours by name, such as `accent`. Each sets the variable `--burnline-<name>`."),
}).transform(({ colors = {}, ...rest }): Theme => (Object.keys(colors).length > 0 ? { ...rest, colors } : rest));
