import { drive, type Input } from "../../export/input.ts";
import type { Core } from "../../rows/core.ts";
import { type JsonInput, openJson } from "../../export/json_input.ts";
import { LINKS } from "../../export/settings.ts";
import type { JsonTable } from "../../inspect/findings.ts";
import { pathOf } from "../../inspect/route.ts";
import { JsonReader } from "../../json/scan/reader.ts";
import { Shape, SKIPPED } from "../../json/scan/shape.ts";
import type { Span } from "../../json/scan/spans.ts";
import { JSON_RECORDS, JSON_TO_CSV, TABLE } from "../../options/schemas.ts";
import type { JsonToCsvOptions } from "../../options/types.ts";
import type { RowSink } from "../../rows/sink.ts";
import type { Sightings } from "../../shape/flatten/survey.ts";
import { asksForLinks, type LinkOptions } from "../../shape/linked/options.ts";
import type { Plan } from "../../shape/plan.ts";
import { JsonSurvey } from "../../streams/json_survey.ts";
import { recordTexts } from "../../streams/record_texts.ts";
import { jsonRows } from "../../streams/rows.ts";
import { decode } from "../../text/bytes.ts";
import { RowstreamError } from "../../text/error.ts";
import { DEFAULT_LIMITS } from "../../text/limits.ts";
import { Warnings } from "../../text/warnings.ts";
import type { FileFacts, FoundTable, InputFormat, Reading, Run } from "../reading.ts";

/** How JSON starts, even if it is broken further on. `[Time],[Value]` is the header of a table. */
const OPENS_JSON =
  /^[\s\ufeff]*(?:\{\s*(?:["}]|['\w$]+\s*:|$)|\[\s*(?:[[{"\]]|$|(?:-?[\d.e+-]+|true|false|null)\s*(?:,|\]\s*(?:\[|$))))/;

export const json: InputFormat = {
  schema: {
    ...JSON_RECORDS,
    ...TABLE,
    ...LINKS,
    parseJson: JSON_TO_CSV.parseJson,
    pairs: JSON_TO_CSV.pairs,
    typedJson: JSON_TO_CSV.typedJson,
  },
  isTable: false,
  recognises: (head) => OPENS_JSON.test(decode(head)) || holdsJson(head),
  open: (input, plan) => JsonReading.open(input, plan as Plan<JsonToCsvOptions>),
};

export const ndjson: InputFormat = {
  ...json,
  // What looks like it is taken for `json`, which reads it too.
  recognises: () => false,
  open: (input, plan, store) =>
    json.open(input, { ...plan, options: { input: "ndjson", ...plan.options } }, store),
};

/** In CSV the quotes of such a line would be doubled, and in TSV it would have a tab. */
const JSON_LINE = /^(?:\[\s*)?\{\s*"[^"\n]+"\s*:[^\t\n]*$/m;

/** For a file that is taken for CSV because it starts with text. */
export function warnOfJsonInText(head: Uint8Array, warnings: Warnings): void {
  const text = decode(head);
  const start = text.search(JSON_LINE);
  if (start < 0) return;
  warnings.send(
    "ambiguous",
    "Input was read as CSV, but there is JSON in it",
    { line: text.slice(0, start).split("\n").length },
    (option) =>
      `Remove the text around that, or if each record has a line, set ${
        option("from", "ndjson")
      } ` +
      `and ${option("badRows", "skip")}`,
  );
}

/** Whether the start of a file is an array or object in another encoding, a script or a fence. */
function holdsJson(head: Uint8Array): boolean {
  const root = new Shape(0, false);
  const reader = new JsonReader(root, { lenient: true }, DEFAULT_LIMITS, new Warnings());
  root.asArray = root.asObject = new Shape(0, false, {
    member: () => SKIPPED,
    element: () => SKIPPED,
  });
  try {
    Array.from(reader.write(head));
  } catch (error) {
    if (!(error instanceof RowstreamError)) throw error;
    return false;
  }
  return root.asArray.opened > 0;
}

export class JsonReading implements Reading {
  readonly json: JsonInput;
  readonly input: Input;
  /** With the guesses in it. */
  plan: Plan<JsonToCsvOptions>;
  readonly facts: FileFacts;
  readonly table: FoundTable;
  #maps: JsonToCsvOptions["maps"];
  #sightings: Map<string, Sightings[number]> | undefined;
  #isSurveyed = false;

  private constructor(json: JsonInput) {
    const { input, plan, encoding, chosen, guesses } = this.json = json;
    this.input = input;
    this.plan = plan;
    this.facts = encoding ? { encoding } : {};
    this.table = chosen ? this.#describe({ ...chosen, options: guesses! }) : { options: {} };
  }

  static async open(
    input: Input,
    plan: Plan<JsonToCsvOptions & LinkOptions>,
  ): Promise<JsonReading> {
    // Linked tables leave nothing out, unless some are chosen.
    const { link, columns } = plan.options;
    const isWhole = asksForLinks(plan.options) && !link && !columns;
    return new JsonReading(await openJson(input, plan, !isWhole));
  }

  tables(): readonly FoundTable[] {
    const { tables = [], chosen } = this.json;
    const others = tables.filter(({ place }) => place !== chosen!.place);
    return [this.table, ...others.map((table) => this.#describe(table))];
  }

  #describe({ place, options }: JsonTable): FoundTable {
    return {
      path: pathOf(place),
      options: { ...options, ...this.json.isLenient && { lenient: true } },
    };
  }

  /** Several files share their maps and their sightings, and so one header. */
  async survey(all: readonly Reading[]): Promise<void> {
    if (this.#isSurveyed) return;
    const readings = all.filter((reading) => reading instanceof JsonReading);
    const [first] = readings;
    const maps = first.#maps ??= [
      ...new Set(readings.flatMap(({ plan }) => plan.options.maps ?? [])),
    ];
    this.plan = { ...this.plan, options: { ...this.plan.options, maps } };
    const survey = new JsonSurvey(this.plan);
    if (!survey.isNeeded) return;
    for await (const chunk of this.input.chunks({ activity: "Finding the columns" })) {
      survey.write(chunk);
      if (survey.isDone) break;
    }
    this.adopt(survey.end(), first);
  }

  /** Takes the result of a survey of its input. `first` is the first of several files. */
  adopt(seen: Sightings, first: JsonReading = this): void {
    const sightings = this.#sightings = first.#sightings ??= new Map();
    for (const sighting of seen) sightings.set(JSON.stringify(sighting), sighting);
    this.#isSurveyed = true;
  }

  get sightings(): Sightings | undefined {
    return this.#sightings && [...this.#sightings.values()];
  }

  rows(sink: RowSink, { warnings, isLast }: Run): AsyncIterable<void> {
    return drive(this.input, { activity: "Converting", isLast }, this.start(sink, warnings));
  }

  /** The core of a pass, for a caller that gives it the input itself. */
  start(sink: RowSink, warnings: Warnings): Core<Uint8Array, void> {
    return jsonRows(sink, { ...this.plan, warnings }, this.sightings);
  }

  records({ warnings, isLast }: Run): AsyncIterable<Iterable<Span>> {
    return drive(
      this.input,
      { activity: "Converting", isLast },
      recordTexts({ ...this.plan, warnings }),
    );
  }
}
