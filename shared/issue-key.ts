interface NamedIssue {
  readonly repo?: string;
  readonly number: number;
  readonly draft?: true;
}

/** Tells two repos' issue 1 apart, where several repos are viewed as one. */
export const issueKey = (repo: string | undefined, number: number | null): string => `${repo ?? ""}#${number}`;

export const keyOfIssue = ({ repo, number }: { repo?: string; number: number }): string => issueKey(repo, number);

/**
 * How people read it: `#12` in the repo `home`, and `owner/repo#12` elsewhere. A project's drafts and hidden items
 * have no number of their own.
 */
export const issueName = ({ repo, number, draft }: NamedIssue, home?: string): string =>
  number < 0 ? (draft ? "Draft" : "Hidden item") : issueKey(repo === home ? "" : repo, number);

/** The same without the owner, where there is little room. */
export const shortIssueName = (issue: NamedIssue, home?: string): string => issueName(issue, home).replace(/.*\//, "");

/** The two ways in which the `without` setting can name an issue: `12` and `owner/repo#12`. */
export const spellingsOf = (repo: string, number: number): string[] => [
  String(number),
  issueKey(repo.toLowerCase(), number),
];
