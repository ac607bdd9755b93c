/** The service as it ships: wrangler.toml without a binding, and `rowstream serve`. */
import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { ROUTES } from "../../src/worker/parameters.ts";
import { assertProblem, assertSameText, chunked, curl, MIB, post, table } from "./clients.ts";
import { unzip } from "../export/readers.ts";
import { book, grid } from "../xlsx/books.ts";
import { Validator } from "./deps.ts";
import { startDeno, startWorkerd, testsAgainst } from "./servers.ts";

const test = testsAgainst({ workerd: startWorkerd, Deno: startDeno });

const CSV = "text/csv";
const ARRAY = "application/json";
const LINES = "application/x-ndjson";
const GZIP = { "content-encoding": "gzip" };
const FORM = { "content-type": 'multipart/form-data; boundary="b"' };
const typed = (type) => ({ "content-type": type });
const latin1 = (text) => Uint8Array.from(text, (character) => character.charCodeAt(0));
const part = (disposition, content, more = "") =>
  `--b\r\nContent-Disposition: form-data; ${disposition}\r\n${more}\r\n${content}\r\n`;
const FILE = part('name="upload"; filename="a.json"', '{"a":1}');
const END = "--b--\r\n";
const ONE = gzipSync('{"a":1}\n');
const counting = (count) => Array.from({ length: count }, (_, i) => i);

/** Name, route, body, headers, the type of the answer, and its text, or its value if it is JSON. */
const CONVERSIONS = [
  [
    "JSON to CSV",
    "json2csv",
    '[{"id":1},{"id":2,"geo":{"x":1.50}}]',
    {},
    CSV,
    "id,geo.x\n1,\n2,1.50\n",
  ],
  ["no records", "json2csv?columns=a,b", "[]", {}, CSV, "a,b\n"],
  [
    "options in both cases",
    "json2csv?null-text=NA&finalEol=false&delimiter=tab",
    '{"a":null,"b":1}',
    {},
    CSV,
    "a\tb\nNA\t1",
  ],
  [
    "a repeated list and a bare switch",
    "json2csv?columns=b&columns=t&unwind",
    '{"t":[1,2],"b":0}',
    {},
    CSV,
    "b,t\n0,1\n0,2\n",
  ],
  ["a pattern is only text", "json2csv?exclude=/a/", '{"a":1,"/a/":2}', {}, CSV, "a\n1\n"],
  ["CSV to JSON", "csv2json", "zip;n\n00501;2,5\n", {}, ARRAY, [{ zip: "00501", n: 2.5 }]],
  [
    "CSV to NDJSON",
    "csv2json?output=ndjson&types=string",
    "a\n1\n2\n",
    {},
    LINES,
    '{"a":"1"}\n{"a":"2"}\n',
  ],
  [
    "a dot path",
    "query?path=a.*.id",
    '{"a":[{"id":9007199254740993},{"id":2}]}',
    {},
    LINES,
    "9007199254740993\n2\n",
  ],
  [
    "a JSONPath",
    `query?output=array&path=${encodeURIComponent("$[?@ > 1]")}`,
    "[1,2,3]",
    {},
    ARRAY,
    [2, 3],
  ],
  ["an indented query", "query?path=a&indent=2", '{"a":1}', {}, ARRAY, [1]],
  [
    "curl's default type",
    "json2csv",
    '{"a":"1+1=%32&"}',
    typed("application/x-www-form-urlencoded"),
    CSV,
    "a\n1+1=%32&\n",
  ],
  ["Windows' type for CSV", "csv2json", "a\n1\n", typed("application/vnd.ms-excel"), ARRAY, [{
    a: 1,
  }]],
  [
    "a charset",
    "csv2json",
    latin1("a\n\xc4\xe0\n"),
    typed('text/csv; Charset="windows-1251"'),
    ARRAY,
    [{ a: "Да" }],
  ],
  [
    "a charset as a parameter",
    "csv2json?charset=windows-1251",
    latin1("a\n\xc4\xe0\n"),
    {},
    ARRAY,
    [{ a: "Да" }],
  ],
  [
    "encoding beats the charset",
    "json2csv?encoding=windows-1251",
    latin1('{"a":"\xc4\xe0"}'),
    typed("text/plain; charset=utf-8"),
    CSV,
    "a\nДа\n",
  ],
  ["gzip", "json2csv", ONE, GZIP, CSV, "a\n1\n"],
  ["gzip that is not declared", "json2csv", ONE, {}, CSV, "a\n1\n"],
  [
    "joined gzip files",
    "json2csv",
    Uint8Array.of(...ONE, ...gzipSync('{"b":2}')),
    GZIP,
    CSV,
    "a,b\n1,\n,2\n",
  ],
  ["a form", "json2csv", FILE + END, FORM, CSV, "a\n1\n"],
  [
    "a form with a preamble and other fields",
    "json2csv",
    `hello\r\n${part('name="x"', "1")}${FILE}${part('name="y"; filename=""', "")}${END}bye`,
    FORM,
    CSV,
    "a\n1\n",
  ],
  ["a field named file", "json2csv", part("name=file", '{"a":1}') + END, FORM, CSV, "a\n1\n"],
  [
    "a file that nearly holds the boundary",
    "csv2json",
    part('name="file"', "a\r\n--\r\n-b\r\nx--b") + END,
    FORM,
    ARRAY,
    [{ a: "--" }, { a: "-b" }, { a: "x--b" }],
  ],
  [
    "a file with a charset",
    "json2csv",
    latin1(
      part(
        'name="file"',
        '{"a":"\xc4\xe0"}',
        "Content-Type: text/plain; charset=windows-1251\r\n",
      ) + END,
    ),
    FORM,
    CSV,
    "a\nДа\n",
  ],
  [
    "a gzip file in a form",
    "json2csv",
    latin1(part('name="file"', String.fromCharCode(...ONE)) + END),
    FORM,
    CSV,
    "a\n1\n",
  ],
  ["a form in gzip", "json2csv", gzipSync(FILE + END), { ...FORM, ...GZIP }, CSV, "a\n1\n"],
];

