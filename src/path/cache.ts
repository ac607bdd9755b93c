const MAX_ENTRIES = 500;
/** Longer texts are rare, and keeping them would let a caller fill memory. */
const MAX_LENGTH = 250;

/** Remembers the results of `parse` for a bounded number of short texts. */
export function cached<T>(parse: (text: string) => T): (text: string) => T {
  const results = new Map<string, T>();
  return (text) => {
    let result = results.get(text);
    if (result === undefined) {
      result = parse(text);
      if (results.size === MAX_ENTRIES) results.delete(results.keys().next().value!);
      if (text.length <= MAX_LENGTH) results.set(text, result);
    }
    return result;
  };
}
