import { TreeStore } from "../../src/tree/mod.ts";

/** A store on a Map, in which a test can look, and step in before any one operation. */
export function memoryStore(parts = new Map()) {
  const hooks = [];
  const operations = {
    read: (tree, keys) => keys.map((key) => parts.get(`${tree}/${key}`)),
    write: (tree, added) => added.forEach(([key, body]) => parts.set(`${tree}/${key}`, body)),
    remove: (tree, keys) => keys.forEach((key) => parts.delete(`${tree}/${key}`)),
    list: (tree) =>
      [...parts.keys()].filter((key) => key.startsWith(`${tree}/`)).map((key) => key.split("/")[1]),
    swap(tree, key, expected, next) {
      if (parts.get(`${tree}/${key}`) !== expected) return false;
      if (next === undefined) parts.delete(`${tree}/${key}`);
      else parts.set(`${tree}/${key}`, next);
      return true;
    },
  };
  const backend = { batchSize: 1 };
  for (const [method, operate] of Object.entries(operations)) {
    backend[method] = async (...given) => {
      for (const hook of hooks) await hook(method, ...given);
      return operate(...given);
    };
  }
  return { store: new TreeStore(backend), parts, before: (hook) => hooks.push(hook) };
}
