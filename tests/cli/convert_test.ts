/** `rowstream FILE...` and `rowstream inspect`. The library's guesses have their own tests. */
import { lines, MANY, testScripts } from "./shell.ts";

const FILES = {
  "page.json": '{"page":1,"it\'s $HOME":[{"id":1,"geo":{"x":2}},{"id":2}]}',
  "plain.json": '[{"id":1,"n":1.5}]',
  "plain.csv": "id,note\n2,=x\n",
  "bank.csv": 'Statement;;\n;;\nDay;"Net\nsum";Note\n1;1.234,50;a\n2;-4,00;b\nTotal;1.230,50;\n',
};
const PAGE = lines("id,geo.x", "1,2", "2,");

/** Converts a file, pastes the flags that were printed, and compares the two results. */
const pinned = (file) =>
  `rowstream ${file} > guessed 2> said; pins=$(sed -n 's/^To pin that, add: //p' said)
   eval "rowstream ${file} -q $pins" | cmp - guessed && echo "$pins"`;

testScripts(FILES, [
  ["convert finds the records, and says what it chose", "rowstream page.json", {
    out: PAGE,
    err:
      /^rowstream: warning: .*leaves out "page".*\nRead JSON \(the records at .*HOME.*\), and wrote CSV\nTo pin that, add: --from json --no-auto --select .*\n$/,
  }],
  ["the pins of JSON can be pasted", pinned("page.json"), { out: /--no-auto --select/ }],
  ["so can those of CSV, with a line break in a name", pinned("bank.csv"), {
    out: /--delimiter ';'.*--types \$'/,
  }],
  [
    "the types of a wide table are left to inspect",
    `(seq -s';' -f 'name_%g' 40; seq -s';' 40) > wide; rowstream wide > guessed 2> said
     eval "rowstream wide -q $(sed -n 's/^To pin all but the types.*add: //p' said)" | cmp - guessed
     eval "rowstream wide -q $(rowstream inspect -q wide | tail -n1)" | cmp - guessed; tail -n1 said`,
    { out: /^To pin all but the types.*--delimiter ';'/ },
  ],
  [
    "where nothing was guessed there is one line",
    "rowstream convert plain.json -o b.tsv; cat b.tsv",
    {
      out: lines("id\tn", "1\t1.5"),
      err: "Read JSON, and wrote TSV to b.tsv\n",
    },
  ],
  ["a pipe needs no argument", "gzip < page.json | rowstream 2> /dev/null", { out: PAGE }],
  ["a table gives JSON", "rowstream -q bank.csv --columns Day --to ndjson", {
    out: lines('{"Day":1}', '{"Day":2}'),
  }],
  [
    "a workbook is written and read",
    "rowstream -q page.json -o b.xlsx && rowstream -q b.xlsx -o c.jsonl.gz && gunzip < c.jsonl.gz",
    { out: lines('{"id":1,"geo":{"x":2}}', '{"id":2,"geo":null}') },
  ],
  [
    "--out- flags describe the output of a table",
    "rowstream -q bank.csv --columns Day,Note --delimiter ';' --out-delimiter '|' --out-eol crlf",
    { out: "Day|Note\r\n1|a\r\n2|b\r\n" },
  ],
  ["--delimiter meant for the output", "rowstream plain.csv -o b.csv --delimiter ';'", {
    err: /describes a CSV input.*give --out-delimiter ';'/,
    code: 2,
  }],
  [
    "the advice about formulas works from CSV to CSV",
    "rowstream plain.csv --to csv 2>&1 | grep -o -- '--formulas keep'; rowstream -q plain.csv --to csv --formulas keep",
    { out: lines("--formulas keep", "id,note", "2,=x") },
  ],
  [
    "a folder is one table, in natural order and without its own output",
    `mkdir d; cp plain.json d/10.json; cp plain.csv d/9.csv; touch d/notes.txt d/.hidden.csv
     echo old > d/all.csv; rowstream d --file-column file --exclude note -o d/all.csv; cat d/all.csv`,
    {
      out: lines("file,id,n", "d/9.csv,2,", "d/10.json,1,1.5"),
      err: /leaves out "notes.txt"\. [^]*Read 2 files/,
    },
  ],
  [
    "a folder may have more files than descriptors",
    `mkdir d; for i in $(seq 150); do echo "{\\"n\\":$i}" > d/$i.json; done; ulimit -n 100; rowstream -q d | tail -n1`,
    { out: "150\n" },
  ],
  ["a second operand that was meant as the output", "rowstream plain.json new.csv", {
    err: /To write it, give -o new.csv\n$/,
    code: 1,
  }],
  ["no input is the output", "rowstream plain.json plain.csv -o ./plain.csv", {
    err: /it is the input/,
    code: 2,
  }],
  [
    "an extension that cannot be written, unless --to says what it is",
    "rowstream plain.json -o b.txt; echo $?; rowstream -q plain.json -o b.txt --to csv; cat b.txt",
    { out: lines("2", "id,n", "1,1.5"), err: /Cannot write a .txt file.*--to\n$/ },
  ],
  ["a workbook's name gets no other content", "rowstream plain.json -o b.xlsx --to csv", {
    err: /b.xlsx would hold csv/,
    code: 2,
  }],
  ["--pretty shows a table", "rowstream -q plain.csv --columns id --pretty", {
    out: lines("┌────┐", "│ id │", "├────┤", "│  2 │", "└────┘"),
  }],
  [
    "--limit ends a wrapper that has no end",
    `(echo '{"items":['; yes '{"a":"${
      "x".repeat(500)
    }","n":1},') | timeout 30 rowstream -q --limit 2 --columns n; exit \${PIPESTATUS[1]}`,
    { out: lines("n", "1", "1") },
  ],
  [
    "but waits for names that come after their rows",
    `(echo '{"values":['; yes '["${
      "x".repeat(500)
    }",1],' | head -n 70000; echo '["y",2]],"columns":["a","n"]}') |
     rowstream -q --limit 1 --columns n; exit \${PIPESTATUS[1]}`,
    { out: lines("n", "1") },
  ],
  ["inspect is for people", "rowstream inspect -q page.json", {
    out:
      /^page.json: JSON\n\n.*: 2 rows, 2 columns\n {2}Column +Type +Filled +Example\n {2}id +number +100% +1\n {2}geo.x +number +50% +2\n[^]*--no-auto --select/,
  }],
  [
    "inspect --json is for programs",
    'rowstream inspect -q --json plain.json bank.csv | rowstream query \'$[*]["file","format"]\'',
    {
      out: lines('"plain.json"', '"json"', '"bank.csv"', '"csv"'),
    },
  ],
  [
    "inspect gives the flags for another table",
    `echo '{"a":[{"x":1},{"x":2},{"x":3}],"b c":[{"y":4},{"y":5}]}' > two
     eval "rowstream -q two $(rowstream inspect -q two | sed -n 's/.*Read it with: //p')"`,
    { out: lines("y", "4", "5") },
  ],
]);

testScripts({ "late.json": `{"id":"=1"}\n${MANY}{"late":true}\n` }, [
  [
    "convert starts over for a late key, even from a pipe, and warns once",
    "cat late.json | rowstream -o b.csv; sed -n '1p;$p;$=' b.csv; ls -A . $TMPDIR | grep -c rowstream-[^c] || :",
    {
      out: lines("id,pad,late", ",,true", "50003", "0"),
      err: /^rowstream: warning: .*formula.*\nRead JSON.*\n$/,
    },
  ],
  ["convert surveys first for stdout", "rowstream -q late.json | sed -n '1p;$p'", {
    out: lines("id,pad,late", ",,true"),
  }],
]);
