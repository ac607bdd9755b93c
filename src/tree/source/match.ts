/** Finds, for each child of an array or object, the member of the source that it came from. */
import { type Branch, isEqual, toIndex } from "../value.ts";
import { type Member, valueOf } from "./syntax.ts";

/** A child to write. It has no `member` if it is new. */
export interface Match {
  readonly name?: string;
  readonly value: unknown;
  readonly member?: Member;
}

/** Matches by name. The source's order stays, unless the object's keys were reordered. */
export function matchMembers(object: Branch, members: readonly Member[]): Match[] {
  const names = Object.keys(object);
  if (members.length === 0) return names.map((name) => ({ name, value: object[name] }));
  const kept = members.filter(({ name }) => Object.hasOwn(object, name!));
  const byName = new Map(kept.map((member) => [member.name!, member]));
  const added = names.filter((name) => !byName.has(name));
  const match = (name: string) => ({ name, value: object[name], member: byName.get(name) });
  if (!haveSameOrder([...byName.keys(), ...added], names)) return names.map(match);

  // Of a name that the text repeats, the object has the last value. The others stay as they were.
  const matchKept = (member: Member) =>
    byName.get(member.name!) === member
      ? match(member.name!)
      : { name: member.name, value: valueOf(member.value), member };
  return [...kept.map(matchKept), ...added.map(match)];
}

/** JavaScript puts a name such as "7" first, so its place in an object says nothing. */
function haveSameOrder(a: readonly string[], b: readonly string[]): boolean {
  const [left, right] = [a, b].map((names) => names.filter((name) => toIndex(name) === undefined));
  return left.every((name, index) => name === right[index]);
}

/**
 * Matches each element with an equal one at its own index, or else with an equal one anywhere, as
 * after a sort or an insertion. What is left was edited, and matches whatever was at its index.
 * `textOf` gives equal values the same text.
 */
export function matchElements(
  array: readonly unknown[],
  members: readonly Member[],
  textOf: (value: unknown) => string,
): Match[] {
  if (members.length === 0 || (members.length === 1 && array.length === 1)) {
    return array.map((value) => ({ value, member: members[0] }));
  }
  const unused = new Set<Member>();
  const found = members.map((member, index) => {
    if (isEqual(valueOf(member.value), array[index])) return member;
    unused.add(member);
  });

  const byText = new Map<string, Member[]>();
  for (const member of [...unused].reverse()) {
    const text = textOf(valueOf(member.value));
    byText.get(text)?.push(member) ?? byText.set(text, [member]);
  }
  for (let index = 0; index < array.length && unused.size > 0; index++) {
    found[index] ??= byText.get(textOf(array[index]))?.pop();
    unused.delete(found[index]!);
  }
  const edited = (index: number) => unused.has(members[index]) ? members[index] : undefined;
  return array.map((value, index) => ({ value, member: found[index] ?? edited(index) }));
}
