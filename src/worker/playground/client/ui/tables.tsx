import { Fragment, type VNode } from "preact";
import type { TableInfo } from "../../../../convert/inspect.ts";
import type { Sheet } from "../messages.ts";
import { withList } from "../model/choices.ts";
import { formatCount, nameOfTable } from "../model/words.ts";
import { Icon } from "./icon.tsx";
import { isCalled, type Session } from "./use_session.ts";

/** A tab for each table of the input, and after the one in view, for each that can be linked to it. */
export function Tables({ session }: { session: Session }): VNode {
  const { listing, tableIndex, sheetIndex, read } = session;
  const [main] = read.isFresh && read.result!.isWhole ? read.result!.sheets : [];
  const counted = (rows: number) => formatCount(rows) + (rows >= listing!.limit ? "+" : "");
  return (
    <nav class="tables" aria-label="Tables">
      {listing?.tables.map((table, i, all) => (
        <Fragment key={i}>
          <Tab
            name={nameOfTable(table, all)}
            rows={i === tableIndex && main ? formatCount(main.rowCount) : counted(table.rows)}
            isCurrent={i === tableIndex && sheetIndex === 0}
            show={() => session.showTable(i)}
          />
          {i === tableIndex &&
            childTabs(session, table).map((tab) => <Tab key={tab.name} {...tab} />)}
        </Fragment>
      ))}
    </nav>
  );
}

/** The lists of objects in a table, linked or not, and then any other list that was linked. */
function childTabs(session: Session, table: TableInfo): TabProps[] {
  const { read: { result, isFresh }, choices, sheet } = session;
  const linked = new Set(isFresh || choices.lists.size > 0 ? result?.sheets.slice(1) : []);
  // Of several files, only the first has its lists counted.
  const isCut = table.rows >= session.listing!.limit || session.files.length > 1;
  const tabOf = (own: Sheet, name = own.name!): TabProps => ({
    name,
    rows: formatCount(own.rowCount) + (result!.isWhole ? "" : "+"),
    link: "linked",
    isCurrent: own === sheet,
    show: () => session.showSheet(own.name),
  });
  const tabs = table.children.map(({ name, path, rows }): TabProps => {
    const own = [...linked].find((it) => isCalled(it, name));
    if (own && linked.delete(own)) return tabOf(own, name);
    // The list's menu among the columns knows it by the name of its column.
    const key = table.columns.some((column) => column.name === name) ? name : path;
    return {
      name,
      rows: formatCount(rows) + (isCut ? "+" : ""),
      link: "offered",
      isCurrent: false,
      show() {
        session.choose(withList(choices, key, "sheet"));
        session.showSheet(name);
      },
    };
  });
  return [...tabs, ...[...linked].map((own) => tabOf(own))];
}

interface TabProps {
  readonly name: string;
  readonly rows: string;
  readonly isCurrent: boolean;
  readonly link?: "linked" | "offered";
  show(): void;
}

const HINTS = {
  linked: "A linked table. The download has it as a sheet of its own",
  offered: "A list inside the rows. Click to give it a sheet of its own",
};

function Tab({ name, rows, isCurrent, link, show }: TabProps): VNode {
  return (
    <button
      type="button"
      class={link}
      title={link ? `${name}. ${HINTS[link]}` : name}
      aria-current={isCurrent}
      onClick={show}
    >
      {link && <Icon name="link" />}
      <span class="name">{name}</span>{" "}
      <span class="count">{rows} {rows === "1" ? "row" : "rows"}</span>
    </button>
  );
}
