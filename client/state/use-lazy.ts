import { useLayoutEffect, useState } from "preact/hooks";

/**
 * Code that is downloaded on demand, or `undefined` until it is here.
 * `load` is called whenever `key` changes, unless `key` is false.
 */
export function useLazy<Key, Value>(
  key: Key | false,
  load: (key: Key) => Promise<Value>,
  onError: (error: unknown) => void,
): Value | undefined {
  const [loaded, setLoaded] = useState<{ key: Key; value: Value }>();
  useLayoutEffect(() => {
    if (key === false) return undefined;
    let current = true;
    load(key).then(
      (value) => current && setLoaded({ key, value }),
      (error) => current && onError(error),
    );
    return () => {
      current = false;
    };
  }, [key]);
  return loaded?.key === key ? loaded.value : undefined;
}
