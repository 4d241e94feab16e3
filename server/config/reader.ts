import type * as z from "zod";

/** A reader of shared/view. Those run in the browser too, so they do without zod. */
export type Reader<Value> = (value: unknown, reject: (value: unknown, fix: string) => never) => Value;

class Rejection {
  constructor(
    readonly input: unknown,
    readonly fix: string,
  ) {}
}

/** Runs a reader inside a zod transform. What it rejects becomes an issue, and the result is then undefined. */
export function runReader<Value>(
  read: Reader<Value>,
  value: unknown,
  context: z.RefinementCtx,
  path: string[] = [],
): Value | undefined {
  try {
    return read(value, (input, fix) => {
      throw new Rejection(input, fix);
    });
  } catch (error) {
    if (!(error instanceof Rejection)) throw error;
    context.addIssue({ code: "custom", input: error.input, message: error.fix, path });
    return undefined;
  }
}
