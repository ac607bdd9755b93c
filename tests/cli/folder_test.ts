/** Linked tables from the command, above all into a folder. */
import { lines, testScripts } from "./shell.ts";

const FILES = { "orders.json": '[{"id":7,"items":[{"sku":"a"},{"sku":"b"}]}]' };
const TABLES = lines("datapackage.json", "items.csv", "orders.csv");
const ITEMS = lines("_row,_parent,_index,sku", "1,1,0,a", "2,1,1,b");

testScripts(FILES, [
  ["a folder gets linked tables", "rowstream orders.json -o out/; ls -A out; cat out/items.csv", {
    out: TABLES + ITEMS,
    err: "Read JSON, and wrote 2 linked tables to out/\n",
  }],
  [
    "the descriptor has the dialect of the files",
    "rowstream -q orders.json -o out/ --out-delimiter ';'; rowstream query resources.0.dialect.delimiter out/*.json; head -n1 out/orders.csv",
    { out: lines('";"', "_row;id") },
  ],
  [
    "a workbook gets a sheet for each, from convert and from export",
    `rowstream -q orders.json --tables linked -o a.xlsx; rowstream export -q --tables linked -o b.xlsx < orders.json
     rowstream -q a.xlsx b.xlsx --sheet items --columns sku --to csv`,
    { out: lines("sku", "a", "b", "a", "b") },
  ],
  [
    "export writes a folder for Excel",
    "rowstream export -q orders.json -o out/; cat out/orders.csv",
    {
      out: "\ufeff_row,id\r\n1,7\r\n",
    },
  ],
  ["one CSV file cannot hold them", "rowstream orders.json --tables linked -o a.csv", {
    err: /Give -o a.xlsx, -o a.zip or -o out\/\n$/,
    code: 2,
  }],
  [
    "no key leaves the folder",
    `echo '[{"../x":[{"a":1}],"/tmp/y":[{"a":1}],"..":[{"a":1}],"datapackage":[{"a":1}]}]' | rowstream -q -o out/
     ls -A; find out -type f | wc -l; find out -type d`,
    { out: lines("orders.json", "out", "6", "out") },
  ],
  [
    "a second run replaces its own tables, and keeps every other file",
    `rowstream -q orders.json -o out/; echo mine > out/notes.csv
     echo '[{"id":8}]' > orders.json; rowstream orders.json -o out; ls -A out; cat out/notes.csv out/orders.csv`,
    {
      out: lines(
        "datapackage.json",
        "items.csv",
        "notes.csv",
        "orders.csv",
        "mine",
        "_row,id",
        "1,8",
      ),
      err: /still has tables of an earlier run: "items.csv"/,
    },
  ],
  [
    "a file of the user's is not replaced, and then nothing is written",
    "mkdir out; echo mine > out/items.csv; rowstream orders.json -o out/; echo $?; ls -A out; cat out/*",
    {
      out: lines("1", "items.csv", "mine"),
      err: /out\/items.csv: something of that name is there/,
    },
  ],
  [
    "nor is a link followed out of the folder",
    "rowstream -q orders.json -o out/; echo mine > kept; ln -sf ../kept out/items.csv; rowstream orders.json -o out/; cat kept",
    { out: "mine\n", err: /something of that name is there/ },
  ],
  [
    "a failure leaves no folder",
    `echo '{"a":[{"b":1}]} {"a":[{"b":"x,y"}]}' | rowstream --no-auto --quoting never -o out/; ls -A`,
    { out: "orders.json\n", err: /would break the row/ },
  ],
  [
    "nor does a signal",
    `set -m; mkfifo ../pipe; rowstream ../pipe --no-auto -o out/ &
     exec 3> ../pipe; yes '{"a":1}' | head -n 20000 >&3; until [ -d .rowstream-* ]; do sleep 0.02; done
     set +m; kill -TERM $!; wait $! 2> /dev/null; echo $?; ls -A`,
    { out: lines("143", "orders.json") },
  ],
]);
