import { evaluatePath } from "../../path/dot/doc_path.ts";
import { isObject } from "../../path/own.ts";
import { property } from "../common.ts";

/** A path into the documents, under the name that the header gives it. */
export class Column {
  readonly name: string;
  readonly keys: readonly string[];
  readonly #steps: ((object: object) => unknown)[];
  /** The name from each key on. */
  readonly #rests: string[];

  constructor(name: string, keys: readonly string[] = keysOf(name)) {
    this.name = name;
    this.keys = keys;
    this.#steps = keys.map(property);
    this.#rests = keys.map((_, i) => nameOf(keys.slice(i)));
  }

  /** What `evaluatePath` gives, with a shortcut through objects that also sees their getters. */
  read(document: unknown): unknown {
    if (!isObject(document)) return evaluatePath(document, this.name);
    const steps = this.#steps;
    const last = steps.length - 1;
    let object = document;
    for (let i = 0; i < last; i++) {
      const child = steps[i](object);
      if (!isObject(child)) {
        const holder = child === undefined ? object : { [this.keys[i]]: child };
        return evaluatePath(holder, this.#rests[i]);
      }
      object = child;
    }
    return steps[last](object);
  }
}

export function nameOf(keys: readonly string[]): string {
  return keys.map((key) => key.replaceAll(".", "\\.")).join(".");
}

export function keysOf(name: string): string[] {
  return name.split(/(?<!\\)\./).map((key) => key.replaceAll("\\.", "."));
}
