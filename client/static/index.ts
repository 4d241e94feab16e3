// What a static site needs from the start, and a page behind a server never loads.
export { finder } from "./finder.js";
export { readSiteConfig } from "./site-config.js";
export { staticSource } from "./source.js";
