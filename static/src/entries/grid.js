// Starts the grids of forms. Each keeps its rows as JSON in a hidden input.
import { Grid } from "../grid/grid.js";

const started = new Map();

function start() {
  for (const [root, grid] of started) {
    if (root.isConnected) continue;
    grid.view.table.destroy();
    started.delete(root);
  }
  for (const root of document.querySelectorAll(".grid.compact")) {
    if (started.has(root)) continue;
    const input = root.querySelector("input[type=hidden]");
    const grid = new Grid(root, JSON.parse(input.value), () => {
      input.value = JSON.stringify(grid.rows.all.map((row) => (grid.rows.isBlank(row) ? {} : row)));
      input.dispatchEvent(new Event("change", { bubbles: true }));
    });
    started.set(root, grid);
  }
}

start();
document.addEventListener("htmx:afterSettle", start);

// The server reads a paste: a form sent before its answer would leave it out.
document.addEventListener(
  "submit",
  async (event) => {
    const reading = [...started.values()].filter((grid) => grid.root.ariaBusy === "true");
    if (!reading.length) return;
    event.preventDefault();
    await Promise.all(reading.map((grid) => grid.reading));
    event.target.requestSubmit(event.submitter);
  },
  { capture: true },
);
