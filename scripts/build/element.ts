import { mkdir, readFile, writeFile } from "node:fs/promises";
import { basename, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { type BuildOptions, build, type Plugin } from "esbuild";
import { minify } from "terser";
import { pureD3 } from "./pure-d3.js";

/** For all that a browser fetches to draw a burndown, bar its data. */
const LIMIT_BYTES = 42_000;

const COMMON = {
  plugins: [pureD3],
  bundle: true,
  minify: true,
  write: false,
  target: ["chrome123", "firefox124", "safari17.5"],
} satisfies BuildOptions;

/** Terser drops the unused parts of D3 that esbuild must keep, because they assign to a prototype. */
async function compress(code: string, module: boolean): Promise<string> {
  return (await minify(code, { module, ecma: 2020, compress: { passes: 2 } })).code as string;
}

/**
 * A classic script from another origin has no base for a relative `import()`, so it resolves against its own URL.
 * Modules and bundlers take the plain form. A bundle that includes this file has another name, and takes it too.
 */
const CLASSIC_BASE = "const $base=/^.*\\/element\\.js\\b/.exec(globalThis.document?.currentScript?.src)?.[0];";
const importFromEither = (path: string): string =>
  `($base?import(/* @vite-ignore */ /* webpackIgnore: true */ new URL(${path},$base).href):import(${path}))`;

/** Builds what loads on demand as files that stand alone, so that `element.js` needs no `import` or `export` statement. */
function standaloneChunks(files: Map<string, string>): Plugin {
  return {
    name: "standalone-chunks",
    setup(bundler) {
      bundler.onResolve({ filter: /^\./ }, async ({ kind, path, resolveDir }) => {
        if (kind !== "dynamic-import") return undefined;
        const entryPoints = [resolve(resolveDir, path.replace(/\.js$/, ".ts"))];
        const naming = { outdir: "assets", entryNames: "element-[name]-[hash]" };
        const [chunk] = (await build({ ...COMMON, ...naming, entryPoints, format: "esm" })).outputFiles;
        const name = `assets/${basename(chunk?.path ?? "")}`;
        files.set(name, await compress(chunk?.text ?? "", true));
        return { path: `./${name}`, external: true };
      });
    },
  };
}

/** These files hold only types, so they are their own declarations once their imports point into dist/. */
async function declarations(source: string): Promise<string> {
  const text = await readFile(source, "utf8");
  return text.replaceAll("../../shared/", "../shared/").replace("../charts/types.js", "./chart-types.js");
}

/** Writes the custom element: `element.js`, which runs as a module or a classic script, and its chunks under `assets/`. */
export async function buildElement(outDir: string, limitBytes = LIMIT_BYTES): Promise<void> {
  const files = new Map<string, string>();
  const { outputFiles } = await build({
    ...COMMON,
    entryPoints: ["client/element/index.ts"],
    format: "iife",
    plugins: [...COMMON.plugins, standaloneChunks(files)],
  });
  const bundle = await compress(outputFiles[0]?.text ?? "", false);
  const code = bundle.replace(/import\(("\.\/assets\/[^"]+")\)/g, (_, path) => importFromEither(path));
  const script = `{${CLASSIC_BASE}${code}}\n`;
  files.set("element.js", script);
  files.set("element.d.ts", await declarations("client/element/types.ts"));
  files.set("chart-types.d.ts", await declarations("client/charts/types.ts"));

  await mkdir(`${outDir}/assets`, { recursive: true });
  for (const [name, text] of files) await writeFile(`${outDir}/${name}`, text);

  const serverUrl = [...files].find(([name]) => name.includes("-server-url-"))?.[1] ?? "";
  const bytes = gzipSync(script).length + gzipSync(serverUrl).length;
  const weight = `The element, gzipped: ${(bytes / 1000).toFixed(1)} kB for a burndown`;
  if (bytes > limitBytes) throw new Error(`${weight}. The limit is ${limitBytes / 1000} kB: load more on demand.`);
  console.error(weight);
}
