import { describeOptions, OPERATIONS } from "../../options/help.ts";
import type { QueryTextOptions } from "../../options/types.ts";
import { queryTextCore } from "../../streams/query_text.ts";
import { type Command, parseArguments } from "../command.ts";
import {
  checkExtension,
  CONVERSION_FLAGS,
  type ConversionFlags,
  jsonLayout,
  PRETTY_JSON,
  pump,
} from "../conversion.ts";
import { Input } from "../io/input.ts";
import { type Output, withOutput } from "../io/output.ts";
import { listenerFor } from "../warnings.ts";
import { readingJson } from "../wrong_input.ts";

const QUERY: Command = {
  name: "query",
  operands: ["<path>", "[file]"],
  about: "Prints each value that a path matches as one line of JSON, while the input is still " +
    "being read. The path is JSONPath ($.a[*].b), a dot path (a.*.b) or JSPath (.a{.b > 1}). " +
    "Put it in single quotes, to keep it from the shell.",
  flags: { ...CONVERSION_FLAGS, pretty: PRETTY_JSON },
  schema: OPERATIONS.query,
  options: describeOptions("query"),
  examples: [
    "rowstream query 'features.*.properties.mag' earthquakes.json",
    "rowstream query '$.books[?@.price < 16]' shop.json --output array",
  ],
};

export async function run(args: string[]): Promise<void> {
  const parsed = await parseArguments<ConversionFlags, QueryTextOptions>(QUERY, args);
  if (!parsed) return;
  const { operands: [path, file], flags, options } = parsed;
  checkExtension(flags, undefined, "JSON", ["xlsx", "zip"]);
  const onWarning = listenerFor(flags);
  const core = queryTextCore(path, { ...jsonLayout(flags, options), ...options, onWarning });
  const input = new Input(file, options.limits?.spoolSize);
  const fill = (output: Output) => pump(input, core, output, flags);
  await readingJson(
    input,
    options,
    undefined,
    () => withOutput(flags.out, { ...flags, input }, fill),
  );
}
