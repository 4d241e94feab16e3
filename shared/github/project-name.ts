export interface ProjectName {
  readonly owner: string;
  readonly number: number;
}

/** A project goes by `projects/owner/N` wherever a repo goes by `owner/name`. With its three parts it is never a repo's name. */
export const spellProjectName = ({ owner, number }: ProjectName): string => `projects/${owner}/${number}`;

/** Null for a repo's name, or anything else. What passes is safe to put in a path. */
export function parseProjectName(name: string): ProjectName | null {
  const [, owner, number] = /^projects\/([a-zA-Z\d][\w-]{0,99})\/([1-9]\d{0,8})$/.exec(name) ?? [];
  return owner ? { owner, number: Number(number) } : null;
}

/** `owner/N`, as a config and the element's `project` attribute have it. */
export const shortProjectName = (name: string): string => name.slice("projects/".length);
