/** Gives JSON the complete header, however late a key appears. */
import type { JsonToCsvOptions } from "../convert/options.ts";
import { JsonSurvey } from "../convert/rows.ts";
import type { Settings } from "../convert/settings.ts";
import type { Sightings } from "../table/survey.ts";
import type { Input } from "./input.ts";

/**
 * Reads the input for its keys alone, and leaves it ready to be read again. It reads nothing and
 * returns nothing if the options name every column, or say what becomes of a late one.
 */
export async function surveyKeys(
  input: Input,
  options: JsonToCsvOptions,
  settings: Settings,
  quiet = false,
): Promise<Sightings | undefined> {
  const survey = new JsonSurvey(options, settings);
  if (!survey.isNeeded || options.lateColumns !== undefined) return undefined;
  const label = quiet ? undefined : "Finding the columns";
  for await (const chunk of input.chunks({ label, again: true })) survey.write(chunk);
  return survey.end();
}
