import { createContext } from "preact";
import { useContext, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { changeAddress, MILESTONE_KEYS, type QueryChanges, type Route, readRoute, without } from "./route.js";

/** Browsers throttle a page that calls `history.replaceState` too often, as a moving slider would. */
const WRITE_INTERVAL_MS = 120;

export interface Router extends Route {
  /** Changes keys of the address. With `push`, it adds a history entry, so that Back undoes the change. */
  setQuery(changes: QueryChanges, options?: { push: boolean }): void;
  /** The `href` of another screen, such as `/owner/repo/3`. It keeps the keys that are not about one milestone. */
  link(path: string, changes?: QueryChanges): string;
}

export const RouterContext = createContext<Router>(undefined as never);

export const useRouter = (): Router => useContext(RouterContext);

/** The value for RouterContext. It changes at once; the address bar may follow a moment later. */
export function useBrowserRouter(): Router {
  const [address, setAddress] = useState(location.href);
  // Two changes in one event must build on each other, with no render between them.
  const latest = useRef(address);
  const throttle = useRef<ReturnType<typeof setTimeout> | undefined>(undefined);

  function navigate(next: string): void {
    latest.current = next;
    setAddress(next);
  }

  function replaceState(): void {
    throttle.current = undefined;
    if (latest.current === location.href) return;
    history.replaceState(null, "", relative(latest.current));
    throttle.current = setTimeout(replaceState, WRITE_INTERVAL_MS);
  }

  useLayoutEffect(() => {
    const onPopState = (): void => navigate(location.href);
    addEventListener("popstate", onPopState);
    return () => removeEventListener("popstate", onPopState);
  }, []);

  return useMemo(
    () => ({
      ...readRoute(address),
      setQuery(changes, options) {
        navigate(changeAddress(latest.current, changes));
        if (options?.push) history.pushState(null, "", relative(latest.current));
        else if (!throttle.current) replaceState();
      },
      link: (path, changes) => relative(changeAddress(address, { ...without(MILESTONE_KEYS), ...changes }, path)),
    }),
    [address],
  );
}

/** `location.href` leaves out a password in the address, and `history` refuses an absolute address that lacks it. */
function relative(address: string): string {
  const { search, hash } = new URL(address);
  return (search === location.search ? "" : search || "?") + (hash || "#");
}
