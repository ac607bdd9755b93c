import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { stringifyCsv } from "../../mod.ts";
import { program, testNeeding } from "../needs.ts";

const soffice = program("soffice", "libreoffice");
const texts = [
  "Zoë 😸 日本",
  "=1+1",
  "+1+1",
  "-1+1",
  "@SUM(1;1)",
  '=HYPERLINK("x","y")',
  "\t=1+1",
  'a",=1+1',
];
const records = texts.map((text) => ({ "=2+2": text, n: -1.5 }));

testNeeding("LibreOffice", soffice, "excel: true opens with its accents and no formula", () => {
  const folder = Deno.makeTempDirSync();
  try {
    Deno.writeTextFileSync(join(folder, "safe.csv"), stringifyCsv(records, { excel: true }));
    Deno.writeTextFileSync(join(folder, "bare.csv"), stringifyCsv(records, { formulas: "keep" }));
    const profile = `-env:UserInstallation=${pathToFileURL(join(folder, "profile"))}`;
    // Without its import dialog LibreOffice has to be told: comma, double quote, UTF-8.
    const convert = [
      "--headless",
      "--infilter=CSV:44,34,76",
      "--convert-to",
      "fods",
      "safe.csv",
      "bare.csv",
    ];
    execFileSync(soffice, [profile, ...convert], { cwd: folder, stdio: "ignore" });
    const sheet = Deno.readTextFileSync(join(folder, "safe.fods"));
    assert.match(sheet, /<text:p>Zoë 😸 日本<\/text:p>/);
    assert.equal(sheet.match(/office:value="-1\.5"/g).length, texts.length);
    assert.doesNotMatch(sheet, /table:formula/);
    // Without the guard it does run them, so the check above can fail.
    assert.match(Deno.readTextFileSync(join(folder, "bare.fods")), /table:formula/);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
});
