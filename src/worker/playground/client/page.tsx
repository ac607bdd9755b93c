/// <reference lib="dom" />
/**
 * The playground's page. `ui/` draws it, `model/` has what the user chose and the words for what
 * was found, and `jobs/` does the reading and converting, in Web Workers.
 */
import { render } from "preact";
import { App } from "./ui/app.tsx";

render(<App />, document.getElementById("app")!);
