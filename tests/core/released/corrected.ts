// deno-fmt-ignore-file
/**
 * The wrong results of release 0.1.0 that were corrected. Only a misreading belongs here: a result
 * that was faithful to its input stays, however unhelpful.
 *
 * To add one, give the `kind` of conversion (the end of its name in inputs.ts), an `example` of
 * `[input, options, result then, result now]`, and `covers`, which is given a run that differs as
 * `{ input, options, before, now }` and says whether the correction explains it. Keep that narrow:
 * what it covers is no longer guarded.
 */

const columnsOf = ({ columns = [] }) => columns.map((it) => it.path || it.title ? it : { path: it });
const hasColumn = (options, test) => columnsOf(options).some(test);
const joins = ({ arrays = {} }) => arrays === "join" || Object.values(arrays).includes("join");
const isComputed = ({ path, title }) => /-1|\?/.test(path) || (title && /\*|\.\./.test(path));
const withoutZeros = ({ output }) => String(output).replaceAll(".50", ".5");
const jsonOf = (input) => typeof input === "string" ? input : JSON.stringify(input, (_, it) => typeof it === "bigint" ? 0 : it);
const hasArrayAsRecord = ({ input, options }) =>
  /^\[|[[\]},]\s*\[|\n\[/.test(jsonOf(input).replace(options.input === "ndjson" ? "" : /^\[/, "")) || options.select;

export const CORRECTED = [
  {
    name: "what is excluded showed in indexed or unwound arrays, in arrays of arrays and in collected keys",
    kind: "to CSV",
    example: ['[{"u":[{"n":1,"pw":"S"}]}]', { arrays: "index", exclude: ["u.pw"] }, "u.0.n,u.0.pw\n1,S\n", "u.0.n\n1\n"],
    covers: (run) => run.options.exclude && (run.options.arrays || run.options.lateColumns === "collect" || hasArrayAsRecord(run) ||
      (run.options.unwind && run.options.exclude.includes("a[0]"))),
  },
  {
    name: "what is excluded was seen by functions and computed paths",
    kind: "to CSV",
    example: ['{"pw":"S"}', { exclude: ["pw"], columns: [{ title: "all", value: (_, r) => r }] }, 'all\n"{""pw"":""S""}"\n', "all\n{}\n"],
    covers: ({ options }) => options.exclude && hasColumn(options, (it) => it.value || isComputed(it)),
  },
  {
    name: "a format ignored the decimal mark of the dialect",
    kind: "to CSV",
    example: ['{"a":1.5,"b":2.5}', { delimiter: ";", decimal: ",", columns: [{ path: "a", format: { decimals: 3 } }, "b"] }, "a;b\n1.500;2,5\n", "a;b\n1,500;2,5\n"],
    covers: ({ options, before, now }) => options.decimal === "," && !before.error && !now.error &&
      String(before.output).replace(/[.,"'\\]/g, "") === String(now.output).replace(/[.,"'\\]/g, ""),
  },
  {
    name: "a column through a joined array vanished, or was not joined",
    kind: "to CSV",
    example: ['{"id":1,"t":[{"l":"x"},{"l":"y"}]}', { arrays: "join", columns: ["id", "t.*.l"] }, "id\n1\n", "id,t.*.l\n1,x;y\n"],
    covers: ({ options }) => joins(options) && hasColumn(options, ({ path }) => /.\*|\*.|\.\.|\[|\.0/.test(path)),
  },
  {
    name: "an index or a computed path found nothing in an unwound array",
    kind: "to CSV",
    example: ['{"a":[{"t":[1,2]}]}', { unwind: ["a"], columns: ["a.t[-1]"] }, "a.t[-1]\n\n", "a.t[-1]\n2\n"],
    covers: ({ options }) => options.unwind && hasColumn(options, (it) => isComputed(it) || /\[|\.0/.test(it.path)),
  },
  {
    name: "keySeparator kept unwind from going through an array",
    kind: "to CSV",
    example: ['{"o":[{"i":[1,2]}]}', { unwind: ["o.i"], keySeparator: "_" }, 'o\n"[{""i"":[1,2]}]"\n', "o_i\n1\n2\n"],
    covers: ({ options }) => options.keySeparator && String(options.unwind).includes("."),
  },
  {
    name: "unwindBlank filled the cells that it had to blank with a default or a computed value",
    kind: "to CSV",
    example: ['{"id":1,"t":[1,2]}', { unwind: ["t"], unwindBlank: true, columns: [{ path: "id", default: 0 }, "t"] }, "id,t\n1,1\n0,2\n", "id,t\n1,1\n,2\n"],
    covers: ({ options }) => options.unwindBlank && hasColumn(options, (it) => it.path && (it.value || "default" in it || isComputed(it))),
  },
  {
    name: "a JSON cell that no function saw lost the text of its numbers",
    kind: "to CSV",
    example: ['{"t":[1.50]}', { formatters: { boolean: Number } }, "t\n[1.5]\n", "t\n[1.50]\n"],
    covers: ({ before, now }) => !before.error && !now.error && withoutZeros(before) === withoutZeros(now) && before.output !== now.output,
  },
  {
    name: "a context or key column was hidden by the made-up column \"value\"",
    kind: "selected JSON to CSV",
    example: ['{"x":1}', { select: "*", keyColumn: "value" }, "value\n1\n", "value,_value\nx,1\n"],
    covers: ({ options }) => options.keyColumn === "value",
  },
  {
    name: "two apostrophes merged rows that had a quote in them",
    kind: "CSV to JSON",
    example: ["id\tnote\n1\t\"Hi\" he\n2\t'tis\n3\tkids'\n", { output: "ndjson" }, '{"id":1,"note":"\\"Hi\\" he"}\n{"id":2,"note":"tis\\n3\\tkids"}\n', '{"id":1,"note":"\\"Hi\\" he"}\n{"id":2,"note":"\'tis"}\n{"id":3,"note":"kids\'"}\n'],
    covers: ({ input }) => /"[^]*'[^]*\n[^]*'/.test(input) && /\t"[^"\t\n]*"[^"\t\r\n]/.test(input),
  },
  {
    name: "a dot was a decimal point beside numbers that it groups",
    kind: "CSV to records",
    example: ["a,b\n1.700.000,914.000\n", {}, [{ a: "1.700.000", b: 914 }], [{ a: "1.700.000", b: "914.000" }]],
    covers: ({ input }) => /\d\.\d{3}[.,]\d/.test(input) && /\d\.\d{3}(?![.,]?\d)/.test(input),
  },
  {
    name: "the one row with a separator too many was shifted",
    kind: "CSV to records",
    example: ["a,b,c\n1,x,\n2,,y,\n3,z,\n", {}, [{ a: 1, b: "x", c: null }, { a: 2, b: null, c: "y" }, { a: 3, b: "z", c: null }], "row-too-long"],
    covers: ({ before, now }) => now.error === "row-too-long" && before.warnings.includes("skipped"),
  },
  {
    name: "the number of a repeated name became a nested key",
    kind: "CSV to records",
    example: ["Cur.,Cur.\na,b\n", {}, [{ "Cur.": "a", Cur: { _2: "b" } }], [{ "Cur.": "a", "Cur._2": "b" }]],
    covers: ({ now }) => /\._\d+"/.test(JSON.stringify(now.output)),
  },
  {
    name: "a title outside the first cell was the header",
    kind: "CSV to records",
    example: [",Report,\n,,\na,b,c\n1,2,3\n", {}, [{ column_1: "a", Report: "b", column_3: "c" }, { column_1: "1", Report: "2", column_3: "3" }], [{ a: 1, b: 2, c: 3 }]],
    covers: ({ before, now }) => /column_1/.test(JSON.stringify(before.output)) && now.warnings.includes("skipped") && !now.warnings.includes("header"),
  },
  {
    name: "a column that was given as numbers did not read amounts",
    kind: "CSV to records",
    example: ["a\n($5.00)\nn/a\n", { types: "number" }, [{ a: "($5.00)" }, { a: "n/a" }], [{ a: -5 }, { a: null }]],
    covers: ({ options, before }) => /number/.test(JSON.stringify(options.types)) && before.warnings.includes("mixed-types"),
  },
];
