import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Excerpt, Failure } from "../messages.ts";
import { type Action, type Note, noteOf } from "../model/notes.ts";
import { plural } from "../model/words.ts";
import { isWide } from "./screen.ts";

type Act = (action: Action) => void;

export function Notes({ notes, act }: { notes: readonly Note[]; act: Act }): VNode | null {
  const [isOpen, setOpen] = useState(false);
  if (notes.length === 0) return null;
  // So many are shown until the user asks for all. One more takes no more room than the button.
  const few = !isWide() ? 1 : notes.length === 3 ? 3 : 2;
  return (
    <div class="notes" tabIndex={0} role="group" aria-label="Notes">
      <ul>
        {notes.slice(0, isOpen ? undefined : few).map(({ kind, text, actions }, i) => (
          <li key={i}>
            <span class="tag" data-kind={kind}>{kind}</span> <p>{text}</p>{" "}
            <Buttons actions={actions} act={act} />
          </li>
        ))}
      </ul>
      {notes.length > few && (
        <button
          type="button"
          class="quiet"
          aria-expanded={isOpen}
          onClick={() => setOpen(!isOpen)}
        >
          {isOpen ? "Show fewer notes" : `Show ${plural(notes.length - few, "more note")}`}
        </button>
      )}
    </div>
  );
}

interface ProblemProps {
  readonly failure: Failure;
  readonly act: Act;
  goTo(place: Excerpt): void;
}

/** Stands in the place of a table that could not be read. */
export function Problem({ failure, act, goTo }: ProblemProps): VNode {
  const { text, actions } = noteOf(failure);
  const { excerpt } = failure;
  return (
    <div class="problem">
      <div role="alert">
        <h2>This could not be read</h2>
        <p>{text}</p>
      </div>
      {excerpt && <Lines {...excerpt} />}
      <div class="row">
        <Buttons actions={actions} act={act} />
        {excerpt && <button type="button" onClick={() => goTo(excerpt)}>Show the original</button>}
      </div>
    </div>
  );
}

function Buttons({ actions, act }: { actions: readonly Action[]; act: Act }): VNode {
  return (
    <span class="row">
      {actions.map((action) => (
        <button key={action.label} type="button" onClick={() => act(action)}>{action.label}</button>
      ))}
    </span>
  );
}

function Lines({ line, previous, before, after }: Excerpt): VNode {
  const [fault = " ", ...rest] = after;
  return (
    <div class="excerpt">
      {previous.map((text, i) => (
        <>
          <span>{line - previous.length + i}</span>
          <code>{text}</code>
        </>
      ))}
      <span>{line}</span>
      <code>
        {before}
        <mark>{fault}</mark>
        {rest.join("")}
      </code>
    </div>
  );
}
