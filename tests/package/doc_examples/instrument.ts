/**
 * Turns the `// =>` comments of an example into checks. A comment stands after its statement, on the
 * same line or the next, and goes on in lines that are indented further or close a bracket:
 *
 *     parseCsv("a\n1\n"); // => [{ a: 1 }]        The value of an expression or a `const`
 *
 *     console.log(jsonToCsv('{"a":1}'));           Text as it is printed. Anything else as a value
 *     // => a
 *     //    1
 *
 *     for (const n of [1, 2]) console.log(n);      One comment for each time
 *     // => 1
 *     // => 2
 */
import ts from "npm:typescript@5.9.3";

const RESULTS = new URL("results.ts", import.meta.url).href;
const COMMENT = /[ \t]*\n?[ \t]*\/\/ => ?(.*(?:\n[ \t]*\/\/(?: {2}.*| [\]}].*|$))*)/my;

function commentsAt(code: string, at: number): string[] {
  const comments = [];
  COMMENT.lastIndex = at;
  for (let match; (match = COMMENT.exec(code));) {
    comments.push(match[1].replace(/\n[ \t]*\/\/ {0,4}/g, "\n"));
  }
  return comments;
}

function logsIn(node: ts.Node, found: ts.CallExpression[] = []): ts.CallExpression[] {
  if (ts.isCallExpression(node) && node.expression.getText() === "console.log") found.push(node);
  node.forEachChild((child) => void logsIn(child, found));
  return found;
}

export function instrument(code: string, results = RESULTS): string {
  const edits: [start: number, end: number, text: string][] = [];
  const checks: string[][] = [];

  function visit(node: ts.Node): void {
    const comments = ts.isStatement(node) ? commentsAt(code, node.end) : [];
    if (comments.length === 0) return void node.forEachChild(visit);
    const id = checks.push(comments) - 1;
    const logs = logsIn(node);
    if (logs.length > 0) {
      for (const log of logs) {
        edits.push([log.getStart(), log.arguments.pos, `$results.log(${id}, `]);
      }
    } else if (ts.isExpressionStatement(node)) {
      edits.push([
        node.getStart(),
        node.end,
        `$results.value(${id}, ${node.expression.getText()});`,
      ]);
    } else if (ts.isVariableStatement(node)) {
      const name = node.declarationList.declarations[0].name.getText();
      edits.push([node.end, node.end, `; $results.value(${id}, ${name});`]);
    } else throw new Error(`This statement has no result: ${node.getText()}`);
  }
  visit(ts.createSourceFile("example.ts", code, ts.ScriptTarget.Latest, true));
  if (checks.flat().length !== code.split("// =>").length - 1) {
    throw new Error(`A result does not follow a statement:\n${code}`);
  }

  for (const [start, end, text] of edits.reverse()) {
    code = code.slice(0, start) + text + code.slice(end);
  }
  // On one line, so that the example's lines keep their numbers.
  const head = `import { Results as $Results } from "${results}"; ` +
    `const $results = new $Results(${JSON.stringify(checks)}, (code) => eval(code)); `;
  return `${head}${code}\n$results.end();\n`;
}
