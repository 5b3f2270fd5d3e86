// Guards against the usual slips: a double click, leaving unsaved edits, the Back button.

// A form that answers with a download never leaves the page, so it must free itself.
const BUSY_MS = 15_000;
let edited = false;

function free(form) {
  form.removeAttribute("aria-busy");
  for (const button of form.elements) button.classList.remove("busy");
}

document.addEventListener("submit", (event) => {
  const { target: form, submitter } = event;
  if (event.defaultPrevented) return;
  const question = submitter?.dataset.confirm ?? form.dataset.confirm;
  if (form.hasAttribute("aria-busy") || (question && !window.confirm(question))) return event.preventDefault();
  if (form.getAttribute("method") !== "post") return;
  delete form.dataset.unsaved;
  form.setAttribute("aria-busy", "true");
  submitter?.classList.add("busy");
  setTimeout(free, BUSY_MS, form);
});

for (const type of ["input", "change"]) {
  document.addEventListener(type, ({ target: { form, type: kind } }) => {
    if (!form || kind === "search") return;
    edited = true;
    if (form.hasAttribute("aria-busy")) free(form);
    if ("guarded" in form.dataset) form.dataset.unsaved = "";
  });
}

window.addEventListener("beforeunload", (event) => {
  if (document.querySelector("form[data-unsaved]")) event.preventDefault();
});

document.addEventListener("keydown", (event) => {
  const form = document.querySelector("form[data-guarded]");
  if (!form || !(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== "s") return;
  event.preventDefault();
  document.activeElement.blur(); // a grid takes in the cell being typed
  form.requestSubmit();
});

// Going back shows a stored copy of the page, whose states and version may no longer be true.
window.addEventListener("pageshow", ({ persisted }) => {
  document.querySelectorAll("form[aria-busy]").forEach(free);
  const returned = persisted || performance.getEntriesByType("navigation")[0]?.type === "back_forward";
  if (returned && !edited && document.querySelector("[data-live]")) window.location.reload();
});
