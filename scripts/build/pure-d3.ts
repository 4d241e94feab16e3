import { readFile } from "node:fs/promises";
import type { Plugin } from "esbuild";

/**
 * Each D3 package is one file, whose top-level calls keep unused code in a bundle. The packages declare that they have
 * no side effects, so those calls can be marked as pure.
 */
export const pureD3: Plugin = {
  name: "pure-d3",
  setup(bundler) {
    bundler.onLoad({ filter: /d3-(array|shape)\.mjs$/ }, async ({ path }) => {
      const source = await readFile(path, "utf8");
      return { contents: source.replace(/^(?:const|var) \w+ = (?=\(function |\w+\()/gm, "$&/* @__PURE__ */ ") };
    });
  },
};
