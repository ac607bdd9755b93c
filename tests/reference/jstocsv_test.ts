// deno-fmt-ignore-file
/** The options and examples of JStoCSV, in the native API. */
import assert from "node:assert/strict";
import { csvLines } from "../../mod.ts";
import { testWriting } from "./examples.ts";

const PEOPLE = [{ name: { given: "Ada", surname: "Byron" }, born: "10 December 1815" }];
const LABELLED = [{ path: "name.given", title: "First Name" }, { path: "name.surname", title: "Last Name" }, { path: "born", title: "Date of Birth" }];
const READINGS = [{ n: 3 }, { n: 10 }, { n: 8 }];
const GAPS = [{ a: 1, b: null, c: "" }];
const change = (n, _, index) => index > 0 ? n - READINGS[index - 1].n : n;

testWriting("jstocsv", [
  ["labelled fields", PEOPLE, { columns: LABELLED }, "First Name,Last Name,Date of Birth\nAda,Byron,10 December 1815\n"],
  ["fields as strings", PEOPLE, { columns: ["name.given", "born"] }, "name.given,born\nAda,10 December 1815\n"],
  ["an index in a path", [{ list: [5, 6, 7, 8, 9] }], { columns: ["list[4]"] }, "list[4]\n9\n"],
  ["no fields", READINGS, {}, "n\n3\n10\n8\n"],
  ["delimiter and eol", [{ a: 1, b: 2 }], { delimiter: "\t", eol: "\r\n" }, "a\tb\r\n1\t2\r\n"],
  ["quoteEmpties", GAPS, { quoteEmpty: true }, 'a,b,c\n1,"",""\n'],
  ["quoteAll", GAPS, { quoting: "all" }, '"a","b","c"\n"1","",""\n'],
  ["noHeaderLine", READINGS, { header: false }, "3\n10\n8\n"],
  ["appendEOL off", READINGS, { finalEol: false }, "n\n3\n10\n8"],
  ["fn, for the change from the record before", READINGS, { columns: ["n", { path: "n", title: "change", value: change }] }, "n,change\n3,3\n10,7\n8,-2\n"],
]);

Deno.test("jstocsv: generateLines", () => {
  assert.deepEqual([...csvLines(PEOPLE, { columns: LABELLED })], ["First Name,Last Name,Date of Birth", "Ada,Byron,10 December 1815"]);
});

Deno.test("jstocsv: reduce", () => {
  assert.equal(csvLines(READINGS).reduce((all, line) => `${all}<${line}>`, ""), "<n><3><10><8>");
});
