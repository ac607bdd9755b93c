// deno-fmt-ignore-file
/** Table options that meet each other. */
const USERS = '[{"u":[{"n":1,"pw":"S"},{"n":2.50,"pw":"S"}]}]';
const ITEMS = '[{"id":7,"items":[{"t":[1,2]},{"t":[3,4.50]}]}]';
const LIKES = '[{"id":1,"likes":[{"l":"x"},{"l":"y"}]},{"id":2,"likes":[{"l":"z"}]},{"id":3,"likes":[]}]';
const GERMAN = { delimiter: ";", decimal: "," };
const NO_PW = { exclude: ["u.pw"] };
const BLANK = { unwind: ["items"], unwindBlank: true };
const broken = (text) => Uint8Array.of(...new TextEncoder().encode(text), 0xff, 0x22, 0x7d);

export const combined = [
  ["excluded, in collected keys", '{"id":1}\n{"u":[{"pw":"S"}]}', { lookahead: 1, lateColumns: "collect", exclude: ["$..pw"] }, 'id,_extra\n1,\n,"{""u"":[{}]}"\n', ["late-column"]],
  ["excluded, in an indexed array", USERS, { ...NO_PW, arrays: "index" }, "u.0.n,u.1.n\n1,2.50\n"],
  ["excluded, in a joined array", USERS, { ...NO_PW, arrays: "join" }, 'u\n"{""n"":1};{""n"":2.50}"\n'],
  ["excluded, in an unwound array", USERS, { ...NO_PW, unwind: true }, "u.n\n1\n2.50\n"],
  ["excluded, in an array of arrays", '{"u":[[{"pw":"S"}]]}', { ...NO_PW, unwind: ["u"] }, "u\n[{}]\n"],
  ["excluded, in a record that is an array", '[[1,{"pw":"S"}]]', { exclude: ["pw"] }, "1,{}\n"],
  ["excluded, below the depth of flattening", '{"u":{"pw":"S"}}', { ...NO_PW, flatten: false }, "u\n{}\n"],
  ["excluded by a pattern, in a JSON cell", USERS, { exclude: [/pw$/] }, 'u\n"[{""n"":1},{""n"":2.50}]"\n'],
  ["excluded by its name under keySeparator", USERS, { exclude: ["u_pw"], keySeparator: "_", arrays: "index" }, "u_0_n,u_1_n\n1,2.50\n"],
  ["excluded, though its key has an escape", '[{"u":[{"p\\u0077":"S"}]}]', NO_PW, "u\n[{}]\n"],
  ["excluded, though its key comes twice", '[{"u":[{"pw":"S","pw":"S"}]}]', NO_PW, "u\n[{}]\n"],
  ["excluded, though a column names it", '{"id":1,"u":{"pw":"S"}}', { ...NO_PW, columns: ["id", "u.pw", "u"] }, "id,u.pw,u\n1,,{}\n", ["no-match"]],
  ["excluded, from a computed path", USERS, { ...NO_PW, columns: ["u[-1]"] }, 'u[-1]\n"{""n"":2.5}"\n'],
  ["excluded, from a filter", USERS, { ...NO_PW, columns: ["u[0].n", { path: "$.u[?@.pw=='S'].n", title: "hit" }] }, "u[0].n,hit\n1,\n"],
  ["excluded, from functions", USERS, { ...NO_PW, columns: [{ path: "u", value: (u, r) => Object.keys({ ...u[0], ...r.u[1] }).join() }] }, "u\nn\n"],
  ["excluded, from a formatter", USERS, { ...NO_PW, formatters: { json: (u) => Object.keys(u[0]).join() } }, "u\nn\n"],
  ["excluded, after a transform has seen it", '{"pw":"S"}', { exclude: ["pw"], transforms: [(r) => ({ ...r, length: r.pw.length })] }, "length\n1\n"],
  ["excluded, in a context column", '{"u":{"pw":"S","n":1},"r":[{"a":2}]}', { ...NO_PW, select: "r", context: ["u"] }, "u.n,a\n1,2\n"],
  ["one element excluded", '[{"t":[1,2,3]}]', { exclude: ["t[1]"], arrays: "index" }, "t.0,t.2\n1,3\n"],

  ["a format has the dialect's decimal mark", '[{"a":1.5,"b":2.5}]', { ...GERMAN, columns: [{ path: "a", format: { decimals: 3 } }, "b"] }, "a;b\n1,500;2,5\n"],
  ["so has a formatter by type", '[{"a":1.5,"b":2}]', { ...GERMAN, formatters: { number: { decimals: 1 } } }, "a;b\n1,5;2,0\n"],
  ["so have a default and a function's number", '[{"a":null}]', { ...GERMAN, columns: [{ path: "a", default: 0.5 }, { title: "b", value: () => 1.5 }] }, "a;b\n0,5;1,5\n"],
  ["so has Excel text", '[{"a":1.5,"b":1}]', { ...GERMAN, columns: [{ path: "a", format: { excelText: true } }, "b"] }, 'a;b\n"=""1,5""";1\n'],
  ["a format's own mark wins", '[{"a":1.5,"b":2.5}]', { ...GERMAN, columns: [{ path: "a", format: { decimals: 2, decimal: "." } }, "b"] }, "a;b\n1.50;2,5\n"],
  ["a format's own mark wins without decimals", '[{"a":1.5,"b":2.5}]', { ...GERMAN, columns: [{ path: "a", format: { decimal: "." } }, "b"] }, "a;b\n1.5;2,5\n"],

  ["indexes below an unwound array", ITEMS, { unwind: ["items"], columns: ["items.t[0]", "items.t[-1]"] }, "items.t[0],items.t[-1]\n1,2\n3,4.50\n"],
  ["a filter below an unwound array", ITEMS, { unwind: ["items"], columns: [{ path: "$.items.t[?@ > 1 && @ < 4]", title: "t" }] }, "t\n2\n3\n"],
  ["an index into an unwound array", ITEMS, { unwind: ["items"], columns: ["items.t[0]", "items[1].t[0]"] }, "items.t[0],items[1].t[0]\n1,3\n3,3\n"],
  ["an index into a joined array", '{"t":["p","q"]}', { arrays: "join", columns: ["t", "t[0]", "t[-1]"] }, "t,t[0],t[-1]\np;q,p,q\n"],
  ["an index into an array that a wildcard joins", '{"o":{"t":["p","q"]}}', { arrays: { "o.*": "join" }, columns: ["o.t[0]", { path: "o.t.*", title: "T" }] }, "o.t[0],T\np,p;q\n"],
  ["an unwound array behind an index", '{"a":[{"b":[1]}],"c":[1,2]}', { unwind: ["a[0].b", "c"], unwindMode: "zip", columns: ["a[0].b", "c"] }, "a[0].b,c\n1,1\n,2\n"],
  ["an unwound array behind a key that is a number", '{"y":{"2024":[{"t":[1,2]},{"t":[3]}]}}', { unwind: ["y.2024"], columns: ["y.2024.t[-1]"] }, "y.2024.t[-1]\n2\n3\n"],
  ["a computed path flattens nothing", '{"a":{"t":[1]}}', { unwind: true, flatten: false, columns: ["a.t[-1]", "*"] }, 'a.t[-1],a\n1,"{""t"":[1]}"\n'],
  ["unwind under another keySeparator", '{"o":[{"i":[1,2]}]}', { unwind: ["o.i"], keySeparator: "_" }, "o_i\n1\n2\n"],
  ["unwind in another syntax", '{"o":[{"i":[1,2]}]}', { unwind: ["$.o.i"] }, "o.i\n1\n2\n"],
  ["a wildcard through a joined array", LIKES, { arrays: "join", columns: ["id", "likes.*.l"] }, "id,likes.*.l\n1,x;y\n2,z\n3,\n"],
  ["the same with a title", LIKES, { arrays: "join", columns: ["id", { path: "likes.*.l", title: "L" }] }, "id,L\n1,x;y\n2,z\n3,\n"],
  ["the same where one path is joined", LIKES, { arrays: { likes: "join" }, columns: ["id", { path: "$.likes[*].l", title: "L" }] }, "id,L\n1,x;y\n2,z\n3,\n"],
  ["a blanked cell gets no default", ITEMS, { ...BLANK, columns: [{ path: "id", default: 0 }, { path: "items.n", default: 0 }] }, "id,items.n\n7,0\n,0\n", ["no-match"]],
  ["a blanked cell calls no function", ITEMS, { ...BLANK, columns: [{ path: "id", value: (id) => id.toFixed(0) * 2 }, "items.t[0]", { title: "k", value: () => 9 }] }, "id,items.t[0],k\n14,1,9\n,3,9\n"],
  ["an index into an unwound array is blanked", ITEMS, { ...BLANK, columns: ["items.t[0]", "items[-1].t[0]"] }, "items.t[0],items[-1].t[0]\n1,3\n3,\n"],
  ["a JSON cell that no function sees keeps its numbers", '{"t":[1.50],"s":"x"}', { formatters: { string: (s) => s + s } }, "t,s\n[1.50],xx\n"],
  ["a function gets a record that is a string", '["abc"]', { columns: ["*", { title: "r", value: (_, r) => r }] }, "r\nabc\n", ["no-match"]],

  ["a key called _extra", '{"_extra":1}\n{"b":2}', { lookahead: 1, lateColumns: "collect" }, '_extra,__extra\n1,\n,"{""b"":2}"\n', ["late-column"]],
  ["late keys with one name", '{"id":1}\n{"a.b":1,"a":{"b":2}}', { lookahead: 1, lateColumns: "collect" }, 'id,_extra\n1,\n,"{""a\\\\.b"":1,""a.b"":2}"\n', ["late-column", "late-column"]],
  ["a key column called value", '{"x":1,"y":2}', { select: "*", keyColumn: "value" }, "value,_value\nx,1\ny,2\n"],
  ["a context field called value", '{"value":9,"r":[1]}', { select: "r", context: ["value"] }, "value,_value\n9,1\n"],
  ["context fields with one name", '{"a":{"id":1,"x":{"id":2,"r":[{"n":3}]}}}', { select: "a.*.r.*", context: ["a.id", "a.*.id"] }, "a.id,_a.id,n\n1,2,3\n"],

  ["limit", '[{"a":1},{"a":2},{"a":3}]', { limit: 2 }, "a\n1\n2\n"],
  ["a limit above the count", '[{"a":1}]', { limit: 2 }, "a\n1\n"],
  ["limit 0 gives the header", '[{"a":1},{"b":2}]', { limit: 0 }, "a\n"],
  ["limit counts unwound rows", '[{"t":[1,2,3]},{"t":[4]}]', { limit: 2, unwind: true }, "t\n1\n2\n"],
  ["limit does not count dropped rows", '[{},{"a":1},{},{"a":2},{"a":3}]', { limit: 2, emptyRecords: "drop" }, "a\n1\n2\n"],
  ["limit counts after transforms", "[1,2,3,4]", { limit: 2, transforms: [(n) => n === 1 ? null : n] }, "value\n2\n3\n"],
  ["limit and finalEol", "[1,2,3]", { limit: 2, finalEol: false }, "value\n1\n2"],
  ["a key after the limit gets no column", '[{"a":1},{"b":2}]', { limit: 1 }, "a\n1\n"],
  ["broken JSON after the limit", '[{"a":1},{"a":?', { limit: 1 }, "a\n1\n"],
  ["broken JSON after the limit, with columns", '[{"a":1},{"a":?', { limit: 1, columns: ["a"] }, "a\n1\n"],
  ["broken JSON after the limit, with a filter", '[{"a":1},{"a":?', { limit: 1, select: "$[?@.a]" }, "a\n1\n"],
  ["broken JSON after the limit, with a transform", '[{"a":1},{"a":?', { limit: 1, transforms: [(r) => r] }, "a\n1\n"],
  ["broken UTF-8 after the limit", broken('{"a":"é"}\n{"a":"'), { limit: 1 }, "a\né\n"],
  ["a bad line after the limit is not reported", '{"a":1}\n{?}\n{"a":2}\n', { limit: 1, badRows: "skip" }, "a\n1\n"],
  ["other keys after the limit", '[{"a":1},{"b":2}]', { limit: 1, sameKeys: true }, "a\n1\n"],
  ["broken JSON before the limit", '[{"a":1},{"a":?', { limit: 2 }, { code: "invalid-json" }],
  ["a negative limit", "[]", { limit: -1 }, { code: "invalid-option" }],
];

