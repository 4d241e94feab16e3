import { useReducer } from "preact/hooks";

/** Gives a function that renders the component again, for data that changes outside Preact's state. */
export function useRerender(): () => void {
  const [, rerender] = useReducer<number, void>((count) => count + 1, 0);
  return rerender;
}
