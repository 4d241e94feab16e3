import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { posix } from "node:path";

const ENTRIES = ["server/index", "shared/index", "client/element"];
const RELATIVE_IMPORT = /(?:from |import\(|import )["'](\.\.?\/[^"']+)\.js["']/g;

/**
 * Lets `require` reach each entry. Node can require an ES module, so the code is not doubled; but TypeScript wants
 * declarations that are marked as CommonJS, so those that the entries reach are copied under `cjs/`.
 */
export function buildCommonJs(outDir: string): void {
  const write = (path: string, text: string): void => {
    mkdirSync(posix.dirname(`${outDir}/cjs/${path}`), { recursive: true });
    writeFileSync(`${outDir}/cjs/${path}`, text);
  };
  write("package.json", '{ "type": "commonjs" }\n');
  for (const entry of ENTRIES) write(`${entry}.js`, `module.exports = require("../../${entry}.js");\n`);

  const reached = new Set(ENTRIES);
  for (const module of reached) {
    const declarations = readFileSync(`${outDir}/${module}.d.ts`, "utf8");
    write(`${module}.d.ts`, declarations);
    for (const [, path = ""] of declarations.matchAll(RELATIVE_IMPORT)) reached.add(posix.join(module, "..", path));
  }
}
