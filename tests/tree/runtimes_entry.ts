/** What runtimes_test.ts bundles: a module for a page, and a Worker. */
import { JsonTree, webStorageStore } from "../../src/tree/mod.ts";
import { memoryStore } from "./memory.ts";

export async function exercise(storage) {
  const store = storage ? webStorageStore(storage) : memoryStore().store;
  const tree = new JsonTree('{"shop":{"id":9007199254740993}}');
  const heard = [];
  tree.watch("shop:*", (key) => heard.push(key));
  tree.set("shop:tea", 3);
  await tree.save(store);
  return { heard, loaded: String(await JsonTree.fromStore(store, "shop")) };
}

export default { fetch: async () => Response.json(await exercise()) };
