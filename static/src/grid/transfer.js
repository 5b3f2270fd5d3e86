// Copy, paste, import and export. The server reads tables, so that a paste and a file agree.
import { fill } from "./checks.js";

const quoted = (text) => (/["\t\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);

/** What went wrong with a request, as `problems`: [{field, message}]. */
export class Refusal extends Error {
  constructor(problems) {
    super();
    this.problems = problems;
  }
}

/** Large bodies go as a file, which the server streams. */
export async function post(grid, url, file, fields = []) {
  const body = new FormData();
  body.append("file", file instanceof Blob ? file : new Blob([file]));
  for (const [name, value] of fields) body.append(name, value);
  const headers = { "X-CSRFToken": document.body.dataset.csrfToken };
  grid.root.ariaBusy = "true";
  try {
    const response = await fetch(url, { method: "POST", body, headers, redirect: "error" }).catch(() => null);
    if (response?.ok) return response;
    const answer = await response?.json().catch(() => null);
    throw new Refusal(answer?.problems ?? [{ field: "", message: grid.words.failed }]);
  } finally {
    grid.root.ariaBusy = "false";
  }
}

export function explain(grid, error) {
  if (!(error instanceof Refusal)) throw error;
  grid.tell("", error.problems.map((problem) => problem.message), "error");
}

function copy(grid, event) {
  const { top, height } = grid.selection;
  const columns = grid.selectedColumns;
  const line = (row) => columns.map((column) => quoted(row[column.name] ?? "")).join("\t");
  event.clipboardData.setData("text/plain", grid.rows.all.slice(top, top + height).map(line).join("\n"));
}

async function read(grid, source, columns) {
  const fields = [["title", grid.config.title], ...columns.map(({ name }) => ["columns", name])];
  const table = await (await post(grid, grid.config.readUrl, source, fields)).json();
  const blanks = Object.fromEntries(table.columns.map((name) => [name, ""]));
  return { ...table, blanks, rows: table.rows.map((row) => ({ ...blanks, ...row })) };
}

function report(grid, table, updated = 0, words = updated ? grid.words.merged : grid.words.read) {
  const summary = fill(words, { count: table.rows.length, updated });
  const worthSaying = table.header || table.notes.length;
  grid.view.update(true);
  grid.refresh();
  grid.tell(worthSaying ? summary : "", table.notes, table.notes.length ? "warning" : "success");
}

function replace(grid, table) {
  const words = grid.rows.all.length ? grid.words.replaced : grid.words.read;
  grid.rows.set([...table.rows]);
  report(grid, table, 0, words);
}

/** Whether it is made of whole rows, rather than of some columns for the rows that are there. */
function standsAlone({ config }, { columns }) {
  const needed = config.columns.filter((column) => column.required);
  return !config.fixed && needed.length > 0 && needed.every(({ name }) => columns.includes(name));
}

async function paste(grid, text) {
  const { top, left } = grid.selection;
  const lone = text.replace(/\r?\n$/, "");
  if (!/[\t\r\n]/.test(lone)) return grid.fillSelection(() => lone.trim());
  const table = await read(grid, text, grid.columns.slice(left));
  if (table.header && table.columns.includes("id")) return report(grid, table, grid.rows.merge(table.rows));
  const whole = standsAlone(grid, table);
  if (whole && table.header && top < grid.rows.all.length) return replace(grid, table);
  // A blank line keeps its place, or the values under it would slide up to other rows.
  const block = [];
  const first = table.header ? table.firstLine : 1;
  table.rows.forEach((row, index) => {
    while (block.length < table.lines[index] - first && top + block.length < grid.rows.all.length) {
      block.push(table.blanks);
    }
    block.push(row);
  });
  const kept = grid.rows.all.length - block.length;
  if (whole && top === 0 && kept > 0) table.notes.push(fill(grid.words.kept, { count: kept }));
  grid.rows.write(top, block);
  report(grid, table);
}

async function importFile(grid, file) {
  const table = await read(grid, file, []);
  if (table.columns.includes("id")) return report(grid, table, grid.rows.merge(table.rows));
  replace(grid, table);
}

export async function exportWorkbook(grid) {
  const { exportUrl, title, currency } = grid.config;
  try {
    const fields = Object.entries({ title, currency });
    const response = await post(grid, exportUrl, JSON.stringify(grid.rows.all), fields);
    const href = URL.createObjectURL(await response.blob());
    Object.assign(document.createElement("a"), { href, download: `${title}.xlsx` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  } catch (error) {
    explain(grid, error);
  }
}

export function listen(grid) {
  const atRest = (type, handle) =>
    grid.editor.input.addEventListener(type, (event) => {
      if (grid.editor.mode) return;
      event.preventDefault();
      handle(event);
    });
  atRest("copy", (event) => copy(grid, event));
  atRest("cut", (event) => {
    copy(grid, event);
    grid.run("clear");
  });
  if (grid.config.readonly) return;
  atRest("paste", (event) => {
    const text = event.clipboardData.getData("text/plain");
    if (text) grid.reading = paste(grid, text).catch((error) => explain(grid, error));
  });
  const chooser = grid.root.querySelector(".grid-file");
  chooser?.addEventListener("input", (event) => event.stopPropagation());
  chooser?.addEventListener("change", (event) => {
    event.stopPropagation();
    const [file] = chooser.files;
    if (file) grid.reading = importFile(grid, file).catch((error) => explain(grid, error));
    chooser.value = "";
  });
}
