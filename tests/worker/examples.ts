/** The examples that are Workers, side by side, so that one start of workerd runs both. */
import download from "../../examples/worker/download.ts";
import mounted from "../../examples/worker/mounted.ts";

export default {
  fetch: (request) => (request.url.endsWith("/download") ? download : mounted).fetch(request),
};
