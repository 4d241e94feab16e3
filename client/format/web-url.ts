/** `url` if it is safe to link to or load. Addresses from GitHub's replies or from storage could be `javascript:` ones. */
export const webUrl = (url: string | null | undefined): string | undefined =>
  url && /^https?:\/\//i.test(url) ? url : undefined;
