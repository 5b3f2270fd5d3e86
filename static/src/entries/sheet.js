// A sheet's page: previews the note as values change, switches an input's source, and follows a run.
import htmx from "htmx.org";

const PAUSE_MS = 300;
const form = document.getElementById("sheet-form");
const note = document.getElementById("note");
const offline = document.getElementById("offline");
const PLACE = `place:${window.location.pathname}`;
let timer;
let previewing;

const folds = () => [...form.querySelectorAll("details.more")];
const openFolds = () => folds().map((fold) => fold.open);
const unfold = (opened) => folds().forEach((fold, index) => (fold.open ||= opened[index]));

async function post(url, extra = {}, signal = undefined) {
  const body = new URLSearchParams([...new FormData(form), ...Object.entries(extra)]);
  const response = await fetch(url, { method: "POST", body, signal, redirect: "error" }).catch(() => null);
  signal?.throwIfAborted();
  offline.hidden = Boolean(response?.ok);
  if (!response?.ok) throw new Error("No answer");
  return response.text();
}

function showProblemsAtFields(problems) {
  for (const list of form.querySelectorAll(".errorlist")) list.replaceChildren();
  for (const field of form.querySelectorAll("[data-input] > .entry > [aria-invalid]")) {
    field.removeAttribute("aria-invalid");
  }
  for (const problem of problems) {
    const name = problem.dataset.field.split(".")[0];
    const list = document.getElementById(`problems_${name}`);
    list?.append(problem.cloneNode(true));
    list?.closest("details.more")?.setAttribute("open", "");
  }
}

async function preview() {
  previewing?.abort();
  const { signal } = (previewing = new AbortController());
  try {
    const html = await post(form.dataset.previewUrl, {}, signal);
    // Keeping the height keeps the reader's place while the figures are drawn again.
    note.style.minHeight = `${note.offsetHeight}px`;
    htmx.swap(note, html, { swapStyle: "innerHTML" });
    note.classList.remove("superseded");
    showProblemsAtFields(note.querySelectorAll("[data-field]"));
  } catch {
    // The note on screen no longer belongs to the values in the form.
    if (!signal.aborted) note.classList.add("superseded");
  }
}

function changed() {
  form.dataset.unsaved = "";
  if (!form.dataset.previewUrl) return note.classList.add("superseded");
  clearTimeout(timer);
  timer = setTimeout(preview, PAUSE_MS);
}

async function rebind(choice) {
  const opened = openFolds();
  const html = await post(form.dataset.rebindUrl, { rebind: choice }).catch(() => null);
  if (html === null) return;
  htmx.swap("#sheet-inputs", html, { swapStyle: "innerHTML" });
  unfold(opened);
  document.getElementById(`id_${choice.split("|")[0]}`)?.focus();
  changed();
}

// Trying one value after another must not mean finding its field again after each save.
function rememberPlace() {
  sessionStorage.setItem(PLACE, JSON.stringify({ top: form.scrollTop, opened: openFolds() }));
}

function returnToPlace() {
  const place = JSON.parse(sessionStorage.getItem(PLACE));
  sessionStorage.removeItem(PLACE);
  if (place) unfold(place.opened);
  window.addEventListener("load", () => {
    const fault = form.querySelector(".errorlist li")?.closest("[data-input]");
    if (fault) form.scrollTop = fault.offsetTop - form.clientHeight / 4;
    else if (place) form.scrollTop = place.top;
  });
}

form.addEventListener("input", changed);
form.addEventListener("change", changed);
form.addEventListener("submit", () => {
  clearTimeout(timer);
  rememberPlace();
});
form.addEventListener("click", (event) => {
  const button = event.target.closest("[data-rebind]");
  if (button) rebind(button.value);
});
document.addEventListener("run-finished", (event) => {
  if ("unsaved" in form.dataset) {
    event.target.hidden = true;
    document.getElementById("run-finished").hidden = false;
  } else {
    rememberPlace();
    window.location.reload();
  }
});
returnToPlace();