const parent = { id: 1, kids: [{ n: 2 }] };
parent.kids[0].parent = parent;

const friends = Array.from({ length: 30 }, (_, id) => ({ id, pw: "S" }));
for (const friend of friends) friend.friends = [...friends];
const shared = { pw: "S", n: 1 };

class User {
  #rank = 5;
  pw = "S";
  id = 1;
  get rank() { return this.#rank; }
  above(n) { return this.#rank + n; }
}
class Wrapped extends User {
  toJSON() { return { id: this.id, pw: this.pw }; }
}
const seeing = (value, exclude = ["$..pw"]) => ({ exclude, columns: [{ title: "r", value: (_, record) => value(record) }] });

export const combinedValues = [
  ["excluded, from an instance, which keeps its methods", [new User(), new Wrapped()], seeing((r) => `${r instanceof User} ${r.rank} ${r.above(1)} ${r.pw}`), "r\ntrue 5 6 undefined\ntrue 5 6 undefined\n"],
  ["excluded, from an instance that a function returns", [new User(), new Wrapped()], seeing((r) => r), 'r\n"{""id"":1}"\n"{""id"":1}"\n'],
  ["excluded, from a Map and a Set, which stay what they are", [{ m: new Map([["pw", "S"], ["k", 2]]), s: new Set([{ pw: "S" }]) }], seeing(({ m, s }) => `${m.get("k")} ${m.has("pw")} ${s.size}`), "r\n2 false 1\n"],
  ["excluded, behind a reference back to the record", [parent], seeing(({ kids: [{ parent }] }) => `${parent.kids.length} ${parent.id}`, ["id", "kids.n"]), "r\n1 undefined\n"],
  ["excluded, among objects that all refer to each other", [friends[0]], seeing((r) => Object.keys(r.friends[9].friends[5]).join("+")), "r\nid+friends\n"],
  ["excluded in one of two places of an object", [{ a: shared, b: shared }], seeing((r) => JSON.stringify(r).replaceAll('"', ""), ["a.n", "b.pw"]), 'r\n"{a:{pw:S},b:{n:1}}"\n'],
  ["excluded, in a Map and behind toJSON", [{ u: [new Map([["pw", "S"]]), { toJSON: () => ({ pw: "S" }) }] }], NO_PW, 'u\n"[{},{}]"\n'],
  ["excluded, from a function, in a Map", [{ u: new Map([["pw", "S"]]) }], { ...NO_PW, columns: [{ title: "r", value: (_, r) => r }] }, 'r\n"{""u"":{}}"\n'],
  ["an excluded cycle", [parent], { exclude: ["kids.parent"], unwind: true }, "id,kids.n\n1,2\n"],
  ["a default in a column that a later record brings", [{ id: 1, t: [{}, {}] }, { t: [{ n: 1 }] }], { unwind: true, unwindBlank: true, columns: [{ path: "*", default: 0, format: (n) => n }] }, "id,t.n\n1,0\n,0\n0,1\n"],
  ["a promise after the limit", [{ a: 1 }, { a: Promise.resolve() }], { limit: 1 }, "a\n1\n"],
];

export const limitedRecords = [
  ["limit", "a,b\n1,2\n3,4\n5,6\n", { limit: 2 }, '[{"a":1,"b":2},{"a":3,"b":4}]'],
  ["limit 0", "a,b\n1,2\n", { limit: 0 }, "[]"],
  ["a long row after the limit", "a,b\n1,2\n3,4,5\n", { limit: 1, delimiter: "," }, '[{"a":1,"b":2}]'],
  ["an open quote after the limit", 'a,b\n1,2\n"3,4\n', { limit: 1, delimiter: "," }, '[{"a":1,"b":2}]'],
];
