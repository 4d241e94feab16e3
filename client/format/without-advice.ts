/** A warning that has a fix ends in a sentence that names the key to set. This gives what comes before that sentence. */
export function withoutAdvice(message: string, key: string): string {
  const end = message.lastIndexOf(". ", message.indexOf(key));
  return end < 0 ? message : message.slice(0, end + 1);
}
