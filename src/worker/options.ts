import { checkOptions, LIMITS, type SchemaOf } from "../text/option_check.ts";
import { DEFAULT_LIMITS, type Limits } from "../text/limits.ts";
import type { GuardOptions } from "./guard.ts";

export const KIB = 1024;
export const MIB = 1024 * KIB;

/** Options of `createApp`. The defaults suit the 128 MB of a Cloudflare Worker. */
export interface AppOptions extends GuardOptions {
  /**
   * The origins whose pages may call the service, or `"*"`. Without it they are those of the
   * binding `ROWSTREAM_CORS`, separated by commas, or none.
   */
  cors?: string | string[];
  /** Bounds on each input. A request may lower them, but not raise them. */
  limits?: Limits;
  /**
   * Bytes in one request body, before and after gzip.
   * @default {1073741824}
   */
  maxBodySize?: number;
  /**
   * Bytes of memory that bodies and running conversions may claim together. Further ones wait.
   * @default {83886080}
   */
  memory?: number;
  /**
   * Milliseconds that a conversion waits for its client, or for memory, before it gives up.
   * @default {20000}
   */
  idleTimeout?: number;
  /**
   * Whether a body may be put aside when memory is short: on Workers in the R2 binding `SPILL`, if
   * there is one, and elsewhere in a temporary file.
   * @default {true}
   */
  spill?: boolean;
}

/** The options that conversions go by, with none left out. */
export interface Policy extends Required<Omit<AppOptions, keyof GuardOptions | "cors">> {
  limits: Required<Limits>;
}

const SCHEMA: SchemaOf<AppOptions> = {
  token: "text",
  rateLimitKey: "function",
  cors: ["text", { listOf: "text" }],
  limits: LIMITS,
  maxBodySize: "count",
  memory: "count",
  idleTimeout: "count",
  spill: "boolean",
};

/** One body may take this share of the memory, and at least enough for 8 MiB of any kind. */
const SPOOL_SHARE = 0.7;
const LEAST_SPOOL = 9 * MIB;

/** The longest delay that a timer takes. A longer one fires at once. */
const LONGEST_TIMER = 2 ** 31 - 1;

export function policyOf(options: AppOptions): Policy {
  checkOptions(options, SCHEMA);
  const { memory = 80 * MIB, limits = {} } = options;
  return {
    limits: {
      ...DEFAULT_LIMITS,
      depth: limits.depth ?? 128,
      recordSize: limits.recordSize ?? 2 * MIB,
      columns: limits.columns ?? 16_384,
      unwindRows: limits.unwindRows ?? 1_000_000,
      pathLength: limits.pathLength ?? 1000,
      inflatedSize: limits.inflatedSize ?? 1024 * MIB,
      sharedStrings: limits.sharedStrings ?? 16 * MIB,
      spoolSize: limits.spoolSize ?? Math.max(Math.floor(SPOOL_SHARE * memory), LEAST_SPOOL),
      tables: limits.tables ?? 32,
    },
    maxBodySize: options.maxBodySize ?? 1024 * MIB,
    memory,
    idleTimeout: Math.min(options.idleTimeout ?? 20_000, LONGEST_TIMER),
    spill: options.spill ?? true,
  };
}