for (const [name, route, body, headers, type, expected] of CONVERSIONS) {
  test(`converts ${name}`, async ({ url }) => {
    const response = await post(`${url}/${route}`, body, headers);
    const text = await response.text();
    assert.deepEqual(type === ARRAY ? JSON.parse(text) : text, expected);
    assert.equal(response.status, 200);
    assert.equal(response.headers.get("content-type"), `${type}; charset=utf-8`);
    assert.equal(response.headers.get("x-content-type-options"), "nosniff");
  });
}

const SPACES = gzipSync(new Uint8Array(100 * MIB).fill(0x20));
const WIDE = "x".repeat(100_000);

/** Name, route, body, headers, status, and members of the problem. */
const REFUSALS = [
  ["broken JSON", "json2csv", '[{"a":1},\n {"a":?}]', {}, 400, {
    code: "invalid-json",
    line: 2,
    column: 7,
    offset: 16,
  }],
  ["cut-off JSON", "query?path=a", '[{"a":1},{"a":', {}, 400, { code: "truncated" }],
  ["a long row", "csv2json", "a,b\n1,2\nx,y,z\n", {}, 400, {
    code: "row-too-long",
    line: 3,
    detail: /badRows=skip/,
  }],
  ["an unknown option", "json2csv?delimeter=;", "[]", {}, 400, {
    code: "invalid-option",
    detail: /Did you mean delimiter/,
  }],
  ["an ill-typed option", "json2csv?quoting=al", "[]", {}, 400, {
    code: "invalid-option",
    detail: /"all"/,
  }],
  ["a URL to fetch", "json2csv?url=/healthz", "[]", {}, 400, { code: "invalid-option" }],
  ["a query without a path", "query", "[]", {}, 400, { code: "invalid-option", detail: /\?path=/ }],
  ["a broken path", "query?path=$[", "[]", {}, 400, { code: "invalid-path" }],
  ["a raised limit", "json2csv?limits.depth=129", "[]", {}, 400, {
    detail: /limits.depth up to 128/,
  }],
  ["a limit raised in JSON", 'json2csv?limits={"columns":20000}', "[]", {}, 400, {
    detail: /limits.columns up to/,
  }],
  ["a limit that is not a number", 'json2csv?limits={"depth":null}', "[]", {}, 400, {
    code: "invalid-option",
  }],
  ["an endless look-ahead", "csv2json?lookahead=Infinity", "a", {}, 400, {
    detail: /lookahead up to/,
  }],
  ["input past a lowered limit", "json2csv?limits.columns=1", '{"a":1,"b":2}', {}, 413, {
    code: "limit",
    detail: /Raise limits.columns \(this server allows up to 16384\)/,
  }],
  ["deep nesting", "query?path=a", "[".repeat(200), {}, 413, {
    code: "limit",
    detail: /\(line 1, column 129\)\. Here limits.depth is at the most that this server allows/,
  }],
  ["a huge record", "json2csv", gzipSync(`{"a":"${"x".repeat(17 * MIB)}"}`), GZIP, 413, {
    code: "limit",
    detail: /limits.recordSize/,
  }],
  [
    "a record of too many rows",
    "json2csv?unwind",
    JSON.stringify({ a: counting(1001), b: counting(1000) }),
    {},
    413,
    { code: "limit" },
  ],
  [
    "huge output from unwinding",
    "json2csv?unwind",
    JSON.stringify({ WIDE, b: counting(10_000) }),
    {},
    413,
    { code: "output-too-large" },
  ],
  [
    "huge output from a sparse table",
    "json2csv?nullText=missing",
    JSON.stringify(counting(10_000).map((i) => ({ [`k${i}`]: 1 }))),
    {},
    413,
    { code: "output-too-large" },
  ],
  [
    "huge output from a path",
    "query?path=$..*..*",
    `${"[".repeat(100)}"${WIDE}"${"]".repeat(100)}`,
    {},
    413,
    { code: "output-too-large" },
  ],
  ["huge output from long names", "csv2json", `${WIDE}\n${"1\n".repeat(10_000)}`, {}, 413, {
    code: "output-too-large",
  }],
  ["a gzip bomb", "json2csv", SPACES, GZIP, 413, { code: "body-too-large", detail: /inflates/ }],
  ["a gzip bomb in gzip", "query?path=a", gzipSync(SPACES), GZIP, 413, { code: "body-too-large" }],
  ["a gzip bomb as a form's preamble", "json2csv", SPACES, { ...FORM, ...GZIP }, 413, {
    code: "body-too-large",
  }],
  [
    "one huge row",
    `json2csv?columns=${Array(2000).fill("WIDE")}`,
    JSON.stringify({ WIDE }),
    {},
    413,
    { code: "limit" },
  ],
  ["cut-off gzip", "json2csv", ONE.subarray(0, -4), GZIP, 400, { code: "truncated" }],
  [
    "gzip with a wrong checksum",
    "json2csv",
    Uint8Array.from(ONE).with(-8, ONE.at(-8) ^ 1),
    GZIP,
    400,
    { code: "invalid-encoding" },
  ],
  ["text that claims to be gzip", "json2csv", '{"a":1}', GZIP, 400, { code: "invalid-encoding" }],
  [
    "bytes that are not in their charset",
    "json2csv",
    latin1('{"a":"\xe9 "}'),
    typed("application/json; charset=utf-8"),
    400,
    { code: "invalid-encoding" },
  ],
  ["another coding", "json2csv", "[]", { "content-encoding": "br" }, 415, {
    code: "unsupported-encoding",
  }],
  ["another type", "json2csv", "[]", typed("image/png"), 415, { code: "unsupported-type" }],
  ["an unknown charset", "json2csv", "[]", typed("text/plain; charset=klingon"), 415, {
    code: "unsupported-charset",
  }],
  ["a form without a boundary", "json2csv", FILE + END, typed("multipart/form-data"), 400, {
    code: "invalid-form",
    detail: /boundary/,
  }],
  ["a form without a file", "json2csv", part('name="x"', "1") + END, FORM, 400, {
    detail: /no file/,
  }],
  ["a form with two files", "json2csv", FILE + FILE + END, FORM, 400, { detail: /two files/ }],
  ["a cut-off form", "csv2json", part('name="file"', "a\n1\n"), FORM, 400, {
    detail: /ends before/,
  }],
  ["a form with endless headers", "json2csv", `--b\r\nX: ${WIDE}`, FORM, 400, {
    detail: /bytes of headers/,
  }],
  ["a form with endless fields", "json2csv", part('name="x"', "").repeat(101), FORM, 400, {
    detail: /100 parts/,
  }],
  ["an unknown route", "json2xml", "[]", {}, 404, { code: "not-found", detail: /\/json2csv/ }],
];

