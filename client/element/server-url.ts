/** The server that this file came from. It is a file of its own because a classic script may not name `import.meta`. */
export const serverUrl = import.meta.url.replace(/assets\/[^/]*$/, "");
