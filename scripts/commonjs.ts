/** CommonJS beside the ES modules: a .cjs for each .js, and a .d.cts for each .d.ts. */
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "npm:typescript@5.9.3";

/** With these, `import()`, which Jest refuses, becomes `require` too. */
const COMPILER_OPTIONS = {
  module: ts.ModuleKind.CommonJS,
  target: ts.ScriptTarget.ESNext,
  esModuleInterop: true,
  removeComments: true,
};

/** How TypeScript writes `export { a } from "./b.js"`. */
const GETTER =
  /^Object\.defineProperty\(exports, "(\w+)", \{ enumerable: true, get: function \(\) \{ return (.+); \} \}\);$/gm;

/**
 * Exports become plain properties, which `jest.spyOn` can replace. The copy is never stale, because
 * no module imports itself in a cycle or assigns to an export.
 */
function toCommonJs(code: string, path: string): string {
  return ts.transpile(code, COMPILER_OPTIONS, path).replace(GETTER, "exports.$1 = $2;");
}

/** The name that a module or its declarations have as CommonJS. */
export function commonName(path: string): string {
  return path.replace(/\.js$/, ".cjs").replace(/\.d\.ts$/, ".d.cts");
}

/** The strings that name other files of the package, in the order of the text. */
function relativeImports(code: string, path: string): ts.StringLiteral[] {
  const found: ts.StringLiteral[] = [];
  const isSpecifier = ({ parent }: ts.Node) =>
    ts.isImportDeclaration(parent) || ts.isExportDeclaration(parent) ||
    (ts.isCallExpression(parent) && parent.expression.kind === ts.SyntaxKind.ImportKeyword) ||
    (ts.isLiteralTypeNode(parent) && ts.isImportTypeNode(parent.parent));
  function visit(node: ts.Node): void {
    if (ts.isStringLiteral(node) && node.text.startsWith(".") && isSpecifier(node)) {
      found.push(node);
    }
    ts.forEachChild(node, visit);
  }
  visit(ts.createSourceFile(path, code, ts.ScriptTarget.ESNext, true));
  return found;
}

/** Converts these .js files, their declarations, and all that either imports. */
export async function writeCommonJs(entries: string[]): Promise<void> {
  const declarationsOf = (path: string) => path.replace(/\.js$/, ".d.ts");
  const paths = new Set([...entries, ...entries.map(declarationsOf)]);
  for (const path of paths) {
    const isTypes = path.endsWith(".d.ts");
    if (!existsSync(path)) throw new Error(`deno pack did not write ${path}`);
    let code = await Deno.readTextFile(path);
    for (const { text, pos, end } of relativeImports(code, path).reverse()) {
      code = `${code.slice(0, pos)} "${commonName(text)}"${code.slice(end)}`;
      const target = join(dirname(path), text);
      paths.add(isTypes ? declarationsOf(target) : target);
    }
    await Deno.writeTextFile(
      commonName(path),
      isTypes ? code : toCommonJs(code, path),
    );
  }
}
