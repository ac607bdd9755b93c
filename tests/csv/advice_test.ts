/** A warning's advice is followed, and has to end the warning. */
import assert from "node:assert/strict";
import { parseCsv, RowstreamError } from "../../mod.ts";
import { respell, wordingOf } from "../../src/text/error.ts";
import { check } from "../core/arbitraries.ts";
import { csvAuto } from "../core/cases/csv_auto.ts";
import { csvClutter } from "../core/cases/csv_clutter.ts";
import { csvDialects } from "../core/cases/csv_dialects.ts";
import { fc } from "../core/deps.ts";
import { exportsOf } from "./exports.ts";

function read(csv, options) {
  const warnings = [];
  try {
    parseCsv(csv, { ...options, onWarning: (warning) => warnings.push(warning) });
    return { warnings };
  } catch (error) {
    if (!(error instanceof RowstreamError)) throw error;
    return { warnings, error };
  }
}

/** Follows each suggestion by itself, and returns how many there were. */
function followAdvice(csv, options) {
  const suggestions = [];
  for (const warning of read(csv, options).warnings) {
    respell(warning, (name, ...values) => {
      assert.ok(values.length > 0, `No value is named: ${warning.message}`);
      suggestions.push(...values.map((value) => [warning, { [name]: value }]));
    });
  }
  const id = (warning) => `${wordingOf(warning).found} ${warning.line}`;
  for (const [warning, change] of suggestions) {
    const { warnings, error } = read(csv, { ...options, ...change });
    const what = `${JSON.stringify([csv, options, change])} after: ${warning.message}`;
    assert.ok(!warnings.some((other) => id(other) === id(warning)), what);
    // Overruling a right guess may well break a row, but the value itself has to be taken.
    assert.doesNotMatch(error?.code ?? "", /invalid-option|conflict|not-found/, what);
  }
  return suggestions.length;
}

Deno.test("each value that a warning of the cases suggests works", () => {
  const counts = [...csvAuto, ...csvClutter, ...csvDialects]
    .map(([, csv, options]) => followAdvice(csv, options));
  assert.ok(counts.filter(Boolean).length > 100);
});

Deno.test("each value that a warning about an export suggests works", () =>
  check(exportsOf(5), fc.boolean(), ({ csv }, auto) => void followAdvice(csv, { auto })));
