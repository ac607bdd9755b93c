/**
 * Name, input, the CSV that it gives with no options, and the options that pin that. Each shape is
 * followed by its look-alikes, on which the guess must not fire.
 */
const many = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const lines = (...rows) => rows.flat().map((row) => `${row}\n`).join("");
const cell = (value) => `"${JSON.stringify(value).replaceAll('"', '""')}"`;
const IDS = [{ id: 1 }, { id: 2 }];
const ITEMS = [{ sku: "a", n: 1 }, { sku: "b", n: 2 }];

export const SHAPES = [
  ["a plain array", IDS, "id\n1\n2\n", {}],
  ["NDJSON", '{"id":1}\n{"id":2}\n', "id\n1\n2\n", {}],

  ["a wrapper", { page: 1, items: IDS }, "id\n1\n2\n", { select: "items.*" }],
  ["a wrapper through arrays", { r: [{ hits: { hits: IDS } }] }, "id\n1\n2\n", {
    select: "r.*.hits.hits.*",
  }],
  ["a wrapper around one record", { total: 1, issues: [{ id: 1 }] }, "id\n1\n", {
    select: "issues.*",
  }],
  ["a wrapper around none", { total: 0, results: [] }, "", { select: "results" }],
  [
    "a wrapper with a longer schema",
    { fields: many(9, (i) => ({ name: `f${i}`, type: "t" })), data: IDS },
    "id\n1\n2\n",
    { select: "data.*" },
  ],
  ["the larger of two lists", { tags: [{ t: 1 }], posts: ITEMS }, "sku,n\na,1\nb,2\n", {
    select: "posts.*",
  }],
  ["an answer to a call with an ID", { jsonrpc: "2.0", id: 5, result: IDS }, "id\n1\n2\n", {
    select: "result.*",
  }],
  ["a heading before the list", [{ page: 1, pages: 1 }, IDS], "id\n1\n2\n", { select: "1.*" }],
  ["pages in an array", [{ page: 1, data: [IDS[0]] }, { page: 2, data: [IDS[1]] }], "id\n1\n2\n", {
    select: "*.data.*",
  }],
  ["pages as NDJSON", '{"next":"b","items":[{"id":1}]}\n{"items":[{"id":2}]}', "id\n1\n2\n", {
    select: "items.*",
  }],
  ["a list of scalars", { names: ["a", "b"] }, "value\na\nb\n", { select: "names.*" }],
  ["a key that is no plain name", { "a.b": { "@graph": IDS } }, "id\n1\n2\n", {
    select: '$["a.b"]["@graph"][*]',
  }],
  [
    "not: an order",
    { id: 7, customer: "Ann", items: ITEMS },
    `id,customer,items\n7,Ann,${cell(ITEMS)}\n`,
    {},
  ],
  [
    "not: an order with a number",
    { order_number: 7, items: ITEMS },
    `order_number,items\n7,${cell(ITEMS)}\n`,
    {},
  ],
  [
    "not: an event",
    { event: "paid", data: { id: 1, lines: ITEMS } },
    `event,data.id,data.lines\npaid,1,${cell(ITEMS)}\n`,
    {},
  ],
  [
    "not: a person",
    { name: "A", age: 3, city: "B", pets: ITEMS },
    `name,age,city,pets\nA,3,B,${cell(ITEMS)}\n`,
    {},
  ],
  [
    "not: a record with tags",
    { name: "A", tags: ["x", "y"] },
    `name,tags\nA,${cell(["x", "y"])}\n`,
    {},
  ],
  [
    "not: records with lists",
    [{ team: "a", data: IDS }, { team: "b", data: IDS }],
    lines("team,data", `a,${cell(IDS)}`, `b,${cell(IDS)}`),
    {},
  ],

  [
    "a wrapper around one object",
    { order: { id: 7, items: ITEMS } },
    `id,items\n7,${cell(ITEMS)}\n`,
    {
      select: "order",
    },
  ],
  [
    "a list under a short heading",
    { id: 7, name: "Chat", posts: many(9, (n) => ({ n, by: "A", text: "hi" })) },
    lines("n,by,text", many(9, (n) => `${n},A,hi`)),
    { select: "posts.*" },
  ],
  [
    "not: the lines of an order",
    { id: 7, name: "Ann", lines: many(9, (n) => ({ n, sku: "A", text: "hi" })) },
    /^id,name,lines\n7,/,
    {},
  ],
  [
    "not: a record with many links",
    { name: "A", region: "B", words: "C", members: many(50, (n) => `u${n}`) },
    /^name,region,words,members\nA,/,
    {},
  ],
  [
    "the results of several queries",
    { sets: [{ columns: ["ms"], rows: [[5]] }, { columns: ["t", "v"], rows: [[1, 2], [3, 4]] }] },
    "t,v\n1,2\n3,4\n",
    { select: "sets.1.rows.*", fieldNames: ["t", "v"] },
  ],
  [
    "not: the names of another result",
    [{ columns: ["t", "v"], rows: [[1, 2]] }, { columns: ["x"], rows: many(30, () => [3, 4]) }],
    /^3,4\n/,
    { select: "1.rows.*" },
  ],
  ["the entries of a map", [["a", IDS[0]], ["b", IDS[1]]], "key,value.id\na,1\nb,2\n", {
    fieldNames: ["key", "value"],
  }],
  [
    "not: sections with the same keys",
    { pets: { a1: { n: 1, m: 2 }, a2: { n: 3, m: 4 } }, scores: { a1: 5, a2: 6 } },
    "key,n,m\na1,1,2\na2,3,4\n",
    { select: "pets.*", keyColumn: "key" },
  ],
  ["a map of records", { users: { u1: { n: "A" }, u2: { n: "B" } } }, "key,n\nu1,A\nu2,B\n", {
    select: "users.*",
    keyColumn: "key",
  }],
  ["a map by names", { ann: { age: 1 }, bob: { age: 2 } }, "key,age\nann,1\nbob,2\n", {
    select: "*",
    keyColumn: "key",
  }],
  ["a map of records with a key", { a1: { key: 1 }, a2: { key: 2 } }, "_key,key\na1,1\na2,2\n", {
    select: "*",
    keyColumn: "_key",
  }],
  ["a map of scalars", { EUR: 1, USD: 1.10 }, "key,value\nEUR,1\nUSD,1.1\n", {
    select: "*",
    keyColumn: "key",
  }],
  [
    "a map of lists",
    { "2024-01": [IDS[0]], "2024-02": IDS },
    "key,index,id\n2024-01,0,1\n2024-02,0,1\n2024-02,1,2\n",
    { select: "*.*", keyColumn: ["key", "index"] },
  ],
  [
    "a map of maps",
    { y1: { DE: { n: 1 }, US: { n: 2 } }, y2: { DE: { n: 3 } } },
    "key,key_2,n\ny1,DE,1\ny1,US,2\ny2,DE,3\n",
    { select: "*.*", keyColumn: ["key", "key_2"] },
  ],
  ["not: a flat record", { lat: 1, lng: 2, alt: 3 }, "lat,lng,alt\n1,2,3\n", {}],
  ["not: sections", { db: { host: "h" }, log: { level: 1 } }, "db.host,log.level\nh,1\n", {}],
  [
    "not: two addresses",
    { id: 1, billing: { city: "A" }, shipping: { city: "B" } },
    "id,billing.city,shipping.city\n1,A,B\n",
    {},
  ],

  ["names beside rows", '{"columns":["t","v"],"values":[[1,2.50]]}', "t,v\n1,2.50\n", {
    select: "values.*",
    fieldNames: ["t", "v"],
  }],
  [
    "names as objects, deeper",
    { rows: [[1, 2, 3]], meta: { schema: [{ name: "t" }, { name: "v" }, { name: "t" }] } },
    "t,v,t_2\n1,2,3\n",
    { select: "rows.*", fieldNames: ["t", "v", "t"] },
  ],
  ["names in the first row", { values: [["t", "v"], ["a", 1]] }, "t,v\na,1\n", {
    select: "values.*",
    fieldNames: true,
  }],
  [
    "names beside columns",
    { fields: ["t", "v"], values: [[1, 2, 3], [4, 5, 6]] },
    "t,v\n1,4\n2,5\n3,6\n",
    { select: "values", fieldNames: ["t", "v"], transpose: true },
  ],
  [
    "series with names",
    { series: ["a", "b"].map((host) => ({ host, columns: ["t"], values: [[1]] })) },
    "series.host,t\na,1\nb,1\n",
    {
      select: "series.*.values.*",
      context: [{ path: "series.*.host", title: "series.host" }],
      fieldNames: ["t"],
    },
  ],
  ["not: names of another number", { columns: ["t"], data: [[1, 2], [3, 4]] }, "1,2\n3,4\n", {
    select: "data.*",
  }],
  ["not: rows of words", [["a", "b"], ["c", "d"]], "a,b\nc,d\n", {}],

  ["columns as arrays", { a: [1, 2], b: [3, 4] }, "a,b\n1,3\n2,4\n", {
    select: "$",
    transpose: true,
  }],
  ["columns as maps by index", { a: { 0: 1, 1: 2 }, b: { 0: 3, 1: 4 } }, "a,b\n1,3\n2,4\n", {
    select: "$",
    transpose: true,
  }],
  ["columns beside a status", { t: [1, 2], v: [3, 4], status: "ok" }, "t,v\n1,3\n2,4\n", {
    select: "$",
    transpose: ["t", "v"],
  }],
  [
    "columns by date",
    {
      a: Object.fromEntries(many(5, (i) => [`2024-0${i + 1}`, i])),
      b: Object.fromEntries(many(5, (i) => [`2024-0${i + 1}`, 0])),
    },
    lines("key,a,b", many(5, (i) => `2024-0${i + 1},${i},0`)),
    { select: "$", keyColumn: "key", transpose: true },
  ],
  [
    "not: two short lists of a record",
    { name: "A", x: [1, 2], y: [3, 4] },
    'name,x,y\nA,"[1,2]","[3,4]"\n',
    {},
  ],
  [
    "not: records by index",
    { 0: { a: 1, b: 2 }, 1: { a: 3, b: 4 } },
    'key,a,b\n"0",1,2\n"1",3,4\n',
    { select: "*", keyColumn: "key" },
  ],

  [
    "keys that are data",
    many(200, (id) => ({
      id,
      deps: { [`pad-${id.toString(26).replace(/\d/g, (d) => "qrstuvwxyz"[d])}`]: "1" },
    })),
    /^id,deps\n0,"\{""pad-q"":""1""\}"\n/,
    { maps: ["deps"] },
  ],
  [
    "not: optional fields",
    many(200, (id) => ({ id, opt: { ["abcdefghijklmnopqrst"[id % 20] + "_flag"]: true } })),
    /^id,opt.a_flag,opt.b_flag/,
    {},
  ],
  [
    "not: the same codes in each record",
    many(
      9,
      () => ({ name: { de: "a", en: "b", es: "c", fr: "d", it: "e", ja: "f", nl: "g", pl: "h" } }),
    ),
    /^name.de,name.en/,
    {},
  ],

  [
    "Extended JSON",
    [{ _id: { $oid: "5".repeat(23) + "a" }, n: { $numberLong: "5" } }],
    `_id,n\n${"5".repeat(23)}a,5\n`,
    { extendedJson: true },
  ],
  [
    "typed values",
    { Items: [{ n: { N: "1.50" }, m: { M: { s: { S: "x" } } } }], Count: 1 },
    "n,m.s\n1.50,x\n",
    { select: "Items.*", typedJson: true },
  ],
  [
    "typed values by longer names",
    [{
      fields: { n: { integerValue: "1" }, t: { arrayValue: { values: [{ booleanValue: true }] } } },
    }],
    "fields.n,fields.t\n1,[true]\n",
    { typedJson: true },
  ],
  ["not: sizes", [{ stock: { S: 3 }, fit: { M: "ok" } }], "stock.S,fit.M\n3,ok\n", {}],
  ["not: other keys beside a wrapper's", [{ q: { $date: 1, x: 2 } }], "q.$date,q.x\n1,2\n", {}],

  ...Object.entries({
    "an assignment": 'window.YTD["a"].part0 = [{"id":1},{"id":2}];',
    "an export": 'export default [{"id":1},{"id":2}]',
    "a call": '/**/ typeof cb === "function" && cb([{"id":1},{"id":2}]);',
    "a guard": `)]}'\n[{"id":1},{"id":2}]`,
    "record separators": '\x1e{"id":1}\n\x1e{"id":2}\n',
    "comments": '// é\n[{"id"/* a */:1}, # b\n{/* c */"id":2}] // d',
    "trailing commas": '[{"id":1,},{"id":2},/* x */]',
    "commas between lines": '{"id":1},\n{"id":2},\n',
    "a fence": 'Here it is:\n```json\n[{"id":1},{"id":2}]\n```\nAnything else?',
  }).map(([name, text]) => [`near-JSON: ${name}`, text, "id\n1\n2\n", { lenient: true }]),
  ["near-JSON: NaN", '[{"a":NaN,"b":[Infinity,1,]}]', 'a,b\nNaN,"[""Infinity"",1]"\n', {
    lenient: true,
  }],
  ["not: such text in strings", [{ a: "NaN // x,]" }], 'a\n"NaN // x,]"\n', {}],
].map((
  [name, input, ...rest],
) => [name, typeof input === "string" ? input : JSON.stringify(input), ...rest]);
