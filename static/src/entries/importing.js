// The import wizard. Previews name the files by a key for as long as the server keeps them.
import { Plan } from "../importing/plan.js";

const byId = (name) => document.getElementById(`wizard-${name}`);
const form = document.getElementById("wizard");
const files = new Map();
const choices = Object.create(null); // by layer: only what the user has corrected
const welcome = byId("verdict").firstElementChild;
let plan;
let kept = ""; // the key of the files listed
let asked = 0;
let queue = Promise.resolve();

function listFiles() {
  const items = [...files.keys()].map((name) => {
    const item = document.createElement("li");
    const remove = Object.assign(document.createElement("button"), { type: "button", className: "quiet", textContent: "✕", ariaLabel: form.dataset.remove });
    remove.addEventListener("click", () => {
      files.delete(name);
      for (const layer of Object.keys(choices)) delete choices[layer];
      listFiles();
    });
    item.append(name, remove);
    return item;
  });
  byId("list").replaceChildren(...items);
  kept = "";
  send();
}

function add(added) {
  for (const file of added) files.set(file.name, file);
  listFiles();
}

function pick(name) {
  form.elements[form.dataset.terminal].value = name;
  send();
}

function show(page) {
  const opened = [...form.querySelectorAll("#wizard-layers details[open]")].map((item) => item.id);
  const focused = document.activeElement?.id;
  byId("store").disabled = !page.querySelector("[data-ready]");
  for (const name of ["verdict", "report", "layers"]) {
    const part = page.getElementById(`wizard-${name}`);
    if (part) byId(name).replaceChildren(...part.childNodes);
  }
  byId("layers").hidden = !byId("layers").childElementCount;
  for (const id of opened) document.getElementById(id)?.setAttribute("open", "");
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
  const shapes = JSON.parse(byId("shapes")?.textContent ?? "null");
  byId("plan").hidden = !shapes?.nodes.length;
  if (byId("plan").hidden) return;
  plan ??= new Plan(byId("map"), form.dataset, pick);
  plan.show(shapes);
}

function showOnly(element) {
  byId("verdict").replaceChildren(element);
  byId("report").replaceChildren();
  byId("plan").hidden = byId("layers").hidden = true;
}

/** One request at a time, and only for the latest choices: the server would finish every one. */
function send(store = false) {
  const turn = (asked += 1);
  byId("store").disabled = true;
  byId("busy").hidden = !files.size;
  if (!files.size) return showOnly(welcome);
  queue = queue.then(() => turn === asked && request(turn, store));
}

async function post(store) {
  const body = new FormData(form);
  if (kept && !store) body.set("kept", kept);
  else for (const file of files.values()) body.append("file", file);
  body.set("layers", JSON.stringify(choices));
  if (store) body.set("store", "1");
  const response = await fetch(location.pathname, { method: "POST", body });
  if (response.status !== 204) return response;
  kept = "";
  return post(store);
}

async function request(turn, store) {
  form.inert = store;
  try {
    const response = await post(store);
    if (store && response.ok && !response.redirected) return location.assign((await response.json()).url);
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    if (!page.getElementById("wizard-verdict")) throw new Error(response.statusText);
    if (turn !== asked) return;
    kept = page.getElementById("wizard-verdict").dataset.kept;
    show(page);
  } catch {
    if (turn !== asked) return;
    showOnly(Object.assign(document.createElement("div"), { className: "notice error", textContent: form.dataset.failed }));
  }
  form.inert = false;
  byId("busy").hidden = true;
}

function choose(control) {
  const layer = control.closest("[data-layer]").dataset.layer;
  const title = control.closest("[data-column]")?.dataset.column;
  const what = control.dataset.choice;
  if (what === "role") return (choices[layer] = { role: control.value });
  const choice = (choices[layer] ??= {});
  choice.role = control.closest("[data-layer]").querySelector("[data-choice=role]").value;
  if (what === "join") return (choice.join = control.checked);
  const chosen = (choice[what] ??= {});
  if (what === "columns") {
    delete choice.units?.[title];
    for (const other of Object.keys(chosen)) if (chosen[other] === control.value) chosen[other] = "";
  }
  chosen[title] = control.value;
}

form.addEventListener("change", ({ target }) => {
  if (target === byId("files")) {
    add(target.files);
    target.value = "";
  } else if (target.name !== "name") {
    if (target.dataset.choice) choose(target);
    send();
  }
});
form.addEventListener("submit", (event) => event.preventDefault());
byId("store").addEventListener("click", () => send(true));
for (const type of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(type, (event) => {
    event.preventDefault();
    byId("drop").classList.toggle("over", type === "dragover");
    if (type === "drop") add(event.dataTransfer.files);
  });
}
