export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** Null unless the text is a JSON object. */
export function parseRecord(text: string): Record<string, unknown> | null {
  try {
    const value: unknown = JSON.parse(text);
    return isRecord(value) ? value : null;
  } catch {
    return null;
  }
}

/** What lies at a path of field names, or undefined. */
export const fieldAt = (value: unknown, ...path: string[]): unknown =>
  path.reduce((within, name) => (isRecord(within) ? within[name] : undefined), value);
