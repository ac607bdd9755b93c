/** What is in scope at the prompt, and what each entry there does. */
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import process from "node:process";
import { inspect } from "node:util";
import * as converters from "../../../mod.ts";
import { RowstreamError } from "../../text/error.ts";
import * as trees from "../../tree/mod.ts";
import { STDOUT, writeText } from "../../node/descriptor.ts";
import { attempt } from "../../node/file_error.ts";
import { printWarning, say } from "../messages.ts";
import { evaluate } from "./evaluate.ts";

const HELP = `tree         the document, as a JsonTree; tree.save() writes it back
_            the last result
.load FILE   run a JavaScript file
.save FILE   write what has been run to a file
.exit        leave, as Ctrl+D does
The exports of @rowstream/core and @rowstream/core/tree are in scope, and so is require.
`;

export class Session {
  readonly #entries: string[] = [];
  #hasUnsavedEdits = false;

  /** Puts the tree and the library into the global scope. */
  constructor(tree: trees.JsonTree) {
    const require = createRequire(join(process.cwd(), "repl"));
    Object.assign(globalThis, converters, trees, { tree, require });
    tree.addEventListener("change", () => this.#hasUnsavedEdits = true);
    tree.addEventListener("save", () => this.#hasUnsavedEdits = false);
  }

  get hasUnsavedEdits(): boolean {
    return this.#hasUnsavedEdits;
  }

  /** Runs code, and prints its value. */
  async run(code: string): Promise<void> {
    const value = await evaluate(code);
    if (code.trim()) this.#entries.push(`${code.trim().replace(/;$/, "")};\n`);
    if (value === undefined) return;
    Object.assign(globalThis, { _: value });
    const shown = value instanceof trees.JsonTree ? value.getTree() : value;
    const colors = process.stdout.isTTY && !process.env.NO_COLOR;
    console.log("%s", inspect(shown, { depth: 4, colors }));
  }

  /** Runs a line such as `.save FILE`. */
  async command(name: string, file: string | undefined): Promise<void> {
    if (name === "help") return writeText(STDOUT, HELP);
    if (name === "save" && file) {
      return attempt(`write ${file}`, () => writeFileSync(file, this.#entries.join("")));
    }
    if (name === "load" && file) {
      return await this.run(attempt(`read ${file}`, () => readFileSync(file, "utf8")));
    }
    const advice = () => "Use .help, .load FILE, .save FILE or .exit";
    throw new RowstreamError("invalid-value", `Cannot run .${name}`, {}, advice);
  }
}

export async function openTree(file: string | undefined): Promise<trees.JsonTree> {
  const isNew = file === undefined || !existsSync(file);
  // A file that is there keeps its layout.
  const options = { ...isNew && { pretty: true }, indent: 2, onWarning: printWarning };
  if (file === undefined) return new trees.JsonTree({}, options);
  if (isNew) say(`There is no file ${file} yet. tree.save() creates it`);
  try {
    return await trees.JsonTree.fromFile(file, { ...options, create: true });
  } catch (error) {
    if (!(error instanceof RowstreamError && error.code === "invalid-value")) throw error;
    // Saving would change the shape of the file, so this tree is not tied to it.
    const tree = new trees.JsonTree({ data: await trees.parseFile(file) }, options);
    say('The file does not hold an object, so its value is at the key "data"');
    return tree;
  }
}
