// A search field keeps the items named by its `data-filter` that hold every word typed.
import { folded } from "../grid/checks.js";

document.addEventListener("input", ({ target }) => {
  const items = target.dataset.filter;
  if (!items) return;
  const wanted = target.value.split(/\s+/).map(folded);
  let found = false;
  for (const group of document.querySelectorAll("[data-filter-group]")) {
    group.hidden = true;
    for (const item of group.querySelectorAll(items)) {
      const words = folded(`${group.dataset.filterGroup} ${item.textContent}`);
      item.hidden = !wanted.every((word) => words.includes(word));
      group.hidden &&= item.hidden;
    }
    found ||= !group.hidden;
  }
  document.querySelector("[data-filter-nothing]").hidden = found;
});

document.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target.dataset?.filter) event.preventDefault();
});
