/// <reference lib="dom" />
import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Sheet, Value } from "../messages.ts";
import { type Picks, shownColumns } from "../model/picks.ts";
import { formatCount } from "../model/words.ts";

/** In pixels. style.css takes the height of a row from here. */
const ROW_HEIGHT = 32;
const PADDING = 28;
const WIDTHS = { least: 72, most: 320 };
/** How far beyond the window cells are drawn. */
const MARGIN = 400;

const MEASURED_ROWS = 100;
const MEASURED_CELLS = 10_000;
const CELL_LENGTH = 500;
const PEEK_LENGTH = 20_000;

/** The table. Only the cells in and near the window exist, so it may be of any length and width. */
export function Grid({ sheet, picks }: { sheet: Sheet; picks: Picks }): VNode {
  const { rows } = sheet;
  const frame = useRef<HTMLDivElement>(null);
  const [view, setView] = useState({ top: 0, left: 0, width: innerWidth, height: innerHeight });
  /** The whole of a cell that was clicked, if its column cuts it off. */
  const [peek, setPeek] = useState<{ title: string; text: string }>();
  const widths = useMemo(() => measure(sheet), [sheet]);
  const columns = useMemo(() => {
    let end = 0;
    return shownColumns(sheet.columns, picks).map((column, place) => {
      const wanted = Math.max(widths[column.index], widthOf(column.title, 600));
      const width = Math.round(Math.min(Math.max(wanted + PADDING, WIDTHS.least), WIDTHS.most));
      return { ...column, place, width, start: end, end: end += width };
    });
  }, [sheet, picks]);

  function look(): void {
    const { scrollTop, scrollLeft, clientWidth, clientHeight } = frame.current!;
    setView({ top: scrollTop, left: scrollLeft, width: clientWidth, height: clientHeight });
  }
  useLayoutEffect(() => {
    const observer = new ResizeObserver(look);
    observer.observe(frame.current!);
    return () => observer.disconnect();
  }, []);

  const rowAt = (y: number) => Math.min(Math.max(Math.floor(y / ROW_HEIGHT), 0), rows.length);
  const [first, last] = [rowAt(view.top - MARGIN), rowAt(view.top + view.height + MARGIN)];
  const drawn = columns.filter(({ start, end }) =>
    end > view.left - MARGIN && start < view.left + view.width + MARGIN
  );
  const numberWidth = widthOf(formatCount(rows.length)) + PADDING;
  const px = (size: number) => `${size}px`;
  const gap = <td class="gap" aria-hidden="true" />;
  const rowGap = (count: number) =>
    count > 0 && <tr aria-hidden="true" style={{ height: px(count * ROW_HEIGHT) }}>{gap}</tr>;

  const grid = (
    <div class="grid" ref={frame} onScroll={look} tabIndex={0} role="group" aria-label="Rows">
      {columns.length > 0 && (
        <table
          aria-rowcount={rows.length + 1}
          aria-colcount={columns.length + 1}
          style={{ width: px(numberWidth + columns.at(-1)!.end), "--row": px(ROW_HEIGHT) }}
        >
          <colgroup>
            <col style={{ width: px(numberWidth) }} />
            <col style={{ width: px(drawn[0]?.start ?? 0) }} />
            {drawn.map(({ index, width }) => <col key={index} style={{ width: px(width) }} />)}
            <col />
          </colgroup>
          <thead>
            <tr aria-rowindex={1}>
              <th scope="col" class="place">
                <span class="unseen">Row</span>
              </th>
              {gap}
              {drawn.map(({ index, title, type, place }) => (
                <th key={index} scope="col" class={type} title={title} aria-colindex={place + 2}>
                  {title || <span class="unseen">No name</span>}
                </th>
              ))}
              {gap}
            </tr>
          </thead>
          <tbody>
            {rowGap(first)}
            {rows.slice(first, last).map((row, i) => {
              const values: Value[] = JSON.parse(row);
              return (
                <tr key={first + i} aria-rowindex={first + i + 2}>
                  <th scope="row" class="place">{formatCount(first + i + 1)}</th>
                  {gap}
                  {drawn.map(({ index, title, width, place }) => {
                    const [type, whole] = values[index];
                    const text = whole.slice(0, CELL_LENGTH);
                    const isCut = widthOf(text) + PADDING > width + 3 || text.includes("\n");
                    return (
                      <td
                        key={index}
                        class={type}
                        title={isCut ? text : undefined}
                        onClick={() => setPeek(isCut ? { title, text: whole } : undefined)}
                        aria-colindex={place + 2}
                      >
                        {text}
                      </td>
                    );
                  })}
                  {gap}
                </tr>
              );
            })}
            {rowGap(rows.length - last)}
          </tbody>
        </table>
      )}
      {(rows.length === 0 || columns.length === 0) && (
        <p class="blank">
          {rows.length === 0 ? "This table has no rows." : "No column is ticked."}
        </p>
      )}
    </div>
  );
  return (
    <>
      {grid}
      {peek && (
        <div class="peek" tabIndex={0} role="group" aria-label="Cell">
          <p>
            <strong>{peek.title}</strong> {peek.text.slice(0, PEEK_LENGTH)}
            {peek.text.length > PEEK_LENGTH && "…"}
          </p>
          <button type="button" class="quiet" onClick={() => setPeek(undefined)}>Close</button>
        </div>
      )}
    </>
  );
}

/** For each column, a width that its numbers and nearly all of its texts stay within. */
function measure({ columns, rows }: Sheet): number[] {
  // A wide table has fewer rows measured, so that it is drawn as soon.
  const count = Math.min(Math.ceil(MEASURED_CELLS / (columns.length + 1)), MEASURED_ROWS);
  const step = Math.ceil(rows.length / count);
  const spread = rows.filter((_, i) => i % step === 0).map((row): Value[] => JSON.parse(row));
  return columns.map(({ type }, i) => {
    const widths = spread.map((row) => widthOf(row[i][1]))
      .filter((width) => width > 0).sort((a, b) => b - a);
    return widths[type === "number" ? 0 : Math.floor(widths.length / 20)] ?? 0;
  });
}

const ruler = document.createElement("canvas").getContext("2d")!;
let rulerWeight: number | undefined;

/** As style.css draws it, with every digit as wide as a zero. */
function widthOf(text: string, weight = 400): number {
  if (weight !== rulerWeight) {
    ruler.font = `${rulerWeight = weight} 13px ${getComputedStyle(document.body).fontFamily}`;
  }
  return Math.ceil(ruler.measureText(text.slice(0, 100).replace(/\d/g, "0")).width);
}
