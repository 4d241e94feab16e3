// Plugins that keep the page's first view in few files, and keep out of them what only other views need.
import { readFile } from "node:fs/promises";
import { resolve } from "node:path";
import type { Metafile, Plugin } from "esbuild";

export const ENTRY = "client/main.tsx";
export const STATIC_SITE = "client/static/index.ts";

/** Modules that load on demand and share much code with a static site, whose file should hold that code. */
const WITH_STATIC_SITE = [
  "client/static/overview-source.ts",
  "client/static/addresses.ts",
  "client/static/welcome.tsx",
  "client/static/project-source.ts",
  "client/static/size-field.ts",
  "client/settings-dialog/settings-dialog.tsx",
  "client/data/commits.ts",
  "shared/text/written-start.ts",
  "shared/load/graphql/history.ts",
  "shared/load/read-issue.ts",
  "shared/load/recheck.ts",
].map((path) => resolve(path));

/**
 * Modules without state, of which what loads on demand gets its own copy. d3-array is one file, so its chunk would hold
 * all that any view uses of it. Each of the others would be one more file for a static site to wait for.
 */
const COPIED = /^d3-array$|\/(tag-table|use-styles)\.js$/;

/** The plugins for a build whose modules are those in `survey`. */
export function chunkPlugins(survey: Metafile): Plugin[] {
  const imports = Object.values(survey.inputs).flatMap((input) => input.imports);
  const onDemand = new Set(imports.filter(({ kind }) => kind === "dynamic-import").map(({ path }) => resolve(path)));
  const firstView = new Set([ENTRY, STATIC_SITE]);
  for (const module of firstView) {
    for (const { path, kind } of survey.inputs[module]?.imports ?? [])
      if (kind === "import-statement") firstView.add(path);
  }
  return [copyModules(new Set([...firstView].map((path) => resolve(path)))), mergeChunks(onDemand)];
}

function copyModules(firstView: ReadonlySet<string>): Plugin {
  return {
    name: "copy-modules",
    setup(bundler) {
      bundler.onResolve({ filter: COPIED }, async ({ path, importer, resolveDir, kind }) => {
        if (!importer || firstView.has(importer)) return undefined;
        return { ...(await bundler.resolve(path, { resolveDir, kind })), suffix: "?on-demand" };
      });
    },
  };
}

/**
 * esbuild makes a chunk for each set of views that share a module, and many small files gzip badly.
 * Once every view that loads on demand imports the entry, all that the first view needs lands in one chunk.
 */
function mergeChunks(onDemand: ReadonlySet<string>): Plugin {
  return {
    name: "merge-chunks",
    setup(bundler) {
      bundler.onLoad({ filter: /\.tsx?$/ }, async ({ path }) => {
        if (!onDemand.has(path)) return undefined;
        const parts = WITH_STATIC_SITE.includes(path) ? [ENTRY, STATIC_SITE] : [ENTRY];
        const imports = parts.map((part) => `import ${JSON.stringify(resolve(part))};`);
        return {
          contents: imports.join("") + (await readFile(path, "utf8")),
          loader: path.endsWith(".tsx") ? "tsx" : "ts",
        };
      });
    },
  };
}
