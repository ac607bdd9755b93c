/** Runs a leader and its helpers in one thread, taking turns in an order that the test chooses. */
import assert from "node:assert/strict";
import { Board } from "../../src/cli/threads/board.ts";
import { Reading } from "../../src/cli/threads/division.ts";
import { Helper } from "../../src/cli/threads/helper.ts";
import { coreMaker, surveying } from "../../src/cli/threads/job.ts";
import { Leader } from "../../src/cli/threads/leader.ts";
import { JsonSurvey } from "../../src/streams/json_survey.ts";
import { withDefaultLimits } from "../../src/text/limits.ts";
import { Warnings } from "../../src/text/warnings.ts";

export function side(format, options, lookahead = 100) {
  return { format, plan: { options, limits: withDefaultLimits(options.limits), lookahead } };
}

/** All that a user can see of a run. */
function outcome(makeCore, job, isHeard, drive) {
  const warned = [];
  const warnings = new Warnings(isHeard ? (warning) => warned.push(warning) : undefined);
  const survey = job.writer ? undefined : new JsonSurvey({ ...job.reader.plan, warnings });
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  let output = "";
  try {
    for (const piece of drive(survey ? surveying(survey) : makeCore(warnings))) {
      output += decoder.decode(piece);
    }
    return { output, warned, sightings: survey?.end() };
  } catch (error) {
    if (error.name !== "RowstreamError") throw error;
    return { output, warned, error: { ...error, message: error.message } };
  }
}

/**
 * Throws unless several threads give what one does. After each step of the leader, each helper takes
 * as many steps as the next of `turns` says. Returns that outcome, and the share that helpers read.
 */
export async function compare(bytes, job, settings = {}) {
  const { helpers = 2, turns = [3], isHeard = true } = settings;
  const sizes = { head: 200, segment: 300, sample: 150, slot: 8192, ...settings.sizes };
  const { format } = job.reader;
  const makeCore = await coreMaker(job);
  const expected = outcome(makeCore, job, isHeard, function* (core) {
    yield* core.write(bytes);
    yield* core.end();
  });

  const source = { size: bytes.length, read: (start, end) => bytes.slice(start, end) };
  const board = Board.create(helpers, sizes.slot);
  const others = Array.from(
    { length: helpers },
    (_, index) => new Helper(makeCore, source, board, { index, format, sizes, isHeard }).work(),
  );
  let leader;
  let turn = 0;
  const actual = outcome(makeCore, job, isHeard, function* (core) {
    leader = new Leader(new Reading(core, source), board);
    for (const piece of leader.convert(format, sizes)) {
      // Helpers also go on while a piece is being written, and must leave it alone.
      for (const other of others) {
        for (let steps = turns[turn++ % turns.length]; steps > 0; steps--) step(other);
      }
      if (piece) yield piece;
    }
  });
  assert.deepEqual({ ...actual, output: "" }, { ...expected, output: "" });
  // A diff of long texts would take minutes.
  let same = 0;
  while (same < actual.output.length && actual.output[same] === expected.output[same]) same++;
  assert.equal(...[actual, expected].map(({ output }) => output.slice(same, same + 200)));
  assert.ok(board.isClosed);
  return { ...actual, share: leader.helped / bytes.length };
}

/** A fault in the head ends a helper, as it does in a real thread. */
function step(helper) {
  try {
    helper.next();
  } catch (error) {
    if (error.name !== "RowstreamError") throw error;
  }
}
