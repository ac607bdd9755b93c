/** What a running example calls to hold its values to its `// =>` comments. */
import assert from "node:assert/strict";
import { format } from "node:util";

interface Check {
  readonly comments: string[];
  seen: number;
}

export class Results {
  readonly #checks: Check[];
  readonly #evaluate: (code: string) => unknown;

  /** `comments` has the results under each statement. `evaluate` sees the example's imports. */
  constructor(comments: string[][], evaluate: (code: string) => unknown) {
    this.#checks = comments.map((comments) => ({ comments, seen: 0 }));
    this.#evaluate = evaluate;
  }

  value(statement: number, actual: unknown): void {
    assert.deepEqual(actual, this.#evaluate(`(${this.#next(statement)}\n)`));
  }

  log(statement: number, ...printed: unknown[]): void {
    if (printed.length === 1 && typeof printed[0] !== "string") {
      return this.value(statement, printed[0]);
    }
    const text = format(...printed).replaceAll("\r\n", "\n").replace(/^\ufeff|\n$/g, "");
    assert.equal(text, this.#next(statement));
  }

  end(): void {
    for (const { comments, seen } of this.#checks) {
      assert.ok(seen === comments.length, `Nothing gave the result ${comments[seen]}`);
    }
  }

  #next(statement: number): string {
    const check = this.#checks[statement];
    assert.ok(check.seen < check.comments.length, `More results follow ${check.comments.at(-1)}`);
    return check.comments[check.seen++];
  }
}
