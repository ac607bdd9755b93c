import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import process from "node:process";
import { contentMd5 } from "../../src/export/md5.ts";

/** From the test suite of RFC 1321. */
const DIGESTS = {
  "": "d41d8cd98f00b204e9800998ecf8427e",
  "abc": "900150983cd24fb0d6963f7d28e17f72",
  ["1234567890".repeat(8)]: "57edf4a22be3c955ac49da2e2107b67a",
};

const native = process.getBuiltinModule;
const RUNTIMES = {
  "with node:crypto": native,
  "without it": undefined,
  "where it refuses MD5": () => ({ createHash: () => assert.fail("disabled for FIPS") }),
};

for (const [name, getBuiltinModule] of Object.entries(RUNTIMES)) {
  Deno.test(`Content-MD5 ${name}`, () => {
    process.getBuiltinModule = getBuiltinModule;
    try {
      for (const [text, hex] of Object.entries(DIGESTS)) {
        const inLargerBuffer = new TextEncoder().encode(`<${text}>`).subarray(1, -1);
        assert.equal(contentMd5(inLargerBuffer), Buffer.from(hex, "hex").toString("base64"));
      }
    } finally {
      process.getBuiltinModule = native;
    }
  });
}
