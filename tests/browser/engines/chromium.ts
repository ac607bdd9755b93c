/** Chromium, through Playwright. */
import { program } from "../../needs.ts";
import { chromium } from "../deps.ts";

export const executable = program("chromium", "chromium-browser", "google-chrome");

export async function launch(_folder, cleanup) {
  const browser = cleanup.use(await chromium.launch({ executablePath: executable }));
  const page = await browser.newPage();
  const click = (selector) => page.locator(selector).first().click();
  return {
    open: (url) => page.goto(url),
    evaluate: (expression) => page.evaluate(expression),
    setFile: (selector, path) => page.locator(selector).first().setInputFiles(path),
    click,
    async download(selector) {
      const [file] = await Promise.all([page.waitForEvent("download"), click(selector)]);
      return { name: file.suggestedFilename(), bytes: await Deno.readFile(await file.path()) };
    },
  };
}
