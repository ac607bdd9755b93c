import assert from "node:assert/strict";
import { BUDGETS, bundleOf, sizeOf } from "../../scripts/sizes.ts";

for (const used of BUDGETS) {
  Deno.test(`${used.name} weighs at most ${used.budget / 1000} KB gzipped`, async () => {
    const code = await bundleOf(used);
    const { gzipped } = sizeOf(code);
    assert.ok(gzipped <= used.budget, `It has ${gzipped} bytes. See \`deno task sizes\``);
    // What was weighed has to work by itself.
    const { stringifyCsv, parseCsv } = await import(
      `data:text/javascript,${encodeURIComponent(code)}`
    );
    assert.ok(stringifyCsv || parseCsv);
    if (stringifyCsv) assert.equal(stringifyCsv([{ a: { b: 1 } }]), "a.b\n1\n");
    if (parseCsv) assert.deepEqual(parseCsv("a.b\n1\n"), [{ a: { b: 1 } }]);
  });
}
