export * as fc from "npm:fast-check@5.0.1";
export { parse as csvParse } from "npm:csv-parse@7.0.3/sync";
export { default as JSONStream } from "npm:JSONStream@1.3.5";
