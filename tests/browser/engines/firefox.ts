/** Firefox, through WebDriver BiDi, which it speaks without a driver. */
import { once } from "node:events";
import { join } from "node:path";
import { program } from "../../needs.ts";
import { start, until } from "./process.ts";

export const executable = program("firefox-esr", "firefox");

export async function launch(folder, cleanup) {
  const downloads = join(folder, "downloads");
  await Deno.mkdir(downloads);
  const preferences = {
    "browser.download.folderList": 2,
    "browser.download.dir": downloads,
    "browser.download.alwaysOpenPanel": false,
  };
  await Deno.writeTextFile(
    join(folder, "user.js"),
    Object.entries(preferences).map((pair) => `user_pref(${JSON.stringify(pair).slice(1, -1)});\n`)
      .join(""),
  );
  const args = ["--headless", "--no-remote", "--profile", folder, "--remote-debugging-port=0"];
  const firefox = cleanup.use(start(executable, args, folder));
  const { send, events } = await connect(await firefox.printed(/listening on (ws:\S+)\n/), cleanup);
  await send("session.new", { capabilities: {} });
  await send("session.subscribe", { events: ["browsingContext.downloadEnd"] });
  const { context } = await send("browsingContext.create", { type: "tab" });

  async function evaluate(expression) {
    const { result, exceptionDetails } = await send("script.evaluate", {
      expression,
      target: { context },
      awaitPromise: true,
    });
    if (exceptionDetails) throw new Error(exceptionDetails.text);
    return result;
  }

  async function find(selector) {
    const { sharedId } = await evaluate(`document.querySelector(${JSON.stringify(selector)})`);
    return { sharedId };
  }

  async function click(selector) {
    const origin = { type: "element", element: await find(selector) };
    const actions = [
      { type: "pointerMove", x: 0, y: 0, origin },
      { type: "pointerDown", button: 0 },
      { type: "pointerUp", button: 0 },
    ];
    await send("input.performActions", {
      context,
      actions: [{ type: "pointer", id: "mouse", actions }],
    });
  }

  return {
    open: (url) => send("browsingContext.navigate", { context, url, wait: "complete" }),
    evaluate: async (expression) => (await evaluate(expression)).value,
    setFile: async (selector, path) =>
      send("input.setFiles", { context, element: await find(selector), files: [path] }),
    click,
    async download(selector) {
      await click(selector);
      const { status, filepath } = await until("a download", () => events.shift());
      if (status !== "complete") throw new Error(`The download was ${status}`);
      const bytes = await Deno.readFile(filepath);
      // Firefox would number a second file of the same name.
      await Deno.remove(filepath);
      return { name: filepath.slice(downloads.length + 1), bytes };
    },
  };
}

/** `send` gives the result of a command, and `events` collects those that were subscribed to. */
async function connect(url, cleanup) {
  const socket = new WebSocket(`${url}/session`);
  cleanup.defer(() => socket.close());
  await once(socket, "open");
  const waiting = new Map();
  const events = [];
  let sent = 0;
  socket.onmessage = ({ data }) => {
    const { type, id, result, params, message } = JSON.parse(data);
    if (type === "event") events.push(params);
    else if (type === "error") waiting.get(id).reject(new Error(message));
    else waiting.get(id).resolve(result);
    waiting.delete(id);
  };
  socket.onclose = () => waiting.forEach(({ reject }) => reject(new Error("Firefox has ended")));
  function send(method, params) {
    const id = ++sent;
    waiting.set(id, Promise.withResolvers());
    socket.send(JSON.stringify({ id, method, params }));
    return waiting.get(id).promise;
  }
  return { send, events };
}
