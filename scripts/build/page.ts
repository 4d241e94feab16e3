import { mkdir, readFile, writeFile } from "node:fs/promises";
import { basename, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { type BuildOptions, build, type Metafile, type Plugin } from "esbuild";
import { minify } from "terser";
import { pureD3 } from "./pure-d3.js";

/** For all that a browser fetches to show a first chart, bar data and avatars. */
const FIRST_VIEW_LIMIT_BYTES = 66_000;
/** On top of that in a static site, where the browser does the server's work of reading GitHub. */
const LOADER_ALLOWANCE_BYTES = 22_000;

const ENTRY = "client/main.tsx";
const STYLES = "client/styles/index.css";
const STATIC_SITE = "client/static/index.ts";
const COMMON = {
  bundle: true,
  minify: true,
  write: false,
  metafile: true,
  charset: "utf8",
  target: ["chrome123", "firefox120", "safari17.5"],
  // `h(tag, props, ...children)` is shorter than the automatic runtime's calls, and needs no runtime.
  tsconfigRaw: {
    compilerOptions: { jsx: "react", jsxFactory: "h", jsxFragmentFactory: "Fragment", verbatimModuleSyntax: true },
  },
} satisfies BuildOptions;

/** Lets a view that loads on demand import its style sheet as text. */
const cssAsText: Plugin = {
  name: "css-as-text",
  setup(bundler) {
    bundler.onLoad({ filter: /\.css$/ }, async ({ path }) => {
      const { outputFiles } = await build({ ...COMMON, entryPoints: [path] });
      return { contents: outputFiles[0]?.text, loader: "text" };
    });
  },
};

/** Lazy modules that share much code with a static site, each with the modules whose chunks should hold that code. */
const SHARED_CHUNKS: Readonly<Record<string, readonly string[]>> = {
  "client/static/overview-source.ts": [STATIC_SITE],
  "client/settings-dialog/settings-dialog.tsx": [STATIC_SITE],
  "client/data/commits.ts": [STATIC_SITE],
};

/**
 * esbuild makes a chunk for each set of views that share a module, and many small files gzip badly.
 * Once every view that loads on demand imports the entry, all that the first view needs lands in one chunk.
 * The same goes for the static site and the loader.
 */
function mergeChunks(onDemand: ReadonlySet<string>): Plugin {
  const sharedChunks = new Map(Object.entries(SHARED_CHUNKS).map(([path, parts]) => [resolve(path), parts]));
  return {
    name: "merge-chunks",
    setup(bundler) {
      bundler.onLoad({ filter: /\.tsx?$/ }, async ({ path }) => {
        if (!onDemand.has(path)) return undefined;
        const imports = [ENTRY, ...(sharedChunks.get(path) ?? [])].map(
          (part) => `import ${JSON.stringify(resolve(part))};`,
        );
        return {
          contents: imports.join("") + (await readFile(path, "utf8")),
          loader: path.endsWith(".tsx") ? "tsx" : "ts",
        };
      });
    },
  };
}

/**
 * d3-array is one file, so the chunk that holds it would hold all that any view uses of it.
 * This gives the modules that load on demand a copy of their own.
 */
function splitD3(firstView: ReadonlySet<string>): Plugin {
  return {
    name: "split-d3",
    setup(bundler) {
      bundler.onResolve({ filter: /^d3-array$/ }, async ({ path, importer, resolveDir, kind }) => {
        if (!importer || firstView.has(importer)) return undefined;
        return { ...(await bundler.resolve(path, { resolveDir, kind })), suffix: "?on-demand" };
      });
    },
  };
}

/** The modules that `entry` imports statically, at any depth. */
function modulesOf({ inputs }: Metafile, entry: string): Set<string> {
  const found = new Set([entry]);
  for (const module of found) {
    for (const { path, kind } of inputs[module]?.imports ?? []) if (kind === "import-statement") found.add(path);
  }
  return new Set([...found].map((path) => resolve(path)));
}

/** Terser takes another 4% off esbuild's output, with none of its unsafe options. */
async function minifyFurther(script: string): Promise<string> {
  return (await minify(script, { module: true, ecma: 2020, compress: { passes: 2 } })).code as string;
}

/** The output for `entry`, and all its static imports. */
function filesFor({ outputs }: Metafile, entry: string): string[] {
  const found = new Set(Object.keys(outputs).filter((path) => outputs[path]?.entryPoint === entry));
  if (found.size === 0) throw new Error(`The build has no file for ${entry}, so its weight cannot be checked.`);
  for (const file of found) {
    for (const { path, kind } of outputs[file]?.imports ?? []) if (kind === "import-statement") found.add(path);
  }
  return [...found].map((path) => basename(path));
}

async function bundle(outdir: string): Promise<{ files: Map<string, string>; metafile: Metafile }> {
  const naming = { outdir, entryNames: "page-[hash]", chunkNames: "page-[hash]" };
  const options = {
    ...COMMON,
    ...naming,
    entryPoints: [ENTRY],
    inject: ["preact"],
    format: "esm",
    splitting: true,
  } satisfies BuildOptions;
  const survey = await build({ ...options, plugins: [cssAsText] });
  const imports = Object.values(survey.metafile.inputs).flatMap((input) => input.imports);
  const onDemand = new Set(imports.filter(({ kind }) => kind === "dynamic-import").map(({ path }) => resolve(path)));
  const [scripts, styles] = await Promise.all([
    build({
      ...options,
      mainFields: ["module", "main"],
      plugins: [cssAsText, pureD3, splitD3(modulesOf(survey.metafile, ENTRY)), mergeChunks(onDemand)],
    }),
    build({ ...COMMON, ...naming, entryPoints: [STYLES] }),
  ]);
  return {
    files: new Map([...scripts.outputFiles, ...styles.outputFiles].map(({ path, text }) => [basename(path), text])),
    metafile: { inputs: {}, outputs: { ...scripts.metafile.outputs, ...styles.metafile.outputs } },
  };
}

/** Writes the dashboard: `index.html`, and hashed files under `assets/`. Fails if its first view is too heavy. */
export async function buildPage(outDir: string, limitBytes = FIRST_VIEW_LIMIT_BYTES): Promise<void> {
  const { files, metafile } = await bundle(`${outDir}/assets`);
  const [script, ...chunks] = filesFor(metafile, ENTRY);
  // Terser is slow, so it runs only on the files that a first view waits for.
  for (const name of new Set([ENTRY, STATIC_SITE].flatMap((entry) => filesFor(metafile, entry)))) {
    files.set(name, await minifyFurther(files.get(name) as string));
  }
  const [sheet] = filesFor(metafile, STYLES);
  const tags = [
    `<link rel="stylesheet" href="assets/${sheet}">`,
    `<script type="module" src="assets/${script}"></script>`,
    ...chunks.map((chunk) => `<link rel="modulepreload" href="assets/${chunk}">`),
  ];
  const html = (await readFile("client/index.html", "utf8"))
    .replace("<!-- assets -->", tags.join(""))
    .replace(/<!--.*?-->|\n\s*/g, "");

  await mkdir(`${outDir}/assets`, { recursive: true });
  await writeFile(`${outDir}/index.html`, html);
  for (const [name, text] of files) await writeFile(`${outDir}/assets/${name}`, text);

  function weigh(...entries: string[]): number {
    const names = new Set(entries.flatMap((entry) => filesFor(metafile, entry)));
    const texts = [html, ...[...names].map((name) => files.get(name) as string)];
    return texts.reduce((sum, text) => sum + gzipSync(text).length, 0);
  }
  const views = [
    ["a chart behind a server", weigh(ENTRY, STYLES), limitBytes],
    ["a static site's chart", weigh(ENTRY, STYLES, STATIC_SITE), limitBytes + LOADER_ALLOWANCE_BYTES],
  ] as const;
  for (const [view, bytes, limit] of views) {
    const line = `First view of ${view}: ${(bytes / 1000).toFixed(1)} kB gzipped, of ${limit / 1000} allowed.`;
    if (bytes > limit) throw new Error(`${line} Load more of it on demand.`);
    console.error(line);
  }
}
