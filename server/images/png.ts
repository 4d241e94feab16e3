import { createRequire } from "node:module";

const FONTS = ["400Regular/Arimo_400Regular.ttf", "700Bold/Arimo_700Bold.ttf"];
/** 24 MB of bitmaps. */
const PIXELS_PER_COLLECTION = 6e6;

let uncollectedPixels = 0;

/** Draws an SVG as a PNG of the same size, with a font of our own: a container has none. */
export async function renderPng(svg: string): Promise<Buffer> {
  // Loaded on first use, so that a platform without the native renderer still serves everything else.
  const { Resvg } = await import("@resvg/resvg-js");
  if (uncollectedPixels > PIXELS_PER_COLLECTION) {
    uncollectedPixels = 0;
    await collectGarbage().catch(() => {});
  }
  const { resolve } = createRequire(import.meta.url);
  const fontFiles = FONTS.map((file) => resolve(`@expo-google-fonts/arimo/${file}`));
  const image = new Resvg(svg, { font: { fontFiles, loadSystemFonts: false, defaultFontFamily: "Arimo" } }).render();
  uncollectedPixels += image.width * image.height;
  return image.asPng();
}

/**
 * resvg frees a bitmap only when V8 collects its small wrapper, and V8 does not know the bitmap's size, so hundreds
 * of megabytes pile up. Unlike `--expose-gc`, the inspector's API touches only this thread. It opens no port.
 */
async function collectGarbage(): Promise<void> {
  const { Session } = await import("node:inspector/promises");
  const session = new Session();
  session.connect();
  await session.post("HeapProfiler.collectGarbage").finally(() => session.disconnect());
}
