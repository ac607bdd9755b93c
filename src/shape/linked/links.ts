/** Finds out which arrays of the records get a table. */
import * as taped from "../../json/scan/tape.ts";
import type { Step } from "../../path/form.ts";
import { Layout, LINKED } from "../flatten/layout.ts";
import type { TableOptions } from "../flatten/options.ts";
import type { Sightings } from "../flatten/survey.ts";
import type { Plan } from "../plan.ts";
import type { LinkOptions } from "./options.ts";

const { ARRAY, EMPTY_ARRAY, EMPTY_OBJECT, JSON_TEXT, OBJECT } = taped;

export type LinkedPlan = Plan<TableOptions & LinkOptions>;

/** The places that are linked, each as the JSON of its steps. Undefined links all that may be. */
export type Links = ReadonlySet<string> | undefined;

export function linkedLayout(plan: LinkedPlan, links: Links): Layout {
  const options = { ...plan.options, unwind: plan.options.link ?? true };
  return new Layout({ ...plan, options }, (steps) => links?.has(JSON.stringify(steps)) ?? true);
}

/** Given a survey with all arrays linked: those that hold an object, however deep, and all maps. */
export function linksIn(sightings: Sightings, layout: Layout): Links {
  const links = new Set<string>();
  for (const [steps, kind] of sightings) {
    const isObject = kind === OBJECT || kind === EMPTY_OBJECT || kind === JSON_TEXT;
    let field = layout.root;
    for (const [i, step] of steps.entries()) {
      if (step === LINKED && (isObject || field.isLinkedMap || steps.slice(i).some(isKey))) {
        links.add(JSON.stringify(steps.slice(0, i)));
      }
      field = layout.child(field, step)!;
    }
  }
  return links;
}

/** What that survey would have seen if the other arrays had been cells of JSON. */
export function withArraysAsCells(sightings: Sightings, links: ReadonlySet<string>): Sightings {
  const isLinked = (steps: Step[]) => links.has(JSON.stringify(steps));
  return sightings
    .filter(([steps]) => steps.every((step, i) => step !== LINKED || isLinked(steps.slice(0, i))))
    .map(([steps, kind]) => {
      const isCell = (kind === ARRAY || kind === EMPTY_ARRAY) && steps.length > 0 &&
        !isLinked(steps);
      return [steps, isCell ? JSON_TEXT : kind];
    });
}

function isKey(step: Step): boolean {
  return typeof step === "string";
}
