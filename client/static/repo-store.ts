import { readStored, storageKey } from "../settings/stored.js";

/** Copies of what was read from GitHub. Any can be thrown away and read again, as one of another version is. */
const COPIES = "copy:";

const copyName = (apiUrl: string, repo: string): string => `${COPIES}${apiUrl}:${repo.toLowerCase()}`;

function storedCopies(): { key: string; state: Record<string, unknown> }[] {
  const folder = storageKey("");
  return Object.keys(localStorage)
    .filter((key) => key.startsWith(folder + COPIES))
    .map((key) => ({ key, state: readStored(key.slice(folder.length)) }));
}

/** Tries `write`, throwing out this site's oldest copies while storage is too full for it. False if it never fits. */
export function makeRoom(write: () => void): boolean {
  let oldestLast: { key: string }[] | undefined;
  for (;;) {
    try {
      write();
      return true;
    } catch {}
    try {
      oldestLast ??= storedCopies().sort((a, b) => Number(b.state.checkedAt) - Number(a.state.checkedAt));
      const oldest = oldestLast.pop();
      if (!oldest) return false;
      localStorage.removeItem(oldest.key);
    } catch {
      return false;
    }
  }
}

export const readCopy = (apiUrl: string, repo: string): unknown => readStored(copyName(apiUrl, repo));

/** Browsers give a site about five million characters; a copy near that would push out all others and still not fit. */
const LARGEST_COPY = 4_000_000;

/** With a null `state`, removes the copy. */
export function writeCopy(apiUrl: string, repo: string, state: object | null): void {
  const key = storageKey(copyName(apiUrl, repo));
  const text = JSON.stringify(state);
  if (text.length > LARGEST_COPY) return;
  makeRoom(() => (state ? localStorage.setItem(key, text) : localStorage.removeItem(key)));
}

export function forgetPrivateCopies(): void {
  try {
    for (const { key, state } of storedCopies()) if (state.private) localStorage.removeItem(key);
  } catch {}
}
