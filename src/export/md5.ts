import { md5 } from "@noble/hashes/legacy.js";
import { builtinModule } from "./host.ts";

interface NodeCrypto {
  createHash(name: "md5"): { update(bytes: Uint8Array): { digest(as: "base64"): string } };
}

/** The value of a `Content-MD5` header. Web Crypto has no MD5, so a browser computes it in JavaScript. */
export function contentMd5(bytes: Uint8Array): string {
  return nativeMd5(bytes) ?? btoa(String.fromCharCode(...md5(bytes)));
}

function nativeMd5(bytes: Uint8Array): string | undefined {
  try {
    const crypto = builtinModule<NodeCrypto>("node:crypto");
    return crypto?.createHash("md5").update(bytes).digest("base64");
  } catch {
    // OpenSSL refuses MD5 in FIPS mode.
    return undefined;
  }
}
