/** Copies a field's text. False if the browser will not; the text is then left selected, ready for the keyboard. */
export async function copyField(field: HTMLTextAreaElement): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(field.value);
    return true;
  } catch {
    // Pages on plain HTTP have no `navigator.clipboard`.
    field.focus();
    field.select();
    return document.execCommand("copy");
  }
}
