import { useLayoutEffect } from "preact/hooks";
import type { PublicConfig } from "../../shared/view/public-config.js";
import { useApp } from "./app-context.js";

export const siteTitle = ({ theme }: PublicConfig): string => theme?.title ?? "Burnline";

/** Puts `title` before the site's name in the browser's tab, while the component is mounted. */
export function useTitle(title: string): void {
  const site = siteTitle(useApp().config);
  useLayoutEffect(() => {
    document.title = `${title} · ${site}`;
    return () => {
      document.title = site;
    };
  }, [title, site]);
}
