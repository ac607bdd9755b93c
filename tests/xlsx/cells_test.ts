/** The value of each kind of cell. Expected values are from ECMA-376 and Excel's rules for dates. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { convert } from "../../src/convert/mod.ts";
import { RUNS, SEED } from "../core/arbitraries.ts";
import { fc } from "../core/deps.ts";
import { book, read, trickled, withPrefix, worksheet } from "./books.ts";

const inline = (xml) => `<c t="inlineStr"><is>${xml}</is></c>`;
const shared = (xml) => ['<c t="s"><v>2</v></c>', { strings: ["<t>a</t>", "<t/>", xml] }];
const formatted = (
  value,
  format,
  more,
) => [`<c s="1"><v>${value}</v></c>`, { formats: [format], ...more }];
const IN_1904 = { before: '<workbookPr date1904="true"/>' };

/** The XML of a cell, or that and settings of its workbook, and then its JSON and warning. */
const CELLS = {
  "an integer": ["<c><v>-42</v></c>", "-42"],
  "17 digits of 1.1": ['<c t="n"><v>1.1000000000000001</v></c>', "1.1"],
  "a sum that is not 0.3": ["<c><v>0.30000000000000004</v></c>", "0.30000000000000004"],
  "an exponent": ["<c><v>1.5E-3</v></c>", "0.0015"],
  "a number that is no JSON": ["<c><v> +.50 </v></c>", "0.5"],
  "more digits than a double": ["<c><v>12345678901234567891</v></c>", "12345678901234567891"],
  "a number that is none": ["<c><v>NaN</v></c>", '"NaN"'],
  "true": ['<c t="b"><v>1</v></c>', "true"],
  "false, as a word": ['<c t="b"><v>false</v></c>', "false"],
  "an error": ['<c t="e"><f>1/0</f><v>#DIV/0!</v></c>', '"#DIV/0!"', "mixed-types"],
  "a blank with a style": ['<c s="0" />', "null"],
  "a formula": ['<c><f t="shared" ref="A1:A9" si="0">B1&gt;2</f><v>3</v></c>', "3"],
  "a shared formula": ['<c><f t="shared" si="0"/><v>3</v></c>', "3"],
  "a formula of text": ['<c t="str"><f>"a"&amp;1</f><v>a1</v></c>', '"a1"'],
  "a formula of no text": ['<c t="str"><f>""</f><v></v></c>', "null"],
  "a formula never worked out": ["<c><f>1+1</f><v></v></c>", "null", "formula"],
  "a formula without a value": ["<c><f>1+1</f></c>", "null", "formula"],
  "text like a number": [inline("<t>007</t>"), '"007"'],
  "spaces": [inline('<t xml:space="preserve"> a </t>'), '" a "'],
  "entities": [inline("<t>&lt;&amp;amp;&#233;&#x1F600;</t>"), '"<&amp;é😀"'],
  "line ends": [inline("<t>a\r\nb&#13;c_x000D_</t>"), '"a\\nb\\rc\\r"'],
  "an escaped escape": [inline("<t>_x005F_x0041_ _x41_</t>"), '"_x0041_ _x41_"'],
  "escaped surrogates": [inline("<t>_xD83D__xDE00_</t>"), '"😀"'],
  "CDATA": [inline("<t>a<![CDATA[</row></c>&amp;]]>b</t>"), '"a</row></c>&amp;b"'],
  "a comment": ["<!-- </row><row><c><v>9</v></c></row> --><c><v>1</v></c>", "1"],
  "other quotes and spaces": ["<c\n t='b' x='>'>\n <v>1</v>\n</c>", "true"],
  "rich text": [inline("<r><rPr><b/></rPr><t>a</t></r> <r><t>b</t></r>"), '"ab"'],
  "a shared string": [shared("<t>Zoë 東京 &amp; _x0009_</t>"), '"Zoë 東京 & \\t"'],
  "shared rich text": [shared("<r><t>a</t></r><r><t> b</t></r>"), '"a b"'],
  "a phonetic guide": [shared('<t>東京</t><rPh sb="0" eb="2"><t>トウキョウ</t></rPh>'), '"東京"'],
  "a date": [formatted(45388, 14), '"2024-04-06"'],
  "a date of 1904": [formatted(43926, 14, IN_1904), '"2024-04-06"'],
  "the first day of 1904": [formatted(0, 14, IN_1904), '"1904-01-01"'],
  "the first day": [formatted(1, 14), '"1900-01-01"'],
  "before the false leap day": [formatted(59, 14), '"1900-02-28"'],
  "the false leap day": [formatted(60, 14), "60"],
  "after it": [formatted(61, 14), '"1900-03-01"'],
  "before 1900, as LibreOffice has it": [formatted(-1, 14), '"1899-12-29"'],
  "the last day": [formatted(2958465, 14), '"9999-12-31"'],
  "past it": [formatted(2958466, 14), "2958466"],
  "a time that the format hides": [formatted(45388.75, "dd/mm/yy"), '"2024-04-06T18:00:00"'],
  "midnight": [formatted(45388, 22), '"2024-04-06T00:00:00"'],
  "just before midnight": [formatted(45388.9999999999, 22), '"2024-04-07T00:00:00"'],
  "milliseconds": [
    formatted(45388 + 1.25 / 86400, "yyyy-mm-dd hh:mm:ss.000"),
    '"2024-04-06T00:00:01.250"',
  ],
  "a time": [formatted(0.5625, "[$-409]h:mm\\ AM/PM;@"), '"13:30:00"'],
  "a time in 1904": [formatted(0.5, 20, IN_1904), '"12:00:00"'],
  "minutes": [formatted(90 / 86400, "mm:ss"), '"00:01:30"'],
  "a month": [formatted(45388, "mmm"), '"2024-04-06"'],
  "a Japanese date": [formatted(45388, 'yyyy"年"m"月"d"日"'), '"2024-04-06"'],
  "a duration": [formatted(1.5, "[h]:mm"), '"36:00:00"'],
  "a negative duration": [formatted(-0.25, 46, IN_1904), '"-06:00:00"'],
  "ISO 8601": ['<c t="d"><v>2024-04-06T10:00:00Z</v></c>', '"2024-04-06T10:00:00Z"'],
  "quoted letters of a date": [formatted(3, '0 "days"'), "3"],
  "escaped letters of a date": [formatted(3, "0.0\\ \\m"), "3"],
  "a colour": [formatted(3, "[Red]General"), "3"],
  "a currency": [formatted(3, "#,##0.00 [$USD]"), "3"],
  "scientific": [formatted(3, "0.00E+00"), "3"],
  "a percentage": [formatted(0.25, 9), "0.25"],
  "a postcode": [formatted(501, "00000"), '"00501"'],
  "a code that needs no zeros": [formatted(1234567, "00000"), '"1234567"'],
  "a code in groups": [formatted(1234567, "000\\-00\\-0000"), '"001-23-4567"'],
  "a code with a prefix": [formatted(7, '"A-"000'), '"A-007"'],
  "a fraction under zeros": [formatted(1.5, "00000"), "1.5"],
  "a padded amount": [formatted(5, "000.00"), "5"],
  "a padded price": [formatted(5, '"$"00'), "5"],
  "a padded weight": [formatted(5, '00" kg"'), "5"],
  "one zero": [formatted(5, "0"), "5"],
};

