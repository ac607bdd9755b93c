/** Runs what is typed at the prompt, in the global scope, with `await` allowed at the top. */
import { runInThisContext } from "node:vm";

const AsyncFunction = (async () => {}).constructor as FunctionConstructor;
const DECLARATION = /^(?:\s|\/\/.*|\/\*[^]*?\*\/)*(?:const|let|var)\b/;
/** `await (x)` and `await [x]` also parse as uses of a variable named "await". */
const LEADING_AWAIT = /^(?:[^=(]*=\s*)?\(*await\b/;
const STRING_OR_COMMENT =
  /(["'])(?:\\.|(?!\1)[^\\\n])*\1|`(?:\\.|[^\\`])*`|\/\/[^\n]*|\/\*.*?\*\//gs;
/** A line break ends no statement if the next line can go on with it. */
const STATEMENT_END = /;|\n(?!\s*[([+/0-])/g;

function parses(body: string, kind = AsyncFunction): boolean {
  try {
    kind(body);
    return true;
  } catch {
    return false;
  }
}

/** Whether this is valid code without `await` at the top. */
function isScript(code: string): boolean {
  return parses(code, Function) && !LEADING_AWAIT.test(code);
}

/** Whether more lines could make valid code of this. */
export function isUnfinished(code: string): boolean {
  if (parses(code)) return false;
  const bare = code.replace(STRING_OR_COMMENT, "0");
  const count = (pattern: RegExp) => bare.match(pattern)?.length ?? 0;
  return count(/[([{]/g) > count(/[)\]}]/g) || /`|\/\*|[=+,.&|?:>]\s*$/.test(bare);
}

/** The value of some code, once that has settled. What the code declares stays declared. */
export async function evaluate(code: string): Promise<unknown> {
  let value;
  for (const part of isScript(code) ? [code] : statementsOf(code)) value = await evaluateOne(part);
  return value;
}

/**
 * Code with `await` has to run in a function, where all that it declares would be local. So it is
 * cut wherever both halves are valid by themselves, and each statement runs alone.
 */
function* statementsOf(code: string): Generator<string> {
  const bare = code.replace(
    STRING_OR_COMMENT,
    (text) => (text[0] === "/" ? " " : "0").repeat(text.length),
  );
  let start = 0;
  for (const { index } of bare.matchAll(STATEMENT_END)) {
    const isEmpty = /^[\s;]*$/.test(bare.slice(start, index)) ||
      bare.slice(index + 1).trim() === "";
    if (isEmpty || !parses(code.slice(start, index + 1)) || !parses(code.slice(index + 1))) {
      continue;
    }
    yield code.slice(start, index);
    start = index + 1;
  }
  yield code.slice(start, bare.trimEnd().length);
}

function evaluateOne(input: string): unknown {
  const code = input.trim().replace(/;$/, "");
  const expression = `(${code}\n)`;
  if (isScript(code)) {
    const script = code.startsWith("{") && parses(expression) ? expression : code;
    return runInThisContext(script, { breakOnSigint: true });
  }
  if (parses(expression)) return AsyncFunction(`return ${expression}`)();
  // A declaration would end with the function around it. A sloppy assignment makes a global.
  const assignment = `(${code.replace(DECLARATION, "")}\n)`;
  return AsyncFunction(parses(assignment) ? assignment : code)();
}
