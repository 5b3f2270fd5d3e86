// Tabulator lays out the headers and the rows in sight; their content is painted from `Rows`.
import {
  FormatModule,
  FrozenColumnsModule,
  ResizeColumnsModule,
  ResizeTableModule,
  Tabulator,
} from "tabulator-tables";
import { isNumeric } from "./checks.js";

Tabulator.registerModule([FormatModule, FrozenColumnsModule, ResizeColumnsModule, ResizeTableModule]);

export const ROW_HEIGHT = 26;
const MEASURED_ROWS = 100; // at each end of the table
const CELL_PADDING = 16;
const WIDEST_TEXT = 240;

const ruler = document.createElement("canvas").getContext("2d");

function widest(texts, style) {
  ruler.font = `${style} ${getComputedStyle(document.body).fontFamily}`;
  return Math.max(0, ...texts.map((text) => ruler.measureText(String(text).slice(0, 60)).width));
}

function heading(column) {
  const title = document.createElement("div");
  const unit = document.createElement("small");
  unit.textContent = column.unit;
  title.append(column.label, unit);
  title.title = column.help;
  return title;
}

function definition(column, rows) {
  const sample = [...rows.slice(0, MEASURED_ROWS), ...rows.slice(-MEASURED_ROWS)];
  const texts = [column.unit, "0000", ...(column.choices ?? []), ...sample.map((row) => row[column.name] ?? "")];
  // A header wraps on about two lines.
  const header = Math.max(widest(column.label.split(" "), "600 13.5px"), widest([column.label], "600 13.5px") / 1.8);
  const minWidth = Math.ceil(Math.min(Math.max(header, widest(texts, "14px")), WIDEST_TEXT)) + CELL_PADDING;
  return {
    title: column.name,
    titleFormatter: () => heading(column),
    cssClass: isNumeric(column) && !column.series ? "number" : "text",
    minWidth,
    maxInitialWidth: column.series ? undefined : Math.max(minWidth, 220),
    widthGrow: column.series ? 5 : minWidth / 70,
    resizable: "header",
  };
}

export class View {
  #stamp = 0;
  #painted = new WeakMap();

  constructor(element, grid) {
    Object.assign(this, { element, grid, columns: grid.columns, length: grid.length });
    this.table = new Tabulator(element, {
      height: "100%",
      layout: "fitColumns",
      rowHeight: ROW_HEIGHT,
      data: this.#placeholders(),
      columns: this.#definitions(),
      rowFormatter: (row) => {
        row.getElement().dataset.index = row.getData().id;
        this.#paint(row.getElement());
      },
    });
    this.table.on("scrollVertical", () => this.#paintStale());
    this.table.on("renderComplete", () => this.#paintStale());
    this.ready = new Promise((resolve) => this.table.on("tableBuilt", resolve));
    this.ready.then(() => (this.holder = element.querySelector(".tabulator-tableholder")));
  }

  #placeholders = () => Array.from({ length: this.length }, (_, id) => ({ id }));

  #definitions() {
    const width = this.length > 900 ? 54 : 36;
    const numbers = { title: "", cssClass: "line", width, minWidth: width, frozen: true, resizable: false };
    return [numbers, ...this.columns.map((column) => definition(column, this.grid.rows.all))];
  }

  /** Show the grid's current columns, rows and selection. */
  update(remeasure = false) {
    if (!this.holder) return;
    this.#stamp += 1;
    const resized = this.length !== this.grid.length;
    const leap = Math.abs(this.length - this.grid.length) > 1;
    this.length = this.grid.length;
    if (remeasure || leap || this.columns !== this.grid.columns) {
      this.columns = this.grid.columns;
      this.table.setColumns(this.#definitions());
      this.table.redraw(true); // for the height of the headers
    }
    if (resized) this.table.replaceData(this.#placeholders());
    this.#paintStale();
  }

  #paintStale() {
    for (const line of this.element.querySelectorAll(".tabulator-row")) {
      if (this.#painted.get(line) !== this.#stamp) this.#paint(line);
    }
  }

  #paint(line) {
    const { rows, selection } = this.grid;
    const index = Number(line.dataset.index);
    const row = rows.all[index];
    const blank = rows.isBlank(row);
    const [number, ...cells] = line.querySelectorAll(".tabulator-cell");
    this.#painted.set(line, this.#stamp);
    if (!number || cells.length !== this.columns.length) return;
    line.classList.toggle("marked", this.grid.isMarked(row));
    number.textContent = index < rows.all.length || this.grid.config.readonly ? index + 1 : "+";
    cells.forEach((cell, position) => {
      const column = this.columns[position];
      const text = row?.[column.name] ?? "";
      const fault = rows.fault(row, column);
      const doubt = rows.doubt(row, column);
      cell.textContent = text || (blank ? "" : column.default);
      cell.title = fault || doubt;
      cell.dataset.column = position;
      cell.classList.toggle("default", !text);
      cell.classList.toggle("fault", Boolean(fault));
      cell.classList.toggle("doubt", Boolean(doubt));
      cell.classList.toggle("selected", selection.holds(index, position));
      cell.classList.toggle("active", selection.row === index && selection.column === position);
    });
  }

  cell(row, column) {
    return this.element.querySelector(`[data-index="${row}"] [data-column="${column}"]`);
  }

  /** The row and column under an event; -1 for the header and for the row numbers. */
  locate({ target }) {
    const header = target.closest(".tabulator-col");
    if (header) {
      return { row: -1, column: [...this.element.querySelectorAll(".tabulator-col")].indexOf(header) - 1 };
    }
    const cell = target.closest(".tabulator-cell");
    if (!cell) return null;
    return { row: Number(cell.parentElement.dataset.index), column: Number(cell.dataset.column ?? -1) };
  }

  reveal(row, column) {
    if (!this.holder) return;
    if (!this.cell(row, column)) this.table.scrollToRow(row, "top").catch(() => {});
    const cell = this.cell(row, column);
    if (!cell) return;
    const { holder } = this;
    const box = cell.getBoundingClientRect();
    const frame = holder.getBoundingClientRect();
    const left = frame.left + cell.parentElement.firstElementChild.offsetWidth;
    const overflow = (start, end, from, to) => Math.min(start - from, Math.max(0, end - to));
    holder.scrollTop += overflow(box.top, box.bottom, frame.top, frame.top + holder.clientHeight);
    holder.scrollLeft += overflow(box.left, box.right, left, frame.left + holder.clientWidth);
  }
}
