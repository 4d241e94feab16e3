import { changeAddress, MILESTONE_KEYS, type QueryChanges, type Route, readRoute, without } from "./route.js";

/** Browsers refuse a page that rewrites its address more often, as a moving slider would. */
const WRITE_INTERVAL_MS = 120;

export interface Navigation {
  route(): Route;
  /** Changes the view in place. With `undoable`, the Back button brings the old one back. */
  set(changes: QueryChanges, undoable?: boolean): void;
  /** The address of another view, such as `/owner/repo/3`, with the settings that carry over. */
  link(path: string, changes?: QueryChanges): string;
}

export function createNavigation(onChange: () => void): Navigation {
  let address = location.href;
  let route = readRoute(address);
  let pause: ReturnType<typeof setTimeout> | undefined;

  function show(next: string): void {
    address = next;
    route = readRoute(next);
    onChange();
  }

  function write(): void {
    pause = undefined;
    if (address === location.href) return;
    history.replaceState(null, "", relative(address));
    pause = setTimeout(write, WRITE_INTERVAL_MS);
  }

  addEventListener("popstate", () => show(location.href));

  return {
    route: () => route,
    set(changes, undoable) {
      show(changeAddress(address, changes));
      if (undoable) history.pushState(null, "", relative(address));
      else if (!pause) write();
    },
    link: (path, changes) => relative(changeAddress(address, { ...without(MILESTONE_KEYS), ...changes }, path)),
  };
}

/** `location.href` leaves out a password in the address, and `history` refuses a whole address that lacks it. */
function relative(address: string): string {
  const { search, hash } = new URL(address);
  return (search === location.search ? "" : search || "?") + (hash || "#");
}
