// The records that the input files repeat: real ones from npm, and awkward ones derived from them.

import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import type { Row } from "./records.ts";

const SPARSE_COLUMNS = 240;
const SPARSE_FILL = 0.2;

/** The packages hide their data behind `exports`, so it is found from their entry points. */
function readPackage(name: string, path: string): string {
  const entry = pathToFileURL(createRequire(import.meta.url).resolve(name));
  return Deno.readTextFileSync(new URL(path, entry));
}

function readVega(file: string): string {
  return readPackage("vega-datasets", `../data/${file}`);
}

async function readVegaCsv(file: string, numeric: RegExp): Promise<Row[]> {
  const { csvParse } = await import("d3-dsv");
  const rows: Row[] = [...csvParse(readVega(file))];
  for (const row of rows) {
    for (const [key, text] of Object.entries(row)) {
      row[key] = text === "" ? null : numeric.test(key) ? Number(text) : text;
    }
  }
  return rows;
}

/** Park and Miller's generator, so that every machine gets the same files. */
function seededRandom(): () => number {
  let state = 1;
  return () => (state = state * 48271 % 0x7fffffff) / 0x7fffffff;
}

/** 16 flat fields with many nulls. */
export function movies(): Row[] {
  return JSON.parse(readVega("movies.json"));
}

/** Movies without their null fields, so that the keys vary from record to record. */
export function varyingMovies(): Row[] {
  return movies().map((row) =>
    Object.fromEntries(Object.entries(row).filter(([, value]) => value !== null))
  );
}

/** GeoJSON features: nested, with long strings and an array. */
export function earthquakes(): Row[] {
  return JSON.parse(readVega("earthquakes.json")).features;
}

/** Five short fields. */
export function flights(): Row[] {
  return JSON.parse(readVega("flights-10k.json"));
}

/** Decimals, and codes with leading zeros. */
export function zipcodes(): Promise<Row[]> {
  return readVegaCsv("zipcodes.csv", /^(latitude|longitude)$/);
}

/** Mostly text. */
export function birdstrikes(): Promise<Row[]> {
  return readVegaCsv("birdstrikes.csv", /^(Cost|Speed) /);
}

/** Deep records in many scripts, with maps keyed by language and currency: hundreds of columns. */
export function countries(): Row[] {
  return JSON.parse(readPackage("world-countries", "./countries.json"));
}

/** The countries' official names in languages that are not written in Latin letters. */
export function nonAscii(): Row[] {
  const languages = ["ara", "jpn", "kor", "per", "rus", "urd", "zho"];
  return countries().map(({ cca3, flag, translations }) => {
    const names = translations as Record<string, { official: string }>;
    const entries = languages.map((language) => [language, names[language].official]);
    return { code: cca3, flag, ...Object.fromEntries(entries) };
  });
}

/** Text full of quotes, backslashes, tabs and line breaks. */
export function escapes(): Row[] {
  return movies().map(({ Title, Director, Distributor, Source }, id) => ({
    id,
    review: `Saw "${Title}", by "${Director}".\n\t"Twice," she said.\n`,
    file: `C:\\films\\${Distributor}\\${Title}.mkv`,
    markup: `<a href="/films/${id}" title="${Source}" class="film">\n\t${Title}\n</a>`,
  }));
}

/** Hundreds of columns, of which each record fills a random fifth. */
export function sparse(): Row[] {
  const random = seededRandom();
  return flights().slice(0, 2000).map(({ origin, distance }, id) => {
    const row: Row = { id };
    for (let column = 1; column < SPARSE_COLUMNS; column++) {
      if (random() < SPARSE_FILL) row[`q${column}`] = column % 2 === 0 ? distance : `via ${origin}`;
    }
    return row;
  });
}

/** Movies, each with its keys in a random order. */
export function shuffled(): Row[] {
  const random = seededRandom();
  return movies().map((row) =>
    Object.fromEntries(
      Object.entries(row)
        .map((entry) => ({ entry, rank: random() }))
        .sort((a, b) => a.rank - b.rank)
        .map(({ entry }) => entry),
    )
  );
}
