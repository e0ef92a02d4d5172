/** The key of an event that is meant as a shortcut: not typed into a field, and not the browser's own. */
export function shortcutOf({ key, target, ctrlKey, metaKey, altKey }: KeyboardEvent): string | undefined {
  const isField =
    target instanceof HTMLSelectElement ||
    (target instanceof HTMLInputElement && (target.type !== 'range' || key.length > 1));
  return isField || ctrlKey || metaKey || altKey ? undefined : key.length === 1 ? key.toLowerCase() : key;
}
