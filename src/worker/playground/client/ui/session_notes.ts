/** All notes that stand below the table in view. */
import { DEFAULTS } from "../../../../export/settings.ts";
import { show as quote } from "../../../../text/error.ts";
import type { Notice } from "../messages.ts";
import { pathsWith, withList } from "../model/choices.ts";
import { type Action, inOrder, isOtherTable, type Note, noteOf, notesOf } from "../model/notes.ts";
import { show, shownColumns } from "../model/picks.ts";
import { plainWords } from "../model/plain_words.ts";
import { allOf, listed, nameOfTable, sentence } from "../model/words.ts";
import type { Download } from "./download.tsx";
import type { Session } from "./use_session.ts";

export function sessionNotes(session: Session, download: Download): Note[] {
  const { read, failure, choices, listing, isListed } = session;
  const reading = failure ? undefined : read.result;
  // The tabs say which other tables there are. Only if there can be none does a warning have to.
  const hasTabs = !isListed || (listing?.tables.length ?? 0) > 1;
  const notices = reading?.notices.filter(({ code, remedies }) =>
    !(hasTabs && code === "skipped" && remedies.some(isOtherTable))
  );
  // A table that is pinned gets no warnings, so its options have to say what it leaves out.
  const guesses = { ...choices.table, ...reading?.guesses, dropLines: choices.table?.dropLines };
  return [
    ...download.notices.map((it) =>
      /but (Excel|a sheet) holds/.test(it.found) ? tooMuch(it, session, download) : noteOf(it)
    ),
    ...inOrder([
      ...linkNotes(session),
      ...lengthNotes(session),
      ...reading ? otherTables(session, download) : [],
      ...notesOf(reading ? guesses : {}, notices ?? [], choices),
    ]),
  ];
}

/** What Excel cannot hold. The library's ways out are options, where the page has buttons. */
function tooMuch({ found }: Notice, session: Session, download: Download): Note {
  const { sheet, sheetIndex, picks, choices } = session;
  const column = shownColumns(sheet?.columns ?? [], picks)
    .find(({ title }) => found.includes(plainWords(`column ${quote(title)}`)));
  const actions: Action[] = [];
  if (column?.type === "array" && sheetIndex === 0) {
    const run = () => session.choose(withList(choices, column.name, "sheet"));
    actions.push({ label: "Give it its own sheet", run });
  }
  if (column) {
    const run = () => session.pick(show(picks, [column.name], false));
    actions.push({ label: "Leave out this column", run });
  }
  actions.push({ label: "Download CSV instead", run: () => download.save("csv") });
  return { kind: "Check", text: sentence(found), actions };
}

function otherTables({ listing, tableIndex }: Session, download: Download): Note[] {
  const tables = listing?.tables ?? [];
  if (tables.length < 2) return [];
  const names = tables.filter((_, i) => i !== tableIndex).map((it) => nameOfTable(it, tables));
  return [{
    kind: "Left out",
    text: `The file has ${names.length > 1 ? "more tables" : "another table"}, ${
      listed(names, 3)
    }. See the tabs above.`,
    actions: [{ label: `Download ${allOf(tables.length)} in one workbook`, run: download.saveAll }],
  }];
}

function lengthNotes({ sheet }: Session): Note[] {
  const count = Math.ceil((sheet?.rowCount ?? 0) / DEFAULTS.rowsPerFile);
  const text =
    `There are too many rows for one sheet, so the Excel download spreads them over ${count}.`;
  return count > 1 ? [{ kind: "Check", text, actions: [] }] : [];
}

function linkNotes({ choices, choose }: Session): Note[] {
  const paths = pathsWith(choices, "sheet");
  if (paths.length === 0) return [];
  const run = () => choose(paths.reduce((it, path) => withList(it, path, undefined), choices));
  return [{
    kind: "Changed",
    text: `${listed(paths.map((path) => path.replaceAll(".*", "")), 3)} ${
      paths.length > 1 ? "have sheets of their own" : "has a sheet of its own"
    }. There, “_parent” is the number of the “_row” that an item belongs to.`,
    actions: [{ label: "Undo", run }],
  }];
}