for (const [name, route, body, headers, status, members] of REFUSALS) {
  test(`refuses ${name}`, async ({ url }) => {
    await assertProblem(await post(`${url}/${route}`, body, headers), status, members);
  });
}

test("refuses a conversion by GET", async ({ url }) => {
  const response = await fetch(`${url}/json2csv`);
  assert.equal(response.headers.get("allow"), "POST");
  await assertProblem(response, 405, { code: "method-not-allowed" });
});

test("answers /healthz, for no other origin", async ({ url }) => {
  const response = await fetch(`${url}/healthz`, { headers: { origin: "https://a.example" } });
  assert.deepEqual(await response.json(), { status: "ok" });
  assert.equal(response.headers.get("access-control-allow-origin"), null);
});

test("serves the playground", async ({ url }) => {
  assert.match(await (await fetch(url)).text(), /^<!doctype html>/i);
});

test("describes every option in valid OpenAPI, with defaults that it takes", async ({ url }) => {
  const document = await (await fetch(`${url}/openapi.json`)).json();
  assert.deepEqual(await new Validator().validate(structuredClone(document)), { valid: true });
  for (const [operation, schema] of Object.entries(ROUTES)) {
    const { parameters } = document.paths[`/${operation}`].post;
    const names = parameters.map(({ name }) => name);
    assert.equal(new Set(names).size, names.length);
    for (const { name, description } of parameters) assert.ok(description, name);
    const forCode = ["transforms", "onWarning", "schema", "limits"];
    assert.deepEqual(
      names.filter((name) => !name.startsWith("limits.")).sort(),
      Object.keys(schema).filter((name) => !forCode.includes(name)).sort(),
    );
    const defaults = parameters.flatMap(({ name, required, schema }) =>
      required || "default" in schema ? [[name, schema.default ?? "a"]] : []
    );
    const body = operation === "csv2json" ? "a\n1\n" : '{"a":1}';
    const response = await post(`${url}/${operation}?${new URLSearchParams(defaults)}`, body);
    assert.equal(response.status, 200, await response.text());
  }
});

