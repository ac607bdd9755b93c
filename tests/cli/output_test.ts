import { program, testNeeding } from "../needs.ts";
import { lines, MANY, testScripts } from "./shell.ts";

const FILES = { "a.json": '[{"a":1}]', "old.csv": "a\nold\n" };
const ALL = lines("a.json", "old.csv");

/** Starts a conversion whose input never ends, waits until rows are on disk, and sends it a signal. */
const interrupted = (flags, ready, signal) =>
  `set -m; mkfifo ../pipe; rowstream json2csv ../pipe --columns a -o old.csv ${flags} &
   exec 3> ../pipe; yes '{"a":1}' 2> /dev/null | head -n 300000 >&3
   until ${ready}; do sleep 0.02; ((SECONDS < 30)) || { echo never ready; break; }; done
   set +m; kill -${signal} $!; wait $! 2> /dev/null; echo $?; cat old.csv; ls -A`;

/** Ctrl+C also ends the program that feeds a pipe. Pausing the command makes both come at once. */
const cutOff = (command, ready) =>
  `mkfifo ../pipe; for try in 1 2 3 4 5; do
     set -m; rowstream ${command} < ../pipe & set +m
     exec 3> ../pipe; yes '{"a":1}' 2> /dev/null | head -n 20000 >&3
     until ${ready}; do sleep 0.02; ((SECONDS < 30)) || { echo never ready; break; }; done
     sleep 0.1; kill -STOP $!; exec 3>&-; kill -TERM $!; kill -CONT $!; wait $! 2> /dev/null; echo $?
   done | uniq; head -n 3 old.csv; ls -A`;

testScripts(FILES, [
  [
    "a failure leaves the old file whole, and nothing beside it",
    `echo '{"a":1} {"a":' | rowstream json2csv --columns a -o old.csv; echo $?; cat old.csv; ls -A`,
    { out: `1\na\nold\n${ALL}`, err: /line/ },
  ],
  ["SIGTERM does too", interrupted("", "grep -qs 1 .rowstream-*", "TERM"), {
    out: `143\na\nold\n${ALL}`,
  }],
  ["SIGHUP takes back appended rows", interrupted("--append", "grep -q 1 old.csv", "HUP"), {
    out: `129\na\nold\n${ALL}`,
  }],
  ...[
    ["file", "json2csv --columns a -o old.csv", "[ -f .rowstream-* ]"],
    ["appended row", "json2csv --columns a -o old.csv --append", "grep -q 1 old.csv"],
    ["folder", "--no-auto -o out/", "[ -d .rowstream-* ]"],
  ].map(([what, command, ready]) => [
    `a signal that comes with the end of a pipe leaves no ${what}`,
    cutOff(command, ready),
    { out: `143\na\nold\n${ALL}` },
  ]),
  [
    "a link stays a link, and a file keeps its permissions",
    "chmod 660 old.csv; ln -s old.csv link; rowstream json2csv a.json -o link; readlink link; cat old.csv; ls -l old.csv | cut -c-10",
    { out: lines("old.csv", "a", "1", "-rw-rw----") },
  ],
  [
    "a link to nothing yet is followed, and a new file heeds the umask",
    "umask 027; mkdir d; ln -s ../new d/link; rowstream json2csv a.json -o d/link; ls -l new | cut -c-10",
    { out: lines("-rw-r-----") },
  ],
  [
    "a named pipe is written, not replaced",
    "mkfifo p; cat p & rowstream json2csv a.json -o p; wait; test -p p",
    { out: "a\n1\n" },
  ],
  [
    "/dev/stdout is stdout as it is",
    "rowstream json2csv a.json -o /dev/stdout >> old.csv; cat old.csv",
    { out: "a\nold\na\n1\n" },
  ],
  ["the input is never the output", "ln a.json b; rowstream json2csv a.json -o b", {
    err: /it is the input/,
    code: 2,
  }],
  ["nor through the shell", "rowstream query '*' < a.json >> a.json", {
    err: /it is the input/,
    code: 2,
  }],
  ["a missing folder", "rowstream json2csv a.json -o no/b", {
    err: /^rowstream: Cannot write no\/b: there is no such/,
    code: 1,
  }],
  ["a full disk", "rowstream json2csv a.json --gzip > /dev/full", {
    err: /the disk is full\n$/,
    code: 1,
  }],
]);

testScripts({ "many.json": MANY }, [
  ["a closed pipe is a quiet success", "rowstream json2csv many.json | head -n1", {
    out: "id,pad\n",
  }],
]);

const NON_BLOCKING =
  "import os, sys; os.set_blocking(0, False); os.set_blocking(1, False); os.execvp(sys.argv[1], sys.argv[1:])";

testScripts({ "many.json": MANY }, [[
  "non-blocking pipes with a slow writer and a slow reader lose nothing",
  `(sleep 0.5; cat many.json) | python3 -c '${NON_BLOCKING}' rowstream query '$' | (sleep 1; cmp - many.json)`,
  {},
]], (...test) => testNeeding("python3", program("python3"), ...test));
