/** Waits out a moving slider, so that a screen reader hears only where it stopped. */
const SETTLE_MS = 600;

/** Gives a function that has a screen reader say its text, politely, whenever that differs from the last. */
export function announcer(): (text: string) => void {
  const region = document.getElementById("announcer") as HTMLElement;
  let last: string | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  region.textContent = "";
  return (text) => {
    if (last && text !== last) {
      clearTimeout(timer);
      timer = setTimeout(() => region.replaceChildren(text), SETTLE_MS);
    }
    last = text;
  };
}
