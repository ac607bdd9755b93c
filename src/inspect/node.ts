/** What a document has at one place, counted over all the values there. */
export class Node {
  objects = 0;
  arrays = 0;
  strings = 0;
  numbers = 0;
  booleans = 0;
  nulls = 0;
  /** Strings that start with a digit. */
  digitStrings = 0;
  /** The first strings, where they may be the names of columns. */
  texts: string[] = [];
  /** The first keys of its objects. The values of all further keys are counted in `rest`. */
  readonly members: Map<string, Node> = new Map();
  rest: Node | undefined;
  /** How many different keys there are. */
  keyCount = 0;
  /** The first elements of an array that lies in no other. All further ones are counted in `later`. */
  readonly items: Node[] = [];
  later: Node | undefined;
  /** The sum and the largest of the lengths of its arrays. */
  elementCount = 0;
  longest = 0;
  #elements: Node | undefined;
  #values: Node | undefined;

  get scalars(): number {
    return this.strings + this.numbers + this.booleans;
  }

  /** How many values were looked at that are not null. */
  get count(): number {
    return this.objects + this.arrays + this.scalars;
  }

  /** What nearly all of its values are. */
  get kind(): "object" | "array" | "scalar" | "mixed" | "none" {
    const most = 0.9 * this.count;
    if (most === 0) return "none";
    if (this.objects >= most) return "object";
    return this.arrays >= most ? "array" : this.scalars >= most ? "scalar" : "mixed";
  }

  /** Whether all of its arrays have one length. */
  get isEven(): boolean {
    return this.elementCount === this.longest * this.arrays;
  }

  /** All the elements of its arrays, as one place. */
  get elements(): Node {
    return this.#elements ??= merge([...this.items, this.later]);
  }

  /** All the members of its objects, as one place. */
  get values(): Node {
    return this.#values ??= merge([...this.members.values(), this.rest]);
  }

  /** How many cells one of its values would fill. An array fills one. */
  get cells(): number {
    let cells = this.count - this.objects;
    for (const child of [...this.members.values(), this.rest]) {
      if (child) cells += child.cells * child.count;
    }
    return cells / Math.max(this.count, 1);
  }

  /** From 0 to 1: how many of the members of its objects have a key that many others have too. */
  get likeness(): number {
    let shared = 0;
    let all = this.rest?.count ?? 0;
    for (const { count, nulls } of this.members.values()) {
      all += count + nulls;
      if (count + nulls >= Math.max(2, 0.3 * this.objects)) shared += count + nulls;
    }
    return all === 0 ? 0 : shared / all;
  }
}

const SUMS = [
  "objects",
  "arrays",
  "strings",
  "numbers",
  "booleans",
  "nulls",
  "digitStrings",
  "elementCount",
] as const;

export function merge(all: readonly (Node | undefined)[]): Node {
  const nodes = all.filter((node) => node !== undefined);
  if (nodes.length === 1) return nodes[0];
  const merged = new Node();
  const members = new Map<string, Node[]>();
  let unseenKeys = 0;
  for (const node of nodes) {
    for (const sum of SUMS) merged[sum] += node[sum];
    merged.longest = Math.max(merged.longest, node.longest);
    merged.texts.push(...node.texts);
    unseenKeys = Math.max(unseenKeys, node.keyCount - node.members.size);
    for (const [key, child] of node.members) {
      if (!members.get(key)?.push(child)) members.set(key, [child]);
    }
  }
  for (const [key, children] of members) merged.members.set(key, merge(children));
  merged.keyCount = members.size + unseenKeys;
  if (nodes.some(({ rest }) => rest)) merged.rest = merge(nodes.map(({ rest }) => rest));
  if (merged.elementCount > 0) {
    merged.later = merge(nodes.flatMap((node) => [...node.items, node.later]));
  }
  return merged;
}
