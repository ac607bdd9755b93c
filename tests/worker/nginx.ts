/** A real nginx in front of a server, on free ports of the loopback interface. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { program } from "../needs.ts";
import { eventually } from "./clients.ts";

export const NGINX = program("nginx") ?? ["/usr/sbin/nginx"].find(existsSync);

/** Gives the addresses `buffering` and `passing`, which both lead to `target`. Suits `await using`. */
export async function startNginx(target) {
  const folder = await Deno.makeTempDir({ prefix: "rowstream-nginx-" });
  const probes = [0, 0].map((port) => Deno.listen({ hostname: "127.0.0.1", port }));
  const [buffering, passing] = probes.map(({ addr }) => `127.0.0.1:${addr.port}`);
  for (const probe of probes) probe.close();
  const server = (address, buffers) =>
    `server { listen ${address}; location / { proxy_pass ${target}; proxy_http_version 1.1;
      proxy_buffering ${buffers}; proxy_request_buffering ${buffers}; } }`;
  const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
    .map((name) => `${name}_temp_path ${name};`);
  await Deno.writeTextFile(
    join(folder, "nginx.conf"),
    `daemon off; master_process off; pid nginx.pid; error_log stderr; events {}
    http { access_log off; client_max_body_size 0; ${temporary.join(" ")}
      ${server(buffering, "on")} ${server(passing, "off")} }`,
  );
  const child = spawn(NGINX, ["-p", folder, "-c", "nginx.conf", "-e", "stderr"], {
    stdio: ["ignore", "ignore", "inherit"],
  });
  const closed = once(child, "close");
  async function stop() {
    child.kill("SIGTERM");
    await closed;
    await Deno.remove(folder, { recursive: true });
  }
  // It writes that file once it listens.
  await eventually(() => existsSync(join(folder, "nginx.pid"))).catch(async (error) => {
    await stop();
    throw error;
  });
  return {
    buffering: `http://${buffering}`,
    passing: `http://${passing}`,
    [Symbol.asyncDispose]: stop,
  };
}
