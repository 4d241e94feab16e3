const SPINNER = "|/-\\";
const FRAME_MS = 120;
const CLEAR_LINE = "\r\x1b[2K";

/** Control characters drive a terminal, and direction marks reorder what it shows. */
const UNSAFE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** Users' text as one line that a terminal only shows. */
export function sanitize(text: string): string {
  return text.replace(UNSAFE, (character) => (/\s/.test(character) ? " " : "\ufffd"));
}

export function sanitizeLines(text: string): string {
  return text.split("\n").map(sanitize).join("\n");
}

/** JSON with the same meaning as ever, but with those characters escaped. */
export function sanitizeJson(value: unknown): string {
  const escaped = (character: string): string =>
    character === "\n" ? character : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return `${JSON.stringify(value, null, 2).replace(UNSAFE, escaped)}\n`;
}

/** Writes a command's result. A pipe takes it bit by bit, so wait for this before exiting. */
export function print(text: string | Uint8Array): Promise<void> {
  return new Promise((resolve) => process.stdout.write(text, () => resolve()));
}

/** A message for the person at the terminal, which must stay out of a piped result. */
export function printToStderr(text: string): void {
  process.stderr.write(`${sanitizeLines(text)}\n`);
}

/** Shows a line that says what `work` is doing, on a terminal only, and clears it at the end. */
export async function withProgress<Result>(
  first: string,
  work: (update: (status: string) => void) => Promise<Result>,
  terminal: Pick<NodeJS.WriteStream, "isTTY" | "columns" | "write"> = process.stderr,
): Promise<Result> {
  if (!terminal.isTTY) return work(() => {});
  let status = first;
  let frame = 0;
  let drawnAt = 0;
  function draw(): void {
    drawnAt = performance.now();
    const line = `${SPINNER[frame++ % SPINNER.length]} ${sanitize(status)}`;
    terminal.write(CLEAR_LINE + line.slice(0, (terminal.columns || 80) - 1));
  }
  draw();
  const timer = setInterval(draw, FRAME_MS);
  try {
    return await work((next) => {
      status = next;
      // Work that only computes gives the timer no turn.
      if (performance.now() - drawnAt > FRAME_MS) draw();
    });
  } finally {
    clearInterval(timer);
    terminal.write(CLEAR_LINE);
  }
}
