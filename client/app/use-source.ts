import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Source, SourceOptions } from "../data/source.js";
import { configuredRepos } from "../data/source-settings.js";
import type { Settings } from "../settings/stored.js";

/** The data source and the repos that it offers. A change to a setting that the source reads makes a new one. */
export function useSource(
  createSource: (options: SourceOptions) => Source,
  options: Omit<SourceOptions, "settings"> & { settings: Settings },
): { source: Source; repos: readonly string[]; reposLoading: boolean } {
  const { config, settings } = options;
  const latestSettings = useRef(settings);
  latestSettings.current = settings;
  const source = useMemo(
    () => createSource({ ...options, settings: () => latestSettings.current }),
    [JSON.stringify([settings.repos, settings.token, settings.remember, settings.pollSeconds])],
  );

  const [listing, setListing] = useState<{ source: Source; repos: string[] }>();
  useLayoutEffect(() => {
    let current = true;
    source.repos?.().then((repos) => current && setListing({ source, repos }));
    return () => {
      current = false;
    };
  }, [source]);

  const listed = listing?.source === source ? listing.repos : undefined;
  return { source, repos: listed ?? configuredRepos(config, settings), reposLoading: !!source.repos && !listed };
}
