/** Reading near-JSON mends the input in place and scans on, so it has to be shown that it ends. */
import assert from "node:assert/strict";
import { jsonToCsv, RowstreamError } from "../../mod.ts";
import { NearJson } from "../../src/json/scan/near_json.ts";
import { jsonToCsvCore } from "../../src/streams/json_to_csv.ts";
import { chunked, drive } from "./drive.ts";

const TOKENS = ["[", "]", "{", "}", ",", '"a":', "1", "NaN", "/**/", "#\n", "```\n", "f(", ")"];
const LENGTH = Number(Deno.env.get("LENGTH") ?? 4);

function* texts(length) {
  if (length === 0) return yield "";
  for (const start of texts(length - 1)) for (const token of TOKENS) yield start + token;
}

Deno.test("lenient refuses a bracket that closes the wrong thing", () => {
  for (const text of ["{]", "[}", '{"a":1,]', "[1,}", '[{"a":[1,}]', "[/**/}"]) {
    assert.throws(() => jsonToCsv(text, { lenient: true }), { code: "invalid-json" }, text);
    // The advice to be lenient would not work.
    if (text.includes("/")) continue;
    assert.throws(() => jsonToCsv(text), (e) => e instanceof RowstreamError && !/lenient/.test(e));
  }
});

Deno.test("prose after the closing fence is no data, even if it starts like JSON", () => {
  for (const prose of ["1. Note the id", '"a" is the id', "[1] A source", "Größe [2]"]) {
    for (const size of [1, 1000]) {
      const chunks = chunked(`\`\`\`json\n[{"a":1}]\n\`\`\`\n${prose}`, [size]);
      const { text, error } = drive(jsonToCsvCore, chunks, { lenient: true });
      assert.deepEqual([text, error], ["a\n1\n", undefined]);
    }
  }
});

Deno.test("lenient ends on every short text, however it is cut", () => {
  const { mend, find } = NearJson.prototype;
  let [asked, mended] = [0, 0];
  NearJson.prototype.mend = function (...args) {
    mended++;
    return mend.apply(this, args);
  };
  NearJson.prototype.find = function (...args) {
    if (++asked > 1000) throw new Error("It goes round in circles");
    return find.apply(this, args);
  };
  try {
    for (const text of texts(LENGTH)) {
      const [whole, bytewise] = [1000, 1].map((size) => {
        asked = 0;
        const result = drive(jsonToCsvCore, chunked(text, [size]), { lenient: true });
        assert.ok(asked <= 1000, text);
        return result;
      });
      assert.deepEqual(bytewise, whole, JSON.stringify(text));
    }
  } finally {
    Object.assign(NearJson.prototype, { mend, find });
  }
  assert.ok(mended > 1000);
});
