import { mkdir, readFile, writeFile } from "node:fs/promises";
import { basename } from "node:path";
import { gzipSync } from "node:zlib";
import { type BuildOptions, build, type Metafile, type Plugin } from "esbuild";
import { minify } from "terser";
import { chunkPlugins, ENTRY, STATIC_SITE } from "./page-chunks.js";
import { pureD3 } from "./pure-d3.js";

/**
 * Gzipped bytes, for all that a browser fetches to show a running sprint's or a release's first screen, bar data and
 * avatars. In a static site, the browser also does the server's work of reading GitHub.
 */
export const LIMITS = { served: 60_000, static: 78_000 };

/** Gzip's output varies a little by platform, and that must not fail a user's install. A test holds the exact limits. */
const GZIP_TOLERANCE = 1.005;

const STYLES = "client/styles/index.css";
/** What some first screens add, by the modules that it takes. These have no limit, but their weight is printed. */
const EXTRAS = {
  "a tall window's lists": ["client/milestone/lower/lower-page.tsx", "client/milestone/chips-and-fixes.ts"],
  "a filter's chip": ["client/milestone/chips-and-fixes.ts"],
  "a review": ["client/milestone/jobs/review.tsx"],
  planning: ["client/milestone/jobs/planning.tsx", "client/charts/velocity.ts"],
  "a static site's date parser": ["shared/text/written-start.ts"],
  "its project reader": ["client/static/project-source.ts"],
  "its GraphQL reader": ["shared/load/graphql/history.ts"],
};
const COMMON = {
  bundle: true,
  minify: true,
  write: false,
  metafile: true,
  charset: "utf8",
  target: ["chrome123", "firefox120", "safari17.5"],
  // These browsers all read `\p{L}`. esbuild would turn each such literal into a call, as their Unicode versions differ.
  supported: { "regexp-unicode-property-escapes": true },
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

/** Terser takes another 4% off esbuild's output, with none of its unsafe options. */
async function minifyFurther(script: string): Promise<string> {
  return (await minify(script, { module: true, ecma: 2020, compress: { passes: 3, keep_fargs: false } }))
    .code as string;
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
  const [scripts, styles] = await Promise.all([
    build({
      ...options,
      mainFields: ["module", "main"],
      plugins: [cssAsText, pureD3, ...chunkPlugins(survey.metafile)],
    }),
    build({ ...COMMON, ...naming, entryPoints: [STYLES] }),
  ]);
  return {
    files: new Map([...scripts.outputFiles, ...styles.outputFiles].map(({ path, text }) => [basename(path), text])),
    metafile: { inputs: {}, outputs: { ...scripts.metafile.outputs, ...styles.metafile.outputs } },
  };
}

/** Writes the dashboard: `index.html`, and hashed files under `assets/`. Fails if its first view is too heavy. */
export async function buildPage(outDir: string, limits = LIMITS): Promise<void> {
  const { files, metafile } = await bundle(`${outDir}/assets`);
  const [script, ...chunks] = filesFor(metafile, ENTRY);
  // Terser is slow, so it runs only on the files that a first view waits for.
  for (const name of new Set(
    [ENTRY, STATIC_SITE, ...Object.values(EXTRAS).flat()].flatMap((entry) => filesFor(metafile, entry)),
  )) {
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
    ["a chart behind a server", weigh(ENTRY, STYLES), limits.served],
    ["a static site's chart", weigh(ENTRY, STYLES, STATIC_SITE), limits.static],
  ] as const;
  for (const [view, bytes, limit] of views) {
    const line = `First view of ${view}: ${(bytes / 1000).toFixed(1)} kB gzipped, of ${limit / 1000} allowed.`;
    if (bytes > limit * GZIP_TOLERANCE) throw new Error(`${line} Load more of it on demand.`);
    console.error(line);
  }
  const extras = Object.entries(EXTRAS).map(([name, entries]) => {
    return `${name} ${((weigh(ENTRY, STYLES, STATIC_SITE, ...entries) - weigh(ENTRY, STYLES, STATIC_SITE)) / 1000).toFixed(1)}`;
  });
  console.error(`On top of that, in kB: ${extras.join(", ")}.`);
}
