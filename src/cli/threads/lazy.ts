/** The modules that are loaded only by the threads that need them. ../lazy.ts says why. */
interface Parts {
  "../../streams/json_survey": typeof import("../../streams/json_survey.ts");
  "../../streams/csv_rows": typeof import("../../streams/csv_rows.ts");
  "../../streams/rows": typeof import("../../streams/rows.ts");
  "../../csv/write/writer": typeof import("../../csv/write/writer.ts");
  "../../shape/nest/json_writer": typeof import("../../shape/nest/json_writer.ts");
  "./helper_main": typeof import("./helper_main.ts");
  "./deflater_main": typeof import("./deflater_main.ts");
  "./team": typeof import("./team.ts");
  "./deflaters": typeof import("./deflaters.ts");
}

export type PartName = keyof Parts;

export function urlOf(name: PartName): URL {
  return new URL(name + (import.meta.url.endsWith(".js") ? ".js" : ".ts"), import.meta.url);
}

export function load<Name extends PartName>(name: Name): Promise<Parts[Name]> {
  return import(urlOf(name).href);
}
