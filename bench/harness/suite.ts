/** What a file in `suites/` exports by default: one table or several. */
export type Suite = Part | Part[];

/** One section of the report. */
export type Part = Comparison | Measurement;

/** The command line. */
export interface Settings {
  /** Least size of a generated input, in MB (10^6 bytes). */
  size: number;
  /** Run only contenders whose name contains one of these, in lower case. Empty means all. */
  only: string[];
  /** Run only cases with one of these names. Empty means all. */
  data: string[];
  /** How many processes each contender gets for each case. The fastest counts. */
  rounds: number;
  /** A directory for temporary files, removed when the benchmark ends. */
  scratch: string;
}

/** Contenders doing the same work on the same inputs, each in a process of its own. */
export interface Comparison<C extends Case = Case> {
  title: string;
  /** What is timed, and how the contenders' treatment differs. */
  method: string;
  /** @default "MB/s" */
  unit?: "MB/s" | "records/s";
  /** Calls in each timed run, for work too brief to time alone. @default 1 */
  calls?: number;
  cases: C[];
  /** Ratios are the speed of the first contender over that of each other one. */
  contenders: Contender<C>[];
  /** Throws unless `output` is right. Runs in the main process, after the timing. */
  check(output: string, job: Job<C>): void | Promise<void>;
  targets?: Target[];
}

/** One row of a comparison. */
export interface Case {
  name: string;
  /** Cases of one group share a table and a geometric mean. */
  group?: string;
  input(size: number): Input | Promise<Input>;
}

/** The work of one case. */
export interface Input {
  path: string;
  bytes: number;
  /** Number of records. */
  count: number;
}

/** One library, as one column of a comparison. */
export interface Contender<C extends Case = Case> {
  name: string;
  /** Set for a yardstick that does part of the work and so has no output. */
  unchecked?: boolean;
  /** Imports the library and sets up, untimed. Returns the function to time. */
  prepare(job: Job<C>): Run | Promise<Run>;
}

/** Either writes to the path `output` or returns a result: text, or a value to check as JSON. */
export type Run = (output: string) => unknown;

/** A case together with its generated input. */
export interface Job<C extends Case = Case> {
  data: C;
  input: Input;
}

/** The least ratio to reach over a rival. */
export interface Target {
  rival: string;
  ratio: number;
  /** Judge the worst case and not the geometric mean. */
  everyCase?: boolean;
}

/** Anything that is not a race. It throws if an output is wrong. */
export interface Measurement {
  title: string;
  method: string;
  /** Returns Markdown; see `table` and `verdict` in markdown.ts. */
  measure(settings: Settings): Promise<string>;
}

/** Infers the type of a comparison's cases for its contenders and its check. */
export function comparison<C extends Case>(definition: Comparison<C>): Comparison<C> {
  return definition;
}

/** Imports `suites/<name>.ts`. */
export async function loadSuite(name: string): Promise<Part[]> {
  const module: { default: Suite } = await import(import.meta.resolve(`../suites/${name}.ts`));
  return [module.default].flat();
}
