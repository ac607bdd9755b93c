// deno-fmt-ignore-file
const BOOKS = '{"max":10,"books":[{"t":"a","p":8.50},{"t":"b","p":20},{"t":"c"}]}';
const ORDERS = '{"orders":[{"id":1,"items":[{"n":"x"},{"n":"y"}]},{"items":[{"n":"z"}],"id":2}]}';

export const selectedRows = [
  ["select an array", BOOKS, { select: "books" }, "t,p\na,8.50\nb,20\nc,\n"],
  ["select an object", '{"a":{"b":1}}', { select: "a" }, "b\n1\n"],
  ["select with a wildcard", '{"rows":[{"doc":{"a":1}},{"doc":{"a":2}}]}', { select: "rows.*.doc" }, "a\n1\n2\n"],
  ["select with a filter keeps number text", BOOKS, { select: "$.books[?@.p < 16]" }, "t,p\na,8.50\n"],
  ["select with a filter on the root", BOOKS, { select: "$.books[?@.p > $.max]" }, "t,p\nb,20\n"],
  ["select with JSPath", BOOKS, { select: ".books{.p > 10}" }, "t,p\nb,20\n"],
  ["select with segments", BOOKS, { select: [/^bo/, true] }, "t,p\na,8.50\nb,20\nc,\n"],
  ["select from the end", BOOKS, { select: "$.books[-2:]" }, "t,p\nb,20\nc,\n"],
  ["select in each line", '{"r":[{"a":1}]}\n{"r":[{"a":2}]}', { select: "r" }, "a\n1\n2\n"],
  ["select an empty array", '{"r":[]}', { select: "r" }, ""],
  ["select nothing", BOOKS, { select: "book" }, "", [["no-match", /"max", "books"/]]],
  ["a bad path", BOOKS, { select: "$.books[" }, { code: "invalid-path", column: 9 }],
  ["wrapped records", '{"d":{"r":[{"a":1}]}}', {}, 'd.r\n"[{""a"":1}]"\n', [["wrapped-records", /select to "d\.r"/]]],
  ["context and key", '{"page":3,"users":{"u1":{"age":9}}}', { select: "users.*", context: ["page"], keyColumn: "id" }, "page,id,age\n3,u1,9\n"],
  ["context before and after its rows", ORDERS, { select: "orders.*.items.*", context: [{ path: "orders.*.id", title: "order" }] }, "order,n\n1,x\n1,y\n2,z\n"],
  ["context that comes too late", '{"r":[{"a":1},{"a":2}],"page":3}', { select: "r", context: ["page"], lookahead: 5 }, { code: "late-context" }],
  ["context that is absent", '{"r":[{"a":1}]}', { select: "r", context: ["page"] }, "page,a\n,1\n", ["no-match"]],
  ["context that would hide a key", '{"id":1,"r":[{"id":2}]}', { select: "r", context: ["id"] }, { code: "conflict" }],
  ["the key of a scalar", '{"x":1,"y":2}', { select: "*", keyColumn: "name" }, "name,value\nx,1\ny,2\n"],
];

export const selected = [
  ["the records of an array", '[{"a":1},[2],"x\\n",null]', {}, '[{"a":1},[2],"x\\n",null]'],
  ["the records of NDJSON", '{"a":1}\n2\n', {}, '[{"a":1},2]'],
  ["the one match is not spread", '{"r":[1,2]}', { select: "r" }, "[[1,2]]"],
  ["keys that V8 15 takes for one another", '{"q":1,"\\\\":2} {"q":1,"\\t":3}', {}, '[{"q":1,"\\\\":2},{"q":1,"\\t":3}]'],
  ["a field of each", BOOKS, { select: "books.*.p" }, "[8.5,20]"],
  ["descendants, in document order", '{"a":{"v":{"v":1}},"v":2}', { select: "$..v" }, '[{"v":1},1,2]'],
  ["a negative index", "[1,2,3]", { select: "$[-1]" }, "[3]"],
  ["a JSPath position", BOOKS, { select: ".books.t[1]" }, '["b"]'],
  ["a JSPath union", BOOKS, { select: ".max | .books.p" }, "[10,8.5,20]"],
  ["entries", '{"a":1,"b":2}', { select: "*", emit: "entry" }, '[["a",1],["b",2]]'],
  ["paths", BOOKS, { select: "$.books[?@.p > 9].t", emit: "match" }, '[{"value":"b","path":["books",1,"t"]}]'],
  ["map", "[1,2,3]", { map: (n, [i]) => n === 2 ? undefined : n * 10 + i }, "[10,32]"],
  ["a big number warns", "[9007199254740993]", {}, "[9007199254740992]", ["precision"]],
  ["a big number as a bigint", '[{"n":[9007199254740993,1]}]', { bigNumbers: "bigint" }, '[{"n":["9007199254740993n",1]}]'],
  ["a big number as text", "[1e999,0.1234567890123456789]", { bigNumbers: "text" }, '["1e999","0.1234567890123456789"]'],
  ["a prototype is never read", '{"a":1}', { select: "constructor" }, "[]", ["no-match"]],
  ["a second document", "1 2", { input: "json" }, { code: "invalid-json", column: 3 }],
  ["cut off after the matches", '{"a":1,"b":', { select: "a" }, { code: "truncated" }],
];
