/** The longest that a sprint runs, and the furthest apart that due dates can be and still set a cadence. */
export const MAX_SPRINT_DAYS = 35;

const SPRINT_WORD = /(?<!\p{L})(?:sprint|iteration|iteraci[oó]n|it[eé]ration|cycle|week)(?!\p{L})/iu;

export const hasSprintWord = (title: string): boolean => SPRINT_WORD.test(title);
