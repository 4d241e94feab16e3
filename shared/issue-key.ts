/** Tells two repos' issue 1 apart, where several repos are viewed as one. */
export const issueKey = (repo: string | undefined, number: number | null): string => `${repo ?? ""}#${number}`;

export const keyOfIssue = ({ repo, number }: { repo?: string; number: number }): string => issueKey(repo, number);

/** The two ways in which the `without` setting can name an issue: `12` and `owner/repo#12`. */
export const spellingsOf = (repo: string, number: number): string[] => [
  String(number),
  issueKey(repo.toLowerCase(), number),
];
