/** Writes a workbook and reads it back, in whichever runtime this is bundled for. */
import { convert } from "../../src/convert/mod.ts";

/** Enough rows for several blocks, each of which inflates in many steps. */
export async function roundTrip() {
  const records = Array.from({ length: 20_000 }, (_, id) => ({ id, name: `Zoë & ${id * 7919}` }));
  const file = await (await convert(records, { to: "xlsx" })).blob();
  const back = await (await convert(file)).json();
  const [first] = await (await convert(file.stream(), { limit: 1 })).json();
  return { isSame: JSON.stringify(back) === JSON.stringify(records), first };
}

export default { fetch: async () => Response.json(await roundTrip()) };
