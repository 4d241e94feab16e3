export { resolveRepoView as repoView } from "../../shared/view/public-config.js";
