// Sorts plain tables, and copies and prints both plain and long ones.
import { compare, copyRows, numberOf } from "./cells.js";
import { element } from "./dom.js";

/** For each long table's element, a function giving its rows as sorted and filtered. */
export const shownRows = new WeakMap();
const firstOrders = new WeakMap();
const PAGE_WIDTH = 687; // pixels between the margins of an upright A4
const NEXT_ORDER = { none: "ascending", ascending: "descending", descending: "none" };

function sort(header) {
  const body = header.closest("table").tBodies[0];
  if (body.rows.length < 2) return;
  if (!firstOrders.has(body)) firstOrders.set(body, [...body.rows]);
  const order = NEXT_ORDER[header.getAttribute("aria-sort") ?? "none"];
  for (const other of header.parentElement.cells) other.removeAttribute("aria-sort");
  header.setAttribute("aria-sort", order);
  const direction = { none: 0, ascending: 1, descending: -1 }[order];
  const read = header.matches(".number") ? numberOf : String;
  const key = (row) => read(row.cells[header.cellIndex].textContent);
  const rows = [...firstOrders.get(body)];
  body.append(...rows.sort((a, b) => direction * compare(key(a), key(b), direction)));
}

function longTable(grid) {
  const { columns, footer } = JSON.parse(grid.dataset.content);
  const indexes = shownRows.get(grid)?.() ?? [...columns[0].texts.keys()];
  const titles = columns.map(({ label, unit }) => (unit ? `${label} (${unit})` : label));
  const rows = indexes.map((index) => columns.map((column) => column.texts[index]));
  return { columns, indexes, rows: [titles, ...rows, ...(footer.length ? [footer] : [])] };
}

function copy(button) {
  const figure = button.closest("figure");
  const grid = figure.querySelector(".note-grid");
  let copied;
  if (grid) {
    const { columns, rows } = longTable(grid);
    copied = copyRows(rows, columns.map((column) => column.numeric));
  } else {
    const rows = [...figure.querySelector("table").rows].map((row) => [...row.cells]);
    const texts = rows.map((cells) => cells.map((cell) => cell.textContent));
    copied = copyRows(texts, rows[0].map((cell) => cell.matches(".number")));
  }
  if (!copied) return;
  button.dataset.label ??= button.textContent;
  button.textContent = `✓ ${button.dataset.noteCopy}`;
  setTimeout(() => (button.textContent = button.dataset.label), 1500);
}

// A long table draws only the rows in view, so paper gets a plain one.
function printedTable(grid) {
  const { columns, indexes, rows } = longTable(grid);
  const flagged = columns.map((column) => new Set(column.flagged));
  const table = element("table", { className: "note-printed" }, element("thead"), element("tbody"));
  rows.forEach((texts, position) => {
    const cells = texts.map((text, column) => {
      const cell = element(position ? "td" : "th", {}, text);
      cell.classList.toggle("number", columns[column].numeric);
      cell.classList.toggle("note-flagged", flagged[column].has(indexes[position - 1]));
      return cell;
    });
    table.children[position ? 1 : 0].append(element("tr", {}, ...cells));
  });
  return table;
}

// One table wider than the page would make the browser shrink every page: it gets a landscape one.
function setForPaper() {
  for (const grid of document.querySelectorAll(".note-grid")) grid.after(printedTable(grid));
  const figures = [...document.querySelectorAll(".note-table")];
  for (const figure of figures) figure.classList.add("note-on-paper", "note-measured");
  const wide = figures.filter((figure) => figure.querySelector("table")?.offsetWidth > PAGE_WIDTH);
  for (const figure of figures) figure.classList.remove("note-measured");
  for (const figure of wide) figure.classList.add("note-wide");
}

function setForScreen() {
  for (const table of document.querySelectorAll(".note-printed")) table.remove();
  for (const figure of document.querySelectorAll(".note-on-paper")) figure.classList.remove("note-on-paper", "note-wide");
}

export function watchTables() {
  document.addEventListener("click", ({ target }) => {
    const button = target.closest?.("[data-note-sort], [data-note-copy]");
    if (button?.matches("[data-note-sort]")) sort(button.parentElement);
    else if (button) copy(button);
  });
  window.addEventListener("beforeprint", setForPaper);
  window.addEventListener("afterprint", setForScreen);
}
