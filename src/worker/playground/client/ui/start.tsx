import type { VNode } from "preact";
import { SAMPLES } from "../model/samples.ts";
import { Icon } from "./icon.tsx";

export function Brand(): VNode {
  return (
    <h1>
      <img src="?asset=icon.svg" alt="" width="28" height="28" />
      <span>Rowstream</span>
    </h1>
  );
}

interface Props {
  choose(): void;
  type(): void;
  openFiles(files: File[]): void;
}

/** What is shown before there is an input. */
export function Start({ choose, type, openFiles }: Props): VNode {
  return (
    <>
      <header>
        <Brand />
      </header>
      <main class="start">
        <h2>Turn a data file into a table</h2>
        <p class="lead">See what is in it, pick your columns, and take it to Excel.</p>
        <div class="target">
          <Icon name="table" />
          <p>Drop JSON, CSV or Excel files here</p>
          <div class="row">
            <button type="button" class="primary" onClick={choose}>Choose files…</button>
            <button type="button" onClick={type}>Paste text</button>
          </div>
        </div>
        <p class="muted">
          <Icon name="lock" /> Nothing is uploaded. Your files stay on this device.
        </p>
        <div class="row samples" role="group" aria-labelledby="samples">
          <span id="samples" class="muted">Or try an example</span>
          {SAMPLES.map(({ title, name, text }) => (
            <button
              key={name}
              type="button"
              onClick={() => openFiles([new File([text], name)])}
            >
              {title}
            </button>
          ))}
        </div>
      </main>
    </>
  );
}
