import { createRequire } from "node:module";

const FONTS = ["400Regular/Arimo_400Regular.ttf", "700Bold/Arimo_700Bold.ttf"];

/** Draws an SVG as a PNG of the same size, off the main thread, with a font of our own: a container has none. */
export async function renderPng(svg: string): Promise<Buffer> {
  // Loaded on first use, so that a platform without the native renderer still serves everything else.
  const { renderAsync } = await import("@resvg/resvg-js");
  const { resolve } = createRequire(import.meta.url);
  const fontFiles = FONTS.map((file) => resolve(`@expo-google-fonts/arimo/${file}`));
  const image = await renderAsync(svg, { font: { fontFiles, loadSystemFonts: false, defaultFontFamily: "Arimo" } });
  return image.asPng();
}
