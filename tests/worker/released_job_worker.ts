/** The Worker of the environment `exports`, with `/bucket` to put objects in and to list them. */
import app from "../../src/worker/exports/main.ts";

export { ExportWorkflow } from "../../src/worker/exports/main.ts";

export default {
  async fetch(request, env, context) {
    const { pathname, searchParams } = new URL(request.url);
    if (pathname !== "/bucket") return app.fetch(request, env, context);
    if (request.method === "PUT") {
      const { key, ...metadata } = JSON.parse(searchParams.get("object"));
      await env.EXPORT_BUCKET.put(key, await request.arrayBuffer(), metadata);
    }
    return Response.json((await env.EXPORT_BUCKET.list()).objects.map(({ key }) => key));
  },
};
