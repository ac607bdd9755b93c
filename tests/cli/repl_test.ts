import { lines, testScripts } from "./shell.ts";

const repl = (file, ...script) => `rowstream repl ${file} <<'END'\n${lines(...script)}END\n`;

testScripts({
  "a.json": '{"shop":{"id":9007199254740993,"items":[{"n":1}]}}',
  "list.json": "[1]",
  "bad.json": "{",
}, [
  [
    "repl edits a file and saves it in its own layout",
    repl(
      "a.json",
      'stringifyCsv(tree.get("shop:items"))',
      "_.length",
      'tree.delete("shop:items")',
      "await tree.save()",
    ) + "cat a.json",
    {
      out: lines("'n\\n1\\n'", "4", "true") + '{"shop":{"id":9007199254740993}}',
    },
  ],
  [
    "repl indents a new file",
    repl("new.json", 'void tree.set("a", 1)', "void await tree.save()") + "cat new.json",
    {
      out: lines("{", '  "a": 1', "}"),
      err: /no file new.json yet/,
    },
  ],
  [
    "repl keeps what is declared beside await, and joins unfinished lines",
    repl(
      "",
      "const { a } = await { a: 2 }; let b = a + 1; b // c; d",
      "function f() {",
      "  return a * b;",
      "}",
      "f()",
      "{ a }",
      ".exit",
      "7",
    ),
    { out: lines("3", "6", "{ a: 2 }") },
  ],
  [
    "repl runs a saved session again",
    repl("", "// two", "const a = await [1]", "const b = await a.concat(\n2)", ".save s.js") +
    repl("", ".load s.js", "b"),
    { out: lines("[ 1, 2 ]") },
  ],
  ["repl does not save an array's file as an object", repl("list.json", "tree", "tree.save()"), {
    out: lines("{ data: [ 1 ] }"),
    err: /at the key "data"\n.*Line 2 .*not been loaded/,
    code: 1,
  }],
  ["repl creates a missing file", repl("new.json", "tree.save()") + "cat new.json", {
    out: "{}\n",
    err: /no file new.json yet/,
  }],
  ["repl refuses broken JSON", repl("bad.json", "1"), { err: /line 1/, code: 1 }],
  ["repl reports a script that is cut off", repl("", "[1,"), { err: /ends inside/, code: 1 }],
]);
