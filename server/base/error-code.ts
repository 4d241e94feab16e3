/** The `code` of a system's or a driver's error, such as `ENOENT`. Empty if it has none. */
export const errorCode = (error: unknown): string => String((error as { code?: unknown } | null)?.code ?? "");
