/** What the runtime has, asked for where an import would demand it, so that a browser loads this. */
const host = globalThis as {
  process?: { getBuiltinModule?(name: string): unknown };
  navigator?: { userAgent?: string };
};

export function builtinModule<Module>(name: `node:${string}`): Module | undefined {
  return host.process?.getBuiltinModule?.(name) as Module | undefined;
}

/** In workerd, files and Blobs are memory too. */
export function hasOnlyMemory(): boolean {
  return host.navigator?.userAgent === "Cloudflare-Workers";
}

export function isBrowser(): boolean {
  return host.process === undefined && !hasOnlyMemory();
}
