/** A document seen as branches: finding them, grafting them, and listing them as flat records. */
import { isObject, setOwn } from "../path/own.ts";
import { RowstreamError, show } from "../text/error.ts";
import type { Edit } from "./keys.ts";
import { BRANCH_PATHS } from "./notation.ts";
import { type Branch, childOf, copyBranch, describe } from "./value.ts";

/** One branch without the branches below it. */
export interface BranchRecord {
  /** The branch path. It is empty for values that sit beside the top-level branches. */
  path: string;
  /** The last name in the path. */
  name: string;
  /** The members that are not branches. */
  data: Branch;
  /** The names of all members in order. Present only where a branch comes before other data. */
  order?: string[];
}

/** The branch that `names` lead to, if there is one. */
export function branchAt(root: unknown, names: readonly string[]): Branch | null {
  const found = names.reduce((at, name) => isObject(at) ? childOf(at, name) : undefined, root);
  return isObject(found) ? found : null;
}

/** Visits the root and every branch below it, parents first. */
export function eachBranch(
  branch: Branch,
  visit: (branch: Branch, path: string, name: string) => void,
  path = "",
  name = "",
): void {
  visit(branch, path, name);
  for (const [name, child] of Object.entries(branch)) {
    if (isObject(child)) eachBranch(child, visit, BRANCH_PATHS.join(path, name), name);
  }
}

/** Adds members to the branch at `names`, unless one of them would replace something. */
export function graft(target: Branch, names: readonly string[], members: Branch): Edit[] {
  const taken = Object.keys(members).find((name) => Object.hasOwn(target, name));
  if (taken !== undefined) {
    const found = `${show(BRANCH_PATHS.format([...names, taken]))} already exists`;
    throw new RowstreamError("conflict", found, {}, () => "Delete it first to replace it");
  }
  return Object.entries(members).map(([name, value]) => {
    setOwn(target, name, value);
    return { names: [...names, name], value, previous: undefined };
  });
}

/** Moves a branch into another. Gives no edits if either is missing. */
export function move(root: Branch, from: string[], to: string[], maxDepth: number): Edit[] {
  const [branch, target] = [branchAt(root, from), branchAt(root, to)];
  if (!branch || !target) return [];
  if (from.every((name, depth) => name === to[depth])) {
    const found = `Cannot move ${show(BRANCH_PATHS.format(from))} into itself`;
    throw new RowstreamError("conflict", found, {}, () => "Choose a destination outside it");
  }
  const name = from[from.length - 1];
  // Only the check is wanted, that the branch is not too deep for its new place.
  if (to.length >= from.length) copyBranch(branch, maxDepth, [...to, name]);
  const added = graft(target, to, { [name]: branch });
  delete branchAt(root, from.slice(0, -1))![name];
  return [{ names: from, value: undefined, previous: branch }, ...added];
}

/** One record for each branch, parents first. The records share their arrays with `root`. */
export function toRecords(root: Branch): BranchRecord[] {
  const records: BranchRecord[] = [];
  eachBranch(root, (branch, path, name) => {
    const order = Object.keys(branch);
    const values = order.filter((name) => !isObject(branch[name]));
    if (branch === root && values.length === 0) return;
    const data = Object.fromEntries(values.map((name) => [name, branch[name]]));
    const dataFirst = values.every((name, index) => name === order[index]);
    records.push(dataFirst ? { path, name, data } : { path, name, data, order });
  });
  return records;
}

/** The inverse of {@link toRecords}. The records may come in any order. */
export function fromRecords(
  records: Iterable<Omit<BranchRecord, "name">>,
  maxDepth: number,
): Branch {
  const parsed = Array.from(records, (record) => {
    if (typeof record?.path !== "string" || !Array.isArray(record.order ?? [])) {
      const found = `Expected a record like those of exportTree but found ${describe(record)}`;
      throw new RowstreamError("invalid-value", found, {}, () => "Give each a path and data");
    }
    const names = BRANCH_PATHS.parse(record.path);
    return { names, order: record.order, data: copyBranch(record.data, maxDepth, names) };
  }).sort((a, b) => a.names.length - b.names.length);

  const root: Branch = {};
  for (const { names, data } of parsed) {
    const above = names.slice(0, -1);
    const parent = branchAt(root, above);
    if (!parent) {
      const found = `There is no record for the branch ${show(BRANCH_PATHS.format(above))}`;
      throw new RowstreamError("not-found", found, {}, () => "Include the parent of every record");
    }
    graft(parent, above, names.length === 0 ? data : { [names[above.length]]: data });
  }
  for (const { names, order } of parsed) if (order) reorder(branchAt(root, names)!, order);
  return root;
}

function reorder(branch: Branch, order: readonly string[]): void {
  for (const name of order) {
    const value = childOf(branch, name);
    if (value === undefined) continue;
    delete branch[name];
    setOwn(branch, name, value);
  }
}