test("takes what curl sends, raw and as a form", async ({ url }) => {
  for (const args of [["--data-binary", "@-"], ["-F", "file=@-"]]) {
    assert.equal((await curl(`${url}/json2csv`, '{"a":"é"}', args)).body, "a\né\n");
  }
});

const FILENAMES = [
  ["orders.csv", "orders.csv", "orders.csv"],
  ["€ (1)'.csv", "_ (1)'.csv", "%E2%82%AC%20%281%29%27.csv"],
  ['a";\r\nX: %41', "a____X: _41", "a%22%3B__X%3A%20%2541"],
  ["../\\\u202evsc.exe", "..___vsc.exe", "..___vsc.exe"],
];

test("keeps a file name as text", async ({ url }) => {
  for (const [filename, ascii, utf8] of FILENAMES) {
    const response = await post(`${url}/json2csv?${new URLSearchParams({ filename })}`, "[]");
    await response.text();
    assert.equal(
      response.headers.get("content-disposition"),
      `attachment; filename="${ascii}"; filename*=UTF-8''${utf8}`,
    );
  }
});

test("gives warnings as JSON in a header, also those from the end of the body", async ({ url }) => {
  const response = await post(`${url}/json2csv`, `${table(6 * MIB).json}{"名😀":"=1"}`);
  await response.text();
  const [warning, ...others] = JSON.parse(response.headers.get("rowstream-warnings"));
  assert.deepEqual([warning.code, others], ["formula", []]);
  assert.match(warning.message, /"名😀".* formulas=keep/);
});

