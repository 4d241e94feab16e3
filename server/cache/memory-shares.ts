/** How `cacheMegabytes` is divided, so that no part can crowd out another. */
const SHARES = { history: 0.45, responses: 0.3, rendered: 0.15, gunzipped: 0.1 };

export const maxBytesOf = (part: keyof typeof SHARES, cacheMegabytes: number): number =>
  Math.max(2, Math.floor(cacheMegabytes * 2 ** 20 * SHARES[part]));
