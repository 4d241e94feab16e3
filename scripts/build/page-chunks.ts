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

const FOLDER_ORDER = [/^shared\/(?!chart)/, /^shared\/chart/, /^client\/charts/, /^client.*ts$/, /^client/];

/** The plugins for a build whose modules are those in `survey`. */
export function chunkPlugins(survey: Metafile): Plugin[] {
  const imports = Object.values(survey.inputs).flatMap((input) => input.imports);
  const onDemand = new Set(imports.filter(({ kind }) => kind === "dynamic-import").map(({ path }) => resolve(path)));
  const served = staticImportsOf(survey, ENTRY);
  const staticSite = staticImportsOf(survey, STATIC_SITE);
  const firstView = new Set([...served, ...staticSite].map((path) => resolve(path)));
  // esbuild makes a chunk for each set of views that share a module, and many small files gzip badly.
  // Once every view that loads on demand imports the entry, all that the first view needs lands in one chunk.
  const added = new Map<string, string[]>();
  for (const path of onDemand) added.set(path, WITH_STATIC_SITE.includes(path) ? [ENTRY, STATIC_SITE] : [ENTRY]);
  added.set(resolve(ENTRY), byFolder(served));
  added.set(resolve(STATIC_SITE), [ENTRY, ...byFolder(staticSite)]);
  return [copyModules(firstView), addImports(added)];
}

/** The module itself, then all that loads with it. */
function staticImportsOf({ inputs }: Metafile, entry: string): string[] {
  const found = new Set([entry]);
  for (const module of found) {
    for (const { path, kind } of inputs[module]?.imports ?? []) if (kind === "import-statement") found.add(path);
  }
  return [...found];
}

/** A chunk has its modules in the order of their first import, and gzips better with like code side by side. */
function byFolder([_entry, ...modules]: readonly string[]): string[] {
  const ours = modules.filter((path) => /\.tsx?$/.test(path)).sort();
  return FOLDER_ORDER.flatMap((folder) => ours.filter((path) => folder.test(path)));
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

function addImports(added: ReadonlyMap<string, readonly string[]>): Plugin {
  return {
    name: "add-imports",
    setup(bundler) {
      bundler.onLoad({ filter: /\.tsx?$/ }, async ({ path }) => {
        const imports = added.get(path)?.map((module) => `import ${JSON.stringify(resolve(module))};`);
        if (!imports) return undefined;
        return {
          contents: imports.join("") + (await readFile(path, "utf8")),
          loader: path.endsWith(".tsx") ? "tsx" : "ts",
        };
      });
    },
  };
}
