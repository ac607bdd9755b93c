import { lines, MANY, testScripts } from "./shell.ts";

const PAD = "x".repeat(100);
const LATE = lines("id,pad,late", `0,${PAD},`, ",,true", "50002");
const ENDS = "sed -n '1,2p;$p;$='";

testScripts({
  "a.json": '[{"id":9007199254740993,"geo":{"x":1.50}},{"id":2,"note":"é, x"}]',
  "a.csv": "zip;n\r\n00501;1,5\r\n10001;2\r\n",
  "bad.csv": "a,b\n1,2\nx,y,z\n3,4\n",
  "list.txt": "\ufeffnote=Remark\r\n\r\n id \r\n",
  "list.json": '[{"path":"note","title":"a,b","default":"none"}]',
}, [
  ["json2csv of a file", "rowstream json2csv a.json", {
    out: lines("id,geo.x,note", "9007199254740993,1.50,", '2,,"é, x"'),
  }],
  ["csv2json of stdin", "rowstream csv2json -q < a.csv", {
    out: lines("[", '{"zip":"00501","n":1.5},', '{"zip":"10001","n":2}', "]"),
  }],
  ["csv2json --pretty", "echo 'a\n1' | rowstream csv2json --pretty", {
    out: lines(JSON.stringify([{ a: 1 }], null, 2)),
  }],
  ["query", "rowstream query '$..id' a.json", { out: lines("9007199254740993", "2") }],
  ["query as one array", "cat a.json | rowstream query '*.geo' - --output array", {
    out: lines("[", '{"x":1.50}', "]"),
  }],
  [
    "the name of the output picks tabs or NDJSON",
    "rowstream json2csv a.json -o b.tsv && rowstream csv2json -q b.tsv --columns note -o c.jsonl && head -n1 b.tsv && cat c.jsonl",
    { out: lines("id\tgeo.x\tnote", '{"note":null}', '{"note":"é, x"}') },
  ],
  ["an error spells its way out as a flag", "rowstream csv2json bad.csv -o b.json", {
    err: /^rowstream: Row has 3 cells .*line 3.*--bad-rows skip.*\n$/,
    code: 1,
  }],
  ["warnings go to stderr", "rowstream csv2json bad.csv --bad-rows skip --output ndjson", {
    out: lines('{"a":1,"b":2}', '{"a":3,"b":4}'),
    err: /^rowstream: warning: .*line 3.*\n$/,
  }],
  ["cut-off input prints no table", "head -c 50 a.json | rowstream json2csv", {
    err: /line 1/,
    code: 1,
  }],
  ["a missing file", "rowstream json2csv $'no\\e[1m.json'", {
    err: "rowstream: Cannot read no\\u001b[1m.json: there is no such file or folder\n",
    code: 1,
  }],
  ["a folder", "rowstream csv2json .", { err: /it is a folder\n$/, code: 1 }],
  ["a columns file of lines", "rowstream json2csv a.json --columns-file list.txt", {
    out: lines("Remark,id", ",9007199254740993", '"é, x",2'),
  }],
  ["a columns file of JSON", "rowstream json2csv a.json --columns id --columns-file list.json", {
    out: lines('id,"a,b"', "9007199254740993,none", '2,"é, x"'),
  }],
  ["a columns file without columns", "rowstream json2csv a.json --columns-file /dev/null", {
    err: /lists no columns/,
    code: 2,
  }],
  [
    "gzip is known by its content, in joined members, even a byte at a time",
    `(echo '{"a":1}' | gzip; echo '{"a":2}' | gzip) > z
     (head -c1 z; sleep 0.5; tail -c+2 z) | rowstream json2csv -o b.csv.gz && gunzip < b.csv.gz`,
    { out: lines("a", "1", "2") },
  ],
  ["gzip without its end", "gzip < a.json | head -c -4 | rowstream json2csv", {
    err: /cut off/,
    code: 1,
  }],
  [
    "gzip with a wrong checksum",
    "(gzip < a.json | head -c -8; printf 12345678) | rowstream json2csv",
    {
      err: /damaged/,
      code: 1,
    },
  ],
  [
    "with the columns given, a row comes out before the input ends",
    `mkfifo seen; (echo '{"a":1}'; read < seen; echo '{"a":2}') |
     rowstream json2csv --columns a --no-header | (read row; echo > seen; echo $row; cat)`,
    { out: lines("1", "2") },
  ],
]);

testScripts({ "late.json": `${MANY}{"late":true}\n` }, [
  ["a late key: file to stdout", `rowstream json2csv late.json | ${ENDS}`, { out: LATE }],
  [
    "a late key: from a pipe, leaving no spool",
    `cat late.json | rowstream json2csv | ${ENDS}; ls -A $TMPDIR`,
    { out: LATE },
  ],
  [
    "a late key: gzip to gzip",
    `gzip -1 late.json; rowstream json2csv late.json.gz -o b.gz; gunzip < b.gz | ${ENDS}`,
    { out: LATE },
  ],
  [
    "a late key: stdin that starts inside its file",
    `(echo title; cat late.json) > b; (read; rowstream json2csv) < b | ${ENDS}`,
    { out: LATE },
  ],
  [
    "a late key: file to file warns once, and leaves one file",
    `(echo '{"id":"=1"}'; cat late.json) > b; rowstream json2csv b -o c; head -n2 c; ls -A`,
    {
      out: lines("id,pad,late", "'=1,,", "b", "c", "late.json"),
      err: /^rowstream: warning: .*formula.*\n$/,
    },
  ],
  [
    "--all-warnings reports each of thousands of bad lines once",
    "(cat late.json; seq -f '{%g' 1500) > b; rowstream json2csv b --exclude late --bad-rows skip --all-warnings -o c 2>&1 | wc -l",
    { out: lines("1500") },
  ],
  [
    "a pipe of gzip loses nothing to the search for a good row",
    `seq -f '{"n":%g}' 300000 | gzip -1 | rowstream json2csv --columns n --no-header --bad-rows skip | cmp - <(seq 300000)`,
    {},
  ],
  ["--late-columns asks for one pass", "rowstream json2csv late.json --late-columns error > b", {
    err: /"late" first needs a column in record 50001.*--late-columns ignore/,
    code: 1,
  }],
  [
    "no room for the spool",
    "cat late.json | TMPDIR=/dev/null rowstream json2csv; exit ${PIPESTATUS[1]}",
    {
      err: /Cannot keep a copy of the input.*TMPDIR/,
      code: 1,
    },
  ],
]);
