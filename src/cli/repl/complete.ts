const PROPERTY_CHAIN = /(?:[\w$]+\.)*[\w$]*$/;

/** Completes a chain of properties such as `tree.getB`, in the form that readline takes. */
export function complete(line: string): [completions: string[], typed: string] {
  const names = PROPERTY_CHAIN.exec(line)![0].split(".");
  const typed = names.pop()!;
  const found = new Set<string>();
  try {
    let owner = names.reduce((object, name) => Reflect.get(Object(object), name), globalThis);
    for (; owner != null; owner = Object.getPrototypeOf(owner)) {
      for (const name of Object.getOwnPropertyNames(owner)) {
        if (name.startsWith(typed)) found.add(name);
      }
    }
  } catch {
    // A getter that throws has nothing to offer.
  }
  return [[...found].sort(), typed];
}
