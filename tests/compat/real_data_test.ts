import assert from "node:assert/strict";
import csvWriter from "../../src/compat/csv_writer.ts";
import * as v7 from "../../src/compat/json2csv/mod.ts";
import v4 from "../../src/compat/json2csv/v4.ts";
import json2csv5 from "../../src/compat/json_2_csv/mod.ts";
import JSONStream from "../../src/compat/jsonstream/mod.ts";
import * as originals from "./deps.ts";
import { dataOf, textOf } from "./harness.ts";

const OURS = { csvWriter, v4, json2csv5, JSONStream, plainjs: v7, whatwg: v7, transforms: v7 };
const QUIET = { onWarning() {} };

const USES = {
  "json-2-csv": ({ json2csv5 }, records) => json2csv5.json2csv(records),
  "json-2-csv, unwound": ({ json2csv5 }, records) =>
    json2csv5.json2csv(records.slice(0, 60), { unwindArrays: true, emptyFieldValue: "" }),
  "json-2-csv, back": ({ json2csv5 }, records) =>
    json2csv5.csv2json(originals.json2csv5.json2csv(records)),
  "json2csv 7": ({ plainjs, transforms: { flatten, unwind } }, records) =>
    new plainjs.Parser({ transforms: [unwind(), flatten()] }).parse(records),
  "json2csv 7, streamed": ({ whatwg }, records) =>
    new whatwg.AsyncParser(QUIET).parse(JSON.stringify(records, null, 1)).promise(),
  "json2csv 4, streamed": ({ v4 }, records) =>
    textOf(new v4.Transform({ flatten: true, ...QUIET }), [JSON.stringify(records)]),
  "csv-writer": ({ csvWriter }, records) =>
    csvWriter.createObjectCsvStringifier({ header: Object.keys(records[0]) })
      .stringifyRecords(records),
  "JSONStream": ({ JSONStream }, records) =>
    dataOf(JSONStream.parse("*.$*"), [JSON.stringify(records)]),
};

for (const file of ["movies.json", "earthquakes.json", "penguins.json", "countries.json"]) {
  Deno.test(`the adapters agree with the originals on ${file}`, async ({ step }) => {
    const data = JSON.parse(await originals.vegaFile(file));
    const records = (data.features ?? data).slice(0, 600);
    for (const [name, use] of Object.entries(USES)) {
      await step(name, async () => {
        assert.deepEqual(await use(OURS, records), await use(originals, records));
      });
    }
  });
}
