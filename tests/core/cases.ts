/** The case table. harness.ts says how a row is read. */
import { combined, combinedValues, limitedRecords } from "./cases/combined.ts";
import { csvAuto } from "./cases/csv_auto.ts";
import { csvClutter } from "./cases/csv_clutter.ts";
import { csvDialects } from "./cases/csv_dialects.ts";
import { csvToJson } from "./cases/csv_to_json.ts";
import { jsonToCsv } from "./cases/json_to_csv.ts";
import { selected, selectedRows } from "./cases/selection.ts";
import { shaping } from "./cases/shaping.ts";
import { parsed, stringified, written } from "./cases/values.ts";

const tables = {
  json2csv: [...jsonToCsv, ...shaping, ...combined, ...selectedRows],
  csv2json: [...csvToJson, ...csvDialects, ...csvClutter, ...csvAuto, ...limitedRecords],
  parseCsv: parsed,
  select: selected,
  stringifyCsv: [...written, ...combinedValues],
  stringifyJson: stringified,
};

export const cases = Object.entries(tables).flatMap(([kind, rows]) =>
  rows.map(([name, input, options, expected, warnings]) => (
    { kind, name: `${kind}: ${name}`, input, options, expected, warnings }
  ))
);
