import { type Dataset, dataset, type Recipe } from "./generate.ts";
import * as samples from "./samples.ts";

const REAL = "Real data";
/** Shapes that the engine's fast paths were not designed around. */
const HELD_OUT = "Held-out data";

function group(
  group: string,
  format: Recipe["format"],
  recipes: Omit<Recipe, "group" | "format">[],
): Dataset[] {
  return recipes.map((recipe) => dataset({ ...recipe, group, format }));
}

/** Arrays of records. */
export const JSON_FILES: Dataset[] = [
  ...group(REAL, "json", [
    { name: "movies", sample: samples.movies },
    { name: "movies-indented", sample: samples.movies, indent: 2 },
    { name: "movies-varying", sample: samples.varyingMovies },
    { name: "earthquakes", sample: samples.earthquakes },
    { name: "earthquakes-indented", sample: samples.earthquakes, indent: 2 },
    { name: "flights", sample: samples.flights },
    { name: "zipcodes", sample: samples.zipcodes },
    { name: "birdstrikes", sample: samples.birdstrikes },
    { name: "countries", sample: samples.countries },
    { name: "countries-indented", sample: samples.countries, indent: 2 },
  ]),
  ...group(HELD_OUT, "json", [
    { name: "non-ascii", sample: samples.nonAscii },
    { name: "escapes", sample: samples.escapes },
    { name: "sparse", sample: samples.sparse },
    { name: "shuffled", sample: samples.shuffled },
  ]),
];

/** Tables with a header. That of `earthquakes` is dotted. */
export const CSV_FILES: Dataset[] = [
  ...group(REAL, "csv", [
    { name: "movies", sample: samples.movies },
    { name: "earthquakes", sample: samples.earthquakes },
    { name: "flights", sample: samples.flights },
    { name: "zipcodes", sample: samples.zipcodes },
    { name: "birdstrikes", sample: samples.birdstrikes },
  ]),
  ...group(HELD_OUT, "csv", [
    { name: "non-ascii", sample: samples.nonAscii },
    { name: "escapes", sample: samples.escapes },
    { name: "sparse", sample: samples.sparse },
    { name: "quoted", sample: samples.birdstrikes, quoteAll: true },
  ]),
];

/** The data sets with these names. */
export function pick(files: Dataset[], ...names: string[]): Dataset[] {
  return names.map((name) => {
    const file = files.find((file) => file.name === name);
    if (!file) throw new Error(`There is no data set "${name}"`);
    return file;
  });
}
