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
export const credentialPrefix = ({ id }: Credential): string => `${id}:`;

export function createScope(subject: string, credential: Credential): Scope {
  return { subject, credential, key: `${credentialPrefix(credential)}${subject.toLowerCase()}:` };
}

/** The repo or owner that a cache key is about. */
export const subjectOfKey = (key: string): string | undefined => key.split(":")[1];
