export const OWNER = /^[a-z\d][\w-]{0,99}$/i;
export const NAME = /^(?!\.\.?$)[\w.-]{1,100}$/;

/** True for a plain `owner/name`, which is safe to put in a path. */
export function isRepoName(text: string): boolean {
  const [owner = "", name = "", ...rest] = text.split("/");
  return OWNER.test(owner) && NAME.test(name) && rest.length === 0;
}
