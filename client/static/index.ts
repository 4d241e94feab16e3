// What a static site needs from the start, and a page behind a server never loads.
export { FrontPage, RepoSearch } from "./repo-search.js";
export { readSiteConfig } from "./site-config.js";
export { staticSource } from "./source.js";
