import { lines, testScripts } from "./shell.ts";

const append = (old, json, flags = "") =>
  `printf '${old}' > b.csv; echo '${json}' | rowstream json2csv -o b.csv --append ${flags}; s=$?; cat b.csv; exit $s`;

testScripts({}, [
  [
    "--append starts a file, and then adds neither header nor BOM",
    `for n in 1 2; do echo "{\\"a\\":$n}" | rowstream json2csv -o b.csv --append --excel; done; cat b.csv`,
    { out: "\ufeffa\r\n1\r\n2\r\n" },
  ],
  ["--append follows the order of the header", append("a,b,c\\n1,2,3\\n", '{"c":6,"a":4}'), {
    out: lines("a,b,c", "1,2,3", "4,,6"),
  }],
  [
    "--append follows the dialect, and ends an open line",
    append('a;"b;c"\\r\\n1;2', '{"a":"x;y","b;c":4}'),
    { out: 'a;"b;c"\r\n1;2\r\n"x;y";4\r\n' },
  ],
  [
    "--append finds a guarded name, and needs no column for null",
    append("\\047=a,g.x\\n", '{"=a":1,"g":null}'),
    {
      out: lines("'=a,g.x", "1,"),
    },
  ],
  ["--append refuses a value without a column", append("a,b\\n1,2\\n", '{"a":3} {"c":4}'), {
    out: lines("a,b", "1,2"),
    err: /The header of b.csv, "a,b", has no column "c" \(record 2\)/,
    code: 1,
  }],
  ["--append --no-header checks nothing", append("1,2\\n", '{"a":3,"b":4}', "--no-header"), {
    out: lines("1,2", "3,4"),
  }],
  ["--append to a file that is only a BOM", append("\\357\\273\\277", '{"a":1}', "--bom"), {
    out: "\ufeffa\n1\n",
  }],
  ["--append mixes no encodings", append("a\\ncaf\\351\\n", '{"a":"é"}'), {
    out: "a\ncaf\ufffd\n",
    err: /not UTF-8/,
    code: 1,
  }],
  [
    "--append to gzip",
    `printf 'a,b\\n1,2' | gzip > b; echo '{"b":3}' | rowstream json2csv -o b --append; gunzip < b`,
    { out: lines("a,b", "1,2", ",3") },
  ],
  ["--append needs a file", "rowstream json2csv --append", { err: /-o/, code: 2 }],
]);
