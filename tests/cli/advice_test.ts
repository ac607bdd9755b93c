/** What the commands say of an input or an output that is not theirs, and of faults that repeat. */
import { lines, testScripts } from "./shell.ts";

const numbered = (line) => lines(...Array.from({ length: 1000 }, (_, i) => line(i)));

testScripts({
  "a.json": '[{"a":1}]',
  "my table.csv": '"a","b"\n1,2\n3,4\n',
  "log.json": lines("started, at last", '{"a":1,"b":2}', '{"a":3,"b":4}'),
  "junk.json": numbered((i) => `{"a":${i}`),
}, [
  [
    "CSV is named as such, with a command that works",
    `rowstream export 'my table.csv' --bad-rows skip -o b.zip 2> said; echo $?; cat said
     eval "$(sed 's/.*it with: //' said) -q"; head -c2 b.zip`,
    {
      out: lines(
        "1",
        "rowstream: Input is CSV, not JSON. Convert it with: rowstream convert 'my table.csv' -o b.zip",
      ) + "PK",
    },
  ],
  ["also from a pipe", "gzip < my*.csv | rowstream json2csv", { err: /Input is CSV/, code: 1 }],
  [
    "NDJSON under a line of text is not",
    "rowstream json2csv log.json; rowstream json2csv -q log.json --bad-rows skip",
    { out: lines("a,b", "1,2", "3,4"), err: /--bad-rows skip\n$/ },
  ],
  ...["json2csv", "convert", "query '$'"].map((command) => [
    `${command} fails if no row could be read`,
    `cat junk.json | rowstream ${command} --input ndjson --bad-rows skip -o b; echo $?; test ! -e b`,
    { out: "1\n", err: /^rowstream: No row could be read: 1,000 bad rows.*line 1.*\n$/ },
  ]),
  [
    "csv2json does too",
    "printf 'a,b\\n1,2,3\\n4,5,6\\n' | rowstream csv2json --skip-lines 0 --bad-rows skip",
    { err: /^rowstream: No row could be read: 2 bad rows/, code: 1 },
  ],
  ["a file without rows is no failure", "echo '[]' | rowstream json2csv -q --bad-rows skip", {}],
  [
    "a warning that repeats is counted",
    `(cat junk.json; echo '{"a":1}') | rowstream json2csv --input ndjson --bad-rows skip`,
    {
      out: "a\n1\n",
      err:
        /^(rowstream: warning: .*line \d.*\n){5}rowstream: warning: 995 more .*--all-warnings.*\n$/,
    },
  ],
  [
    "warnings are merged over columns",
    `echo '{"a":"=1","b":"=2","c":"=3"}' | rowstream json2csv > /dev/null`,
    { err: /^rowstream: warning: .*"a".*The same goes for "b", "c".*--formulas keep.*\n$/ },
  ],
  [
    "no flag is advised that the command lacks",
    `echo '[[{"a":1}]]' | rowstream json2csv 2>&1 > b | grep -c -- --batch`,
    {
      out: "0\n",
      code: 1,
    },
  ],
  [
    "json2csv and csv2json write a real workbook",
    "rowstream json2csv -q a.json -o b.xlsx; rowstream csv2json -q my*.csv -o c.xlsx; rowstream -q b.xlsx c.xlsx --from xlsx --to csv",
    { out: lines("a,b", "1,", "1,2", "3,4") },
  ],
  [
    "and refuse the name of another format",
    "rowstream json2csv a.json -o b.xls; rowstream csv2json a.json -o b.csv; echo $?; ls b.* 2> /dev/null | wc -l; :",
    {
      out: "2\n0\n",
      err: /b.xls would hold CSV[^]*b.csv would hold JSON.*rowstream convert a.json -o b.csv\n$/,
    },
  ],
]);

/** Runs a command, and then again with the flags that `pattern` finds in its warning. */
const following = (command, pattern) =>
  `${command} 2> said > /dev/null; eval "${command} $(sed -nE 's/${pattern}/\\1/p' said)"`;

testScripts({
  "null.csv": "k;n\na;1\nb;none, sorry\nc;2\n",
  "units.csv": "depth,time\nm,s\n1.5,20\n2.5,30\n",
  "grouped.csv": ",Sales,\nShop,North,South\nOslo,1,2\n",
  "pages.json": '{"p":[[{"a":1},{"a":2}],[{"a":3}]]}',
  "paths.json": String.raw`[{"p":"C:\\temp"},{"p":"a\nb"}]`,
}, [
  [
    "the advice for a null text with a comma works",
    following(
      "rowstream csv2json null.csv --delimiter ';' --output ndjson",
      ".*Set (--null-text .*) if that means.*",
    ),
    { out: lines('{"k":"a","n":1}', '{"k":"b","n":null}', '{"k":"c","n":2}') },
  ],
  [
    "the advice for a row of units brings it back",
    following("rowstream units.csv --to csv", ".*Set (--unit-rows .*) if that is wrong"),
    { out: /^depth,time\nm,s\n/, err: /^(?![^]*left out)/ },
  ],
  [
    "the table that is read is not called left out",
    "rowstream grouped.csv --header-rows 1 --to csv",
    { out: lines("Shop,North,South", "Oslo,1,2"), err: /^(?![^]*Table 1 of 1)/ },
  ],
  [
    "the advice for arrays in a selected array works",
    "rowstream json2csv pages.json --select p > /dev/null; rowstream json2csv pages.json --select 'p.*.*'",
    { out: lines("a", "1", "2", "3"), err: /^[^\n]*"\.\*\.\*" if it names their array\n$/ },
  ],
  [
    "the escapes in a filter are the filter's own",
    String.raw`rowstream json2csv paths.json --where '@.p == "C:\\temp" || @.p == "a\nb"'`,
    { out: lines("p", "C:\\temp", '"a', 'b"') },
  ],
  [
    "a backslash before a capital is no escape",
    String.raw`echo '{"a":[1,2]}' | rowstream json2csv --arrays join --array-separator '\T'`,
    { out: lines("a", String.raw`1\T2`) },
  ],
]);
