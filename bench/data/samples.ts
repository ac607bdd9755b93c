// The records that the input files repeat: real ones from npm, and awkward ones derived from them.

import type { Row } from "./records.ts";

const SPARSE_COLUMNS = 240;
const SPARSE_FILL = 0.2;

/** The packages hide their data behind `exports`, so it is found from their entry points. */
async function readPackage(name: string, path: string): Promise<string> {
  // Until it has been imported, a package resolves to its specifier and not to a file.
  await import(name);
  return Deno.readTextFile(new URL(path, import.meta.resolve(name)));
}

function readVega(file: string): Promise<string> {
  return readPackage("vega-datasets", `../data/${file}`);
}

async function readVegaCsv(file: string, numeric: RegExp): Promise<Row[]> {
  const { csvParse } = await import("d3-dsv");
  const rows: Row[] = [...csvParse(await readVega(file))];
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
export async function movies(): Promise<Row[]> {
  return JSON.parse(await readVega("movies.json"));
}

/** Movies without their null fields, so that the keys vary from record to record. */
export async function varyingMovies(): Promise<Row[]> {
  return (await movies()).map((row) =>
    Object.fromEntries(Object.entries(row).filter(([, value]) => value !== null))
  );
}

/** GeoJSON features: nested, with long strings and an array. */
export async function earthquakes(): Promise<Row[]> {
  return JSON.parse(await readVega("earthquakes.json")).features;
}

/** Five short fields. */
export async function flights(): Promise<Row[]> {
  return JSON.parse(await readVega("flights-10k.json"));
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
export async function countries(): Promise<Row[]> {
  return JSON.parse(await readPackage("world-countries", "./countries.json"));
}

/** The countries' official names in languages that are not written in Latin letters. */
export async function nonAscii(): Promise<Row[]> {
  const languages = ["ara", "jpn", "kor", "per", "rus", "urd", "zho"];
  return (await countries()).map(({ cca3, flag, translations }) => {
    const names = translations as Record<string, { official: string }>;
    const entries = languages.map((language) => [language, names[language].official]);
    return { code: cca3, flag, ...Object.fromEntries(entries) };
  });
}

/** Text full of quotes, backslashes, tabs and line breaks. */
export async function escapes(): Promise<Row[]> {
  return (await movies()).map(({ Title, Director, Distributor, Source }, id) => ({
    id,
    review: `Saw "${Title}", by "${Director}".\n\t"Twice," she said.\n`,
    file: `C:\\films\\${Distributor}\\${Title}.mkv`,
    markup: `<a href="/films/${id}" title="${Source}" class="film">\n\t${Title}\n</a>`,
  }));
}

/** Hundreds of columns, of which each record fills a random fifth. */
export async function sparse(): Promise<Row[]> {
  const random = seededRandom();
  return (await flights()).slice(0, 2000).map(({ origin, distance }, id) => {
    const row: Row = { id };
    for (let column = 1; column < SPARSE_COLUMNS; column++) {
      if (random() < SPARSE_FILL) row[`q${column}`] = column % 2 === 0 ? distance : `via ${origin}`;
    }
    return row;
  });
}

/** Movies, each with its keys in a random order. */
export async function shuffled(): Promise<Row[]> {
  const random = seededRandom();
  return (await movies()).map((row) =>
    Object.fromEntries(
      Object.entries(row)
        .map((entry) => ({ entry, rank: random() }))
        .sort((a, b) => a.rank - b.rank)
        .map(({ entry }) => entry),
    )
  );
}
