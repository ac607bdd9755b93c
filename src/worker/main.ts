/** What wrangler.toml deploys. Its settings are the Worker's bindings. */
import { createApp } from "./app.ts";

export default createApp();
