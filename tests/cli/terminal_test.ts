/** On a pseudo-terminal, which util-linux's `script` provides. It copies the screen to `screen`. */
import { program, testNeeding } from "../needs.ts";
import { testScripts } from "./shell.ts";

const onTerminal = (keys, command) =>
  `see() { until grep -qsF -- "$1" screen; do sleep 0.02; done; }
   (${keys}) | timeout 60 script -qefc '${command}' /dev/null > screen; echo "$?"; cat screen;`;

testScripts(
  { "a.json": '{"shop":{}}' },
  [
    [
      "long work shows progress, and Ctrl+C erases it and leaves no file",
      onTerminal("see B/s; printf '\\3'", "yes {} | rowstream query $ -o b") + "ls -A",
      // deno-lint-ignore no-control-regex
      { out: /^130\n\r\x1b\[KConverting [\d.]+ .B, [\d.]+ .B\/s[^\n]*\r\x1b\[Ka.json\nscreen\n$/ },
    ],
    ["a workbook never reaches a terminal", onTerminal("see xlsx", "rowstream a.json --to xlsx"), {
      out: /^2\n.*cannot show xlsx/,
    }],
    ["gzip never reaches a terminal", onTerminal("see file", "rowstream json2csv a.json --gzip"), {
      out: /^2\n.*cannot show gzip/,
    }],
    [
      "the prompt completes, outlives an error, and has its history the next time",
      onTerminal(
        `see '> '; printf 'nope\\r'; see Reference; printf tree.getTreeN; see TreeN; printf '\\t'; see Name
       printf '()\\r'; see shop; printf '\\4'`,
        "rowstream repl a.json",
      ) + "rm screen;" +
      onTerminal(
        "see '> '; printf '\\e[A\\r'; see shop; printf '.exit\\r'",
        "rowstream repl a.json",
      ),
      { out: /^0\n[^]*nope is not defined[^]*'shop'[^]*\n0\n[^]*getTreeName\(\)[^]*'shop'/ },
    ],
  ],
  (...test) =>
    testNeeding("util-linux's script", Deno.build.os === "linux" && program("script"), ...test),
);