test("counts a flood of warnings, and keeps one of each kind", async ({ url }) => {
  const body = `{"a":1}\n${"oops\n".repeat(1000)}{"a":"=1"}\n`;
  const response = await post(`${url}/json2csv?input=ndjson&badRows=skip`, body);
  assert.equal(await response.text(), "a\n1\n'=1\n");
  const header = response.headers.get("rowstream-warnings");
  assert.ok(header.length <= 3002);
  assert.deepEqual([...new Set(JSON.parse(header).map(({ code }) => code))], [
    "bad-row",
    "formula",
  ]);
  assert.equal(JSON.parse(header).reduce((sum, { count }) => sum + count, 0), 1001);
  assert.equal(response.headers.get("rowstream-warning-count"), "1001");
});

test("merges a warning that repeats over columns, and its advice works", async ({ url }) => {
  const line = (cell) => `${counting(59).map(cell).join(";")}\n`;
  const body = line((i) => `c${i}`) + line(() => "1,234");
  for (const route of ["csv2json", "convert"]) {
    const [warning, ...others] = await ambiguitiesOf(await post(`${url}/${route}`, body));
    assert.deepEqual([warning.count, others], [59, []]);
    const [advice] = /decimal=\S+/.exec(warning.message);
    assert.deepEqual(await ambiguitiesOf(await post(`${url}/${route}?${advice}`, body)), []);
  }
});

async function ambiguitiesOf(response) {
  assert.equal(response.status, 200, await response.text());
  const warnings = JSON.parse(response.headers.get("rowstream-warnings") ?? "[]");
  return warnings.filter(({ code }) => code === "ambiguous");
}

test("the advice for a wrapper or record that is too large works", async ({ url }) => {
  const { json, csv } = table(3.6e6);
  const wrapped = `{"data":[${json.trim().replaceAll("\n", ",")}]}`;
  const { detail } = await assertProblem(
    await post(`${url}/json2csv?limits.recordSize=2097152`, wrapped),
    413,
    {},
  );
  const [, ...ways] = /(select=[^\s,]+),? or (auto=true)/.exec(detail);
  for (const route of [...ways.map((way) => `json2csv?${way}`), "convert"]) {
    assertSameText(await (await post(`${url}/${route}`, wrapped)).text(), csv);
  }
  const record = JSON.stringify({ a: "x".repeat(17 * MIB) });
  await assertProblem(await post(`${url}/json2csv`, record), 413, {
    detail: /\)\. Here limits.recordSize is at the most .* rowstream command/,
  });
  await assertProblem(await post(`${url}/json2csv?limits.recordSize=9`, record), 413, {
    detail: /Raise limits.recordSize \(this server allows up to \d+\)/,
  });
});

const ORDERS = '{"page":1,"orders":[{"id":1,"items":[{"n":"a"},{"n":"b"}]},{"id":2,"items":[]}]}';

test("/convert writes linked tables, and reads its workbook back", async ({ url }) => {
  const zip = await post(`${url}/convert?tables=linked&excel=false`, ORDERS);
  assert.equal(zip.headers.get("content-type"), "application/zip");
  assert.equal(
    (await unzip(await zip.bytes()))["items.csv"],
    "_row,_parent,_index,n\n1,1,0,a\n2,1,1,b\n",
  );

  const response = await post(`${url}/convert?tables=linked&filename=a.xlsx`, ORDERS);
  const type = response.headers.get("content-type");
  const workbook = await response.bytes();
  for (
    const [body, headers] of [[workbook, typed(type)], [gzipSync(workbook)], [asForm(workbook)]]
  ) {
    const items = await post(`${url}/convert?sheet=items&columns=n`, body, headers);
    assert.deepEqual(await items.json(), [{ n: "a" }, { n: "b" }]);
  }
  await assertProblem(await post(`${url}/convert?tables=linked&to=csv`, ORDERS), 400, {
    detail: /to=xlsx or to=zip/,
  });
});

test("a large body may have fewer linked tables than a small one", async ({ url }) => {
  const record = JSON.stringify(Object.fromEntries(counting(20).map((i) => [`t${i}`, [{ a: 1 }]])));
  const route = `${url}/convert?tables=linked&auto=false`;
  assert.equal(
    Object.keys(await unzip(await (await post(route, asForm(record))).bytes())).length,
    22,
  );
  const large = record.padEnd(2 * MIB);
  const { detail } = await assertProblem(await post(route, large), 413, { detail: /16 .*link/ });
  assert.doesNotMatch(detail, /Raise/);
  const two = await post(`${route}&link=t0`, large);
  assert.ok("t0.csv" in await unzip(await two.bytes()));
}, "workerd");

