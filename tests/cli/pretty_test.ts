import { lines, testScripts } from "./shell.ts";

testScripts({
  "wide.json": '[{"名":"日本語","n":1.50},{"名":"👩‍👩‍👧e\u0301","n":100,"t":[1, 2]}]',
  "controls.json": String.raw`{"\u0007":"\u001b[2J\n\u009b\u202e"}`,
}, [
  [
    "--pretty aligns wide characters, and numbers to the right",
    "rowstream json2csv wide.json --pretty",
    {
      out: lines(
        "┌────────┬──────┬───────┐",
        "│ 名     │ n    │ t     │",
        "├────────┼──────┼───────┤",
        "│ 日本語 │ 1.50 │       │",
        "│ 👩‍👩‍👧e\u0301    │  100 │ [1,2] │",
        "└────────┴──────┴───────┘",
      ),
    },
  ],
  [
    "--pretty spells out control characters",
    "rowstream json2csv controls.json --pretty | sed -n '2p;4p'",
    {
      out: lines(String.raw`│ \u0007                  │`, String.raw`│ \u001b[2J\n\u009b\u202e │`),
    },
  ],
  [
    "--pretty starts a wider table for a later page that needs one",
    `(seq -f '{"n":%g}' 2000; echo '{"n":"wider"}') | rowstream json2csv --pretty | tail -n+2002`,
    {
      out: lines(
        "│ 1999 │",
        "│ 2000 │",
        "└──────┘",
        "┌───────┐",
        "│ n     │",
        "├───────┤",
        "│ wider │",
        "└───────┘",
      ),
    },
  ],
  ["--pretty of no records", "echo [] | rowstream json2csv --pretty", {}],
]);