for (const [name, [given, json, warning]] of Object.entries(CELLS)) {
  Deno.test(`cell: ${name}`, async () => {
    const [cell, settings] = [given].flat();
    // The first row of a sheet never takes the fast path.
    const rows = `<row>${inline("<t>a</t>")}${
      inline("<t>b</t>")
    }</row><row>${cell}<c><v>1</v></c></row>`;
    const make = (more) => book({ S: worksheet(rows) }, { ...settings, ...more });
    const sources = [make(), trickled(make({ level: 0 }), 1)];
    if (!cell.includes("CDATA")) sources.push(make({ edit: withPrefix }));
    for (const source of sources) {
      const { text, warnings } = await read(source, { to: "ndjson", auto: false });
      assert.equal(text, `{"a":${json},"b":1}\n`);
      assert.deepEqual(warnings.map(({ code }) => code), warning ? [warning] : []);
    }
  });
}

Deno.test("the fast path and the parser agree on any rows, wherever chunks end", async () => {
  const cells = Object.values(CELLS).map(([given]) => [given].flat()[0]).filter((xml) =>
    !xml.includes("CDATA")
  );
  const named = fc.constantFrom("", ' r="C7"', ' r="AB1" cm="1"', ' r="b2"');
  const cell = fc.tuple(fc.constantFrom(...cells), named).map(([xml, name]) =>
    xml.replace(/<c\b/, `<c${name}`)
  );
  const start = fc.constantFrom(
    "<row>",
    '<row r="40" spans="1:3">',
    '\n<row ht="2" r="9">',
    "<row/><row>",
  );
  const row = fc.tuple(start, fc.array(cell, { maxLength: 4 })).map(([tag, cells]) =>
    `${tag}${cells.join("")}</row>`
  );
  const settings = { strings: ["<t>a</t>", "<t/>", "<t>é</t>"], formats: [22] };
  const options = { auto: false, header: false, emptyRecords: "keep" };
  const agree = async (rows, size) => {
    const make = (more) => book({ S: worksheet(rows.join("")) }, { ...settings, ...more });
    const plain = await read(trickled(make({ level: 0 }), size), options);
    assert.deepEqual(plain, await read(make({ edit: withPrefix }), options));
  };
  const property = fc.asyncProperty(
    fc.array(row, { maxLength: 6 }),
    fc.integer({ min: 5, max: 400 }),
    agree,
  );
  await fc.assert(property, { numRuns: RUNS / 5, seed: SEED });
});

Deno.test("XML in UTF-16 is read", async () => {
  const rows = `<row>${inline("<t>é</t>")}</row><row><c><v>1</v></c></row>`;
  const edit = (xml) => Buffer.from(`\ufeff${xml}`, "utf16le");
  assert.deepEqual((await read(book({ S: worksheet(rows) }, { edit }))).records, [{ é: 1 }]);
});

Deno.test("an amount in another currency than its column's first stays text", async () => {
  const source = await convert(["$5.00", "€6.00", "$7.00"].map((p) => ({ p })), { to: "xlsx" });
  const { records, messages } = await read(await source.blob(), { types: { p: "number" } });
  assert.deepEqual(records, [{ p: 5 }, { p: "€6.00" }, { p: 7 }]);
  assert.match(messages, /"€6.00", which is no number/);
});
