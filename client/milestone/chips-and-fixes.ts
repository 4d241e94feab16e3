// Most pages open with neither, so these load on demand, as one file.
export { FilterChips } from "./filter-chips.js";
export { AppliedFixes, FixableWarning } from "./fixes.js";
