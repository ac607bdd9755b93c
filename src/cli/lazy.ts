/** The parts of the command line that are loaded only when they are used. */
interface Parts {
  json2csv: typeof import("./json2csv.ts");
  compat: typeof import("./compat.ts");
  csv2json: typeof import("./csv2json.ts");
  query: typeof import("./query.ts");
  repl: typeof import("./repl.ts");
  export: typeof import("./export.ts");
  serve: typeof import("./serve.ts");
  existing_csv: typeof import("./existing_csv.ts");
  pretty: typeof import("./pretty.ts");
}

/**
 * Before it runs anything, Deno follows every `import("literal")`, reads all that it finds and
 * fetches the npm packages among it. A computed specifier spares `json2csv` that work for the other
 * commands. The types above still tell packagers which files belong to the program.
 */
export function load<Name extends keyof Parts>(name: Name): Promise<Parts[Name]> {
  const extension = import.meta.url.endsWith(".js") ? ".js" : ".ts";
  return import(new URL(name + extension, import.meta.url).href);
}
