/** WebKitGTK, which is Safari's engine, through WebDriver. It needs a display, so it gets Xvfb. */
import { program } from "../../needs.ts";
import { PATIENCE, start, until } from "./process.ts";

export const executable = program("Xvfb") && program("WebKitWebDriver");

export async function launch(folder, cleanup) {
  const screen = ["-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1280x1024x24"];
  const display = await cleanup.use(start("Xvfb", screen, folder)).printed(/^(\d+)\n/m);
  const port = freePort();
  cleanup.use(start(executable, ["--host=127.0.0.1", `--port=${port}`], folder, {
    DISPLAY: `:${display}`,
    WEBKIT_DISABLE_COMPOSITING_MODE: "1",
  }));

  const driver = `http://127.0.0.1:${port}`;
  await until("WebKit's driver", () => request("GET", `${driver}/status`).catch(() => {}));
  const capabilities = { alwaysMatch: { timeouts: { script: PATIENCE } } };
  const { sessionId } = await request("POST", `${driver}/session`, { capabilities });
  const session = `${driver}/session/${sessionId}`;
  cleanup.defer(() => request("DELETE", session));

  const send = (path, body = {}) => request("POST", session + path, body);
  const evaluate = (expression) =>
    send("/execute/sync", { script: `return ${expression}`, args: [] });

  async function find(selector) {
    const found = await send("/element", { using: "css selector", value: selector });
    return `/element/${Object.values(found)[0]}`;
  }

  const click = async (selector) => send(`${await find(selector)}/click`);

  return {
    open: (url) => send("/url", { url }),
    evaluate,
    setFile: async (selector, path) => send(`${await find(selector)}/value`, { text: path }),
    click,
    // This browser asks where to save, in a dialog that WebDriver cannot answer. So the probe stops
    // the click, and reads the Blob that the link leads to.
    async download(selector) {
      await evaluate("void (probe.download = probe.catchDownload())");
      await click(selector);
      const { name, base64 } = await evaluate(`probe.download.then(async ({ name, blob }) => (
        { name, base64: new Uint8Array(await blob.arrayBuffer()).toBase64() }
      ))`);
      return { name, bytes: Uint8Array.fromBase64(base64) };
    },
  };
}

function freePort() {
  using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  return listener.addr.port;
}

async function request(method, url, body) {
  const response = await fetch(url, { method, body: JSON.stringify(body) });
  const { value } = await response.json();
  if (!response.ok) throw new Error(`${value.error}: ${value.message}`);
  return value;
}