test("/inspect gives options that /convert takes", async ({ url }) => {
  const sheet = book({ Sales: grid([["Report"], [], ["id", "n"], [1, 2], [3, 4]]) });
  for (
    const [body, format] of [[ORDERS, "json"], ["Title\n\na;b\n1,5;x\n2,5;y\n", "csv"], [
      sheet,
      "xlsx",
    ]]
  ) {
    const { tables, options, ...facts } = await (await post(`${url}/inspect`, body)).json();
    assert.deepEqual([facts.format, tables[0].rows], [format, 2]);
    const query = new URLSearchParams({ auto: false });
    for (const [name, value] of Object.entries(options)) {
      query.set(name, typeof value === "object" ? JSON.stringify(value) : value);
    }
    const [guessed, pinned] = await Promise.all(
      ["", query].map(async (query) => await (await post(`${url}/convert?${query}`, body)).text()),
    );
    assert.equal(pinned, guessed);
  }
});

test("/convert and /inspect keep the limits on tables, workbooks and gzip", async ({ url }) => {
  const nested = JSON.stringify(Object.fromEntries(counting(40).map((i) => [`t${i}`, [{ a: 1 }]])));
  await assertProblem(await post(`${url}/convert?tables=linked&auto=false`, nested), 413, {
    code: "limit",
  });
  const workbook = book({ Sheet: grid([["a"], [1]]) });
  for (const route of ["convert", "inspect"]) {
    await assertProblem(await post(`${url}/${route}?limits.inflatedSize=9`, workbook), 413, {
      code: "limit",
    });
    await assertProblem(
      await post(`${url}/${route}?limits.sharedStrings=999999999`, workbook),
      400,
      { detail: /up to/ },
    );
    await assertProblem(await post(`${url}/${route}`, SPACES), 413, {});
    await assertProblem(await post(`${url}/${route}`, gzipSync(ONE)), 400, { detail: /once/ });
  }
});

const { json, csv, rows } = table(7.8 * MIB);
const fullBody = (end) => json.padEnd(8 * MIB - end.length) + end;
const asForm = (text) => {
  const form = new FormData();
  form.set("file", new Blob([text]), "a.json");
  return form;
};

for (const [way, wrap] of Object.entries({ raw: String, chunked, "in a form": asForm })) {
  test(`8 MiB ${way}: a key in the last record gets its column`, async ({ url }) => {
    const response = await post(`${url}/json2csv`, wrap(fullBody('{"late":1}')));
    const expected = `${csv.replaceAll("\n", ",\n").replace(",\n", ",late\n")},,1\n`;
    assertSameText(await response.text(), expected);
    assert.equal(response.headers.get("rowstream-streamed"), null);
  });

  test(`8 MiB ${way}: a fault in the last byte gets its status`, async ({ url }) => {
    const response = await post(`${url}/json2csv?columns=id,text`, wrap(fullBody("?")));
    await assertProblem(response, 400, { code: "invalid-json", line: rows + 1 });
  });
}

test("the last row of a large CSV body decides its column's type", async ({ url }) => {
  const response = await post(`${url}/csv2json?columns=id`, `${csv}007,x\n`);
  const records = await response.json();
  assert.deepEqual([records[1], records.at(-1)], [{ id: "1" }, { id: "007" }]);
});

test("a fault after more output than is kept still gets its status", async ({ url }) => {
  const body = `${JSON.stringify({ WIDE, b: counting(200) })}\n{"b":`;
  const response = await post(`${url}/json2csv?unwind&columns=WIDE,b`, body);
  await assertProblem(response, 400, { code: "truncated" });
});

test("50 conversions at once each get their own result", async ({ url }) => {
  await Promise.all(
    counting(50).map(async (i) => {
      const { json, csv } = table(i % 10 === 0 ? 9 * MIB : 20_000 * i, `request ${i}`);
      const wrap = [String, chunked, gzipSync, asForm][i % 4];
      assertSameText(await (await post(`${url}/json2csv`, wrap(json))).text(), csv);
    }),
  );
});
