/** Black reads well on this much luminance or more: a contrast of 7. */
const LIGHT = 0.3;
/** White has a contrast of 4.5 on this much or less. */
const DARK = 0.18;

function luminance(channels: readonly number[]): number {
  const [red = 0, green = 0, blue = 0] = channels.map((channel) => ((channel / 255 + 0.055) / 1.055) ** 2.4);
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

/**
 * A chip's colours for a label's six hex digits; nothing for anything else.
 * Neither black nor white text reads well on a mid-tone, so that is darkened until white does.
 */
export function labelColors(hex: string | null | undefined): { background: string; color: string } | undefined {
  if (!hex || !/^[\da-f]{6}$/i.test(hex)) return undefined;
  let channels = [0, 2, 4].map((at) => Number.parseInt(hex.slice(at, at + 2), 16));
  const isLight = luminance(channels) >= LIGHT;
  while (!isLight && luminance(channels) > DARK) channels = channels.map((channel) => Math.floor(channel * 0.98));
  return { background: `rgb(${channels})`, color: isLight ? "#000" : "#fff" };
}
