import { runCase } from "../core/harness.ts";

/** Makes a test of each row. ../core/harness.ts says how a row is read, and what the kinds are. */
export function testExamples(library, kind, rows) {
  for (const [name, input, options, expected, warnings] of rows) {
    Deno.test(`${library}: ${name}`, () => runCase({ kind, input, options, expected, warnings }));
  }
}

/** Tests rows of records both as values and as JSON text, which must give the same CSV. */
export function testWriting(library, rows) {
  testExamples(library, "stringifyCsv", rows);
  const asText = (
    [name, records, ...rest],
  ) => [`${name}, from text`, JSON.stringify(records), ...rest];
  testExamples(library, "json2csv", rows.map(asText));
}
