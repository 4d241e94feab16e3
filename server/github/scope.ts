import type { Credential } from "./credentials.js";

/** A repo, or an owner's list of repos, as one credential sees it. Data is cached, expired and purged by scope. */
export interface Scope {
  /** `owner/name` or `owner`. */
  readonly subject: string;
  readonly credential: Credential;
  /** The prefix of all its cache keys: `credential id:subject:`. */
  readonly key: string;
}

/** The prefix of every cache key of one credential. */
const credentialPrefix = ({ id }: Credential): string => `${id}:`;

/** The prefix of the keys that a refusal covers: the scope's, or for a rejected token those of all its scopes. */
export const goneKeyPrefix = ({ code }: { code: string }, { key, credential }: Scope): string =>
  code === "bad_credentials" ? credentialPrefix(credential) : key;

export function createScope(subject: string, credential: Credential): Scope {
  return { subject, credential, key: `${credentialPrefix(credential)}${subject.toLowerCase()}:` };
}

/** The repo or owner that a cache key is about. */
export const subjectOfKey = (key: string): string | undefined => key.split(":")[1];
