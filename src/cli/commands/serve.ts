import process from "node:process";
import { RowstreamError } from "../../text/error.ts";
import { createApp } from "../../worker/app.ts";
import { MIB } from "../../worker/options.ts";
import { type Command, parseArguments } from "../command.ts";
import { say, usageError } from "../messages.ts";

interface ServeFlags {
  port?: number;
  host?: string;
  cors?: string[];
  maxBodySize?: number;
  recordSize?: number;
  memory?: number;
}

/** The part of Deno that is used. Naming the global itself would add a shim to the npm package. */
interface Runtime {
  serve(
    options: { hostname: string; port: number; onListen(address: { port: number }): void },
    handler: (request: Request) => Response | Promise<Response>,
  ): { finished: Promise<void> };
}

const SERVE: Command = {
  name: "serve",
  operands: [],
  about: "Serves the conversions over HTTP, and the playground at /. It needs Deno. If the " +
    "environment variable ROWSTREAM_TOKEN is set, conversions need that bearer token.",
  flags: {
    port: { type: "count", short: "p", help: "Port, or 0 for any free one. Default: 8787" },
    host: { type: "mark", help: "Address to listen on. Default: 127.0.0.1", value: "ADDRESS" },
    cors: {
      type: { listOf: "mark" },
      help: "Origins whose pages may call the service, or *",
      value: "ORIGINS",
    },
    maxBodySize: { type: "count", help: "Most bytes in one body. Default: 1GiB" },
    recordSize: { type: "count", help: "Most bytes in one record. Default: 16MiB" },
    memory: { type: "count", help: "Bytes that conversions may claim together. Default: 1GiB" },
  },
  examples: ["rowstream serve", "rowstream serve --host 0.0.0.0 --port 8080 --cors '*'"],
};

const LAST_PORT = 65535;

export async function run(args: string[]): Promise<void> {
  const parsed = await parseArguments<ServeFlags>(SERVE, args);
  if (!parsed) return;
  const { port = 8787, host = "127.0.0.1", recordSize = 16 * MIB, ...options } = parsed.flags;
  if (port > LAST_PORT) throw usageError(`--port takes a number up to ${LAST_PORT}`);
  const runtime: Runtime | undefined = Reflect.get(globalThis, "Deno");
  if (runtime === undefined) {
    throw usageError(`serve needs Deno. Run: npx deno run -A "${process.argv[1]}" serve`);
  }

  const app = createApp({ memory: 1024 * MIB, limits: { recordSize }, ...options });
  const name = host.includes(":") ? `[${host}]` : host;
  let server;
  try {
    server = runtime.serve(
      { hostname: host, port, onListen: ({ port }) => say(`Listening on http://${name}:${port}/`) },
      (request) => app.fetch(request, process.env),
    );
  } catch (error) {
    const found = `Cannot listen on ${name}:${port}: ${(error as Error).message}`;
    throw new RowstreamError("conflict", `${found}. Choose another --port or --host`);
  }
  await server.finished;
}
