import type { Column } from "../data/records.ts";

const TYPES = { integer: "n", number: "n", boolean: "b:true", json: "j", text: "s" } as const;

/**
 * CSV text to typed records with uDSV. It is told the column types, because its own guess from
 * ten rows turns zip codes into numbers.
 */
export async function udsv(columns: Column[]): Promise<(csv: string) => unknown[]> {
  const { inferSchema, initParser } = await import("udsv");
  const nested = columns.some(({ keys }) => keys.length > 1);
  return (csv) => {
    const schema = inferSchema(csv);
    schema.cols.forEach((column, i) => column.type = TYPES[columns[i].type]);
    const parser = initParser(schema);
    return nested ? parser.typedDeep(csv) : parser.typedObjs(csv);
  };
}
