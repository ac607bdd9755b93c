/** The parts of the command line that are loaded only when they are used. */
interface Parts {
  "commands/convert": typeof import("./commands/convert.ts");
  "commands/inspect": typeof import("./commands/inspect.ts");
  "io/store": typeof import("./io/store.ts");
  "commands/json2csv": typeof import("./commands/json2csv.ts");
  "compat/command": typeof import("./compat/command.ts");
  "commands/csv2json": typeof import("./commands/csv2json.ts");
  "commands/query": typeof import("./commands/query.ts");
  "repl/command": typeof import("./repl/command.ts");
  "commands/export": typeof import("./commands/export.ts");
  "commands/serve": typeof import("./commands/serve.ts");
  "io/existing_csv": typeof import("./io/existing_csv.ts");
  "io/gzip": typeof import("./io/gzip.ts");
  "io/pretty": typeof import("./io/pretty.ts");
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
