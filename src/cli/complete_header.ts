/** Gives JSON the complete header, however late a key appears. */
import type { JsonToCsvOptions } from "../options/types.ts";
import { JsonSurvey } from "../streams/json_survey.ts";
import { IN_MEMORY, STREAMING } from "../options/resolve.ts";
import type { Sightings } from "../shape/flatten/survey.ts";
import type { Plan } from "../shape/plan.ts";
import { RowstreamError } from "../text/error.ts";
import { type Warning, Warnings } from "../text/warnings.ts";
import type { Input } from "./io/input.ts";
import type { Output } from "./io/output.ts";
import { surveyInThreads } from "./threads/threads.ts";

const MOST_HELD_WARNINGS = 1000;

/** Converts the whole input once. */
export type Pass = (
  output: Output,
  plan: Plan<JsonToCsvOptions>,
  sightings?: Sightings,
) => Promise<void>;

/** Ends an attempt whose output is thrown away. */
class StartOver extends Error {}

/**
 * Converts in one pass where that is certain to do, or where a wrong guess can be taken back
 * unseen, and otherwise after a survey. `open` starts the output, and may be called twice.
 */
export async function withCompleteHeader(
  input: Input,
  plan: Plan<JsonToCsvOptions>,
  open: (fill: (output: Output) => Promise<void>) => Promise<void>,
  pass: Pass,
): Promise<void> {
  const { onWarning, lateColumns, lookahead } = plan.options;
  const surveyed = async (output: Output) =>
    pass(output, plan, await surveyKeys(input, plan, !onWarning));

  if (lateColumns !== undefined) return open(surveyed);
  if ((input.size ?? Infinity) <= STREAMING && lookahead === undefined) {
    return open((output) => pass(output, { ...plan, lookahead: IN_MEMORY }));
  }
  const guessed = (output: Output, warnings: Warnings) => pass(output, { ...plan, warnings });
  await optimistically(open, onWarning, surveyed, input.isSeekable ? guessed : undefined);
}

/** Tries `guessed` if its output can be taken back unseen, and falls back on `surveyed`. */
export async function optimistically(
  open: (fill: (output: Output) => Promise<void>) => Promise<void>,
  onWarning: ((warning: Warning) => void) | undefined,
  surveyed: (output: Output) => Promise<void>,
  guessed?: (output: Output, warnings: Warnings) => Promise<void>,
): Promise<void> {
  try {
    await open((output) =>
      output.isHidden && guessed
        ? guess(onWarning, (warnings) => guessed(output, warnings))
        : surveyed(output)
    );
  } catch (error) {
    if (!(error instanceof StartOver)) throw error;
    await open(surveyed);
  }
}

/** Tries the columns of the look-ahead. Warnings wait for the outcome, or they would come twice. */
async function guess(
  onWarning: ((warning: Warning) => void) | undefined,
  pass: (warnings: Warnings) => Promise<void>,
): Promise<void> {
  const held: Warning[] = [];
  function hold(warning: Warning): void {
    if (held.push(warning) > MOST_HELD_WARNINGS) throw new StartOver();
  }
  const failure = await pass(new Warnings(onWarning && hold)).catch((error) => error);
  if (failure instanceof StartOver) throw failure;
  if (failure instanceof RowstreamError && failure.code === "late-column") throw new StartOver();
  for (const warning of held) onWarning?.(warning);
  if (failure) throw failure;
}

/**
 * Reads the input for its keys alone, and leaves it ready to be read again. It reads nothing and
 * returns nothing if the options name every column, or say what becomes of a late one.
 */
export async function surveyKeys(
  input: Input,
  plan: Plan<JsonToCsvOptions>,
  quiet = false,
): Promise<Sightings | undefined> {
  const survey = new JsonSurvey(plan);
  if (!survey.isNeeded || plan.options.lateColumns !== undefined) return undefined;
  const label = quiet ? undefined : "Finding the columns";
  if (await surveyInThreads(input.plainFile, survey, plan, label)) return survey.end();
  for await (const chunk of input.chunks({ label, again: true })) {
    survey.write(chunk);
    if (survey.isDone) break;
  }
  return survey.end();
}
