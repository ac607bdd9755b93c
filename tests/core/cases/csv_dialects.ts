// deno-fmt-ignore-file
import { latin1, utf16 } from "./bytes.ts";

const AB = '[{"a":1,"b":"x"}]';
const CAFE = '[{"a":1,"b":"café"}]';

export const csvDialects = [
  ["semicolon and decimal comma", "w;h\n1,5;2\n", {}, '[{"w":1.5,"h":2}]', ["dialect", "dialect"]],
  ["decimal commas do not sway the delimiter", "1,5;2,5\n3,5;4,5\n", { header: false }, "[[1.5,2.5],[3.5,4.5]]", ["dialect", "dialect"]],
  ["a comma in the header does not either", "Price, net;Qty\n1,5;2\n", { decimal: "," }, '[{"Price, net":1.5,"Qty":2}]', ["dialect"]],
  ["tab", "a\tb\n1\tx\n", {}, AB, ["dialect"]],
  ["pipe", "a|b\n1|x\n", {}, AB, ["dialect"]],
  ["semicolons inside a comma file", "a,b\n1,x;y;z\n", {}, '[{"a":1,"b":"x;y;z"}]'],
  ["a caret", "a^b\n1^x\n", {}, AB, ["dialect"]],
  ["two pipes", "a||b\n1||x\n", {}, AB, ["dialect"]],
  ["spaces between numbers", "x y\n1 2\n3 4\n", {}, '[{"x":1,"y":2},{"x":3,"y":4}]', ["dialect"]],
  ["spaces between words are text", "full name\nAda Byron\n", {}, '[{"full name":"Ada Byron"}]'],
  ["times are text", "12:30\n13:45\n", { header: false }, '[["12:30"],["13:45"]]'],
  ["single quotes", "a,b\n1,'x,y'\n2,'it''s'\n", {}, `[{"a":1,"b":"x,y"},{"a":2,"b":"it's"}]`, ["dialect"]],
  ["apostrophes are not quotes", "a,b\n'tis,dogs'\n", {}, `[{"a":"'tis","b":"dogs'"}]`],
  ["backslash escapes", 'a,b\n1,"say \\"hi\\" \\\\"\n', {}, '[{"a":1,"b":"say \\"hi\\" \\\\"}]', ["dialect"]],
  ["a backslash before a closing quote", 'a,b\n"C:\\",1\n', {}, '[{"a":"C:\\\\","b":1}]'],
  ["an escaped delimiter", "a,b\nx\\,y,\\n\n", { escape: "\\" }, '[{"a":"x,y","b":"\\\\n"}]'],
  ["a sep= line", "sep=;\r\na;b\r\n1;x\r\n", {}, AB, ["dialect", "skipped"]],
  ["a space after each separator", 'a, b\n1, "x,y"\n', {}, '[{"a":1,"b":"x,y"}]', ["dialect"]],
  ["that space, but not before a quote", 'a, b\n1,"x"\n2, y\n', {}, '[{"a":1,"b":"x"},{"a":2,"b":"y"}]', ["dialect"]],
  ["aligned columns", "a  | b\n1  | x\n", {}, AB, ["dialect", "dialect"]],
  ["one space is data", "a,b\n1, x\n2,y\n", {}, '[{"a":1,"b":" x"},{"a":2,"b":"y"}]'],
  ["one column", "a\nx;y\nz\n", {}, '[{"a":"x;y"},{"a":"z"}]'],
  ["one column of prose", "name\nByron, Ada\nHopper, Grace\n", {}, '[{"name":"Byron, Ada"},{"name":"Hopper, Grace"}]', ["dialect"]],
  ["one column of decimal commas", "p\n1,5\n2\n", {}, '[{"p":1.5},{"p":2}]', ["dialect", "dialect"]],
  ["one column and a row of two", "a\nx,y\n", {}, { code: "row-too-long", line: 2 }],
  ["long marks", "a||b~\n<>x||y<>||<><><><>~\n", { delimiter: "||", quote: "<>", eol: "~\n" }, '[{"a":"x||y","b":"<>"}]'],
  ["a delimiter that is not ASCII", "a§b\n1§©\n", { delimiter: "§" }, '[{"a":1,"b":"©"}]'],
  ["no quotes", 'a,b\n"1,x"\n', { quote: "" }, '[{"a":"\\"1","b":"x\\""}]'],

  ["thousands or decimals", 'a;b\n1,234;x\n', {}, '[{"a":"1,234","b":"x"}]', ["dialect", ["ambiguous", /"a".*"1,234".*line 2.*decimal/]]],
  ["another column decides that", "a;b\n1,234;0,5\n", { delimiter: ";" }, '[{"a":1.234,"b":0.5}]', ["dialect"]],
  ["dots in a file of decimal commas", "a;b\n1.234;0,5\n", { delimiter: ";" }, '[{"a":"1.234","b":0.5}]', ["ambiguous", "dialect"]],
  ["quoted thousands among numbers", 'a,b\n"1,234",x\n5,y\n', {}, '[{"a":"1,234","b":"x"},{"a":"5","b":"y"}]', [["ambiguous", /"1,234".*decimal/]]],
  ["quoted thousands alone", 'a,b\n"1,234",x\n', {}, '[{"a":"1,234","b":"x"}]', ["ambiguous"]],
  ["thousands, once the mark is given", 'a,b\n"1,234.50",x\n5,y\n', { decimal: "." }, '[{"a":1234.50,"b":"x"},{"a":5,"b":"y"}]'],
  ["the same with commas", "a;b\n1.234,5;1.000\n", { decimal: ",", delimiter: ";" }, '[{"a":1234.5,"b":1000}]'],

  ["UTF-8 with a BOM", "\ufeffa,b\n1,café\n", {}, CAFE],
  ["UTF-16LE", utf16("\ufeffa\tb\r\n1\tcafé\r\n", true), {}, CAFE, ["dialect"]],
  ["UTF-16BE", utf16("\ufeffa,b\n1,café\n", false), {}, CAFE],
  ["Windows-1252", latin1("a,b\n1,caf\xe9\n"), {}, CAFE, [["encoding", /line 2/]]],
  ["Windows-1252 after the look-ahead", latin1("a,b\n1,x\n2,y\n3,\x93\xe9\x94\n"), { lookahead: 5 }, '[{"a":1,"b":"x"},{"a":2,"b":"y"},{"a":3,"b":"“é”"}]', [["encoding", /line 4/]]],
  ["Cyrillic is not guessed", latin1("a,b\n1,\xcf\xf0\xe8\xe2\xe5\xf2\n"), {}, { code: "invalid-encoding", line: 2, message: /encoding to "windows-1251"/ }],
  ["a named encoding", latin1("a,b\n1,\x93\xfa\x96\x7b\n"), { encoding: "shift_jis" }, '[{"a":1,"b":"日本"}]'],
  ["an unknown encoding", "a", { encoding: "utf-9" }, { code: "invalid-option" }],
  ["a workbook", latin1("PK\x03\x04\x14\0"), {}, { code: "invalid-encoding", message: /XLSX/ }],
];
