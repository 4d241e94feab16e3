/** What a setting and a label must share to match. Phones and editors turn the apostrophe of "won't fix" curly. */
export const labelKey = (name: string): string => name.toLowerCase().replace(/[‘’]/g, "'");
