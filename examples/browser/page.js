import { JsonToCsvStream } from "../../dist/rowstream.min.js";

const picker = document.querySelector("input");
const output = document.querySelector("output");

picker.addEventListener("change", async () => {
  const [file] = picker.files;
  try {
    // Not `new Response(csv).blob()`, which replaces the error's message in some browsers.
    const parts = [];
    const csv = file.stream().pipeThrough(new JsonToCsvStream({ excel: true }));
    await csv.pipeTo(new WritableStream({ write: (part) => void parts.push(part) }));

    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob(parts, { type: "text/csv" }));
    link.download = link.textContent = file.name.replace(/(\.\w+)?$/, ".csv");
    output.replaceChildren(link);
  } catch (error) {
    output.textContent = error.message;
  }
});
