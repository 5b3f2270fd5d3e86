// The results of the rows on screen: asking for them, their legend, and the checks that fail.
import { fill } from "../grid/checks.js";
import { element } from "../note/dom.js";
import { swatch } from "../note/map/legend.js";
import { formatNumber } from "./cells.js";
import { listed } from "./edits.js";
import { messagesOf } from "./server.js";

const PAUSE_MS = 250;
const MOST_PROBLEMS = 8;
const GROUPS = ["points", "lines"];

export class Results {
  /** Null; or, while a solve is under way, those of the rows as they were. */
  found = null;
  #chosen = { points: 0, lines: 0 };
  #revision = 0;
  #timer;

  constructor(editor) {
    Object.assign(this, { editor, words: editor.words, root: editor.part("results") });
    const solvers = Object.entries(editor.data.solvers);
    this.solver = editor.part("solver");
    this.solver.append(...solvers.map(([name, title]) => new Option(title, name)));
    this.solver.hidden = solvers.length < 2;
    this.solver.onchange = () => this.outdate();
  }

  get #isLive() { return this.editor.store.all("points").length <= this.editor.data.mostLivePoints; }

  /** A small network keeps its colours until the next ones come; a large one loses them. */
  outdate() {
    const { words } = this;
    this.#revision += 1;
    clearTimeout(this.#timer);
    if (!this.editor.store.all("lines").length) return this.#take(null, [element("p", { className: "muted" }, words.nothingToSolve)]);
    if (!this.#isLive) {
      const button = element("button", { type: "button", onclick: () => this.#solve() }, words.showResults);
      return this.#take(null, [element("p", { className: "muted" }, words.tooLargeForLive), button]);
    }
    this.#setBadge("running", words.solving);
    this.#timer = setTimeout(() => this.#solve(), this.#revision > 1 ? PAUSE_MS : 0);
  }

  #setBadge(state, textContent) {
    Object.assign(this.editor.part("verdict"), { className: `badge ${state}`, textContent, hidden: !state });
    this.editor.root.classList.toggle("solving", state === "running");
  }

  async #solve() {
    if (this.busy) return;
    const revision = this.#revision;
    const { data, saving } = this.editor;
    this.#setBadge("running", this.words.solving);
    this.busy = true;
    const refused = (error) => ({ problems: messagesOf(error).map((message) => ({ message })) });
    const answer = await saving.askAboutDraft(`${data.urls.results}?calculation=${this.solver.value}`).catch(refused);
    this.busy = false;
    if (revision !== this.#revision) return this.outdate();
    if (answer.problems) return this.#take(null, this.#problems(answer.problems), ["warning", this.words.unsolved]);
    for (const group of GROUPS) answer[group].index = new Map(answer[group].ids.map((id, index) => [id, index]));
    const count = answer.checks.length;
    const verdict = count ? ["fail", fill(this.words.failing, { count })] : ["pass", this.words.passing];
    this.#take(answer, [...GROUPS.map((group) => this.#legend(answer, group)), ...this.#remarks(answer)], verdict);
  }

  /** A network just drawn has no level anywhere: that is said once, with the way to give them. */
  #problems(problems) {
    const { editor, words } = this;
    const { data, network, store } = editor;
    const lacksLevel = ({ table, column }) => column && column === data.tables[table]?.level;
    const items = problems.filter((problem) => !lacksLevel(problem)).slice(0, MOST_PROBLEMS).map((problem) => element("li", {}, this.#problem(problem)));
    const named = new Set(problems.filter(lacksLevel).map(({ id }) => id));
    const isBare = (point) => network.elementOf(point) === network.plainPoint && network.levelOf(point) === undefined;
    const bare = store.all("points").filter((point) => named.has(point.row.id) || isBare(point));
    const onclick = () => editor.reveal(bare.map(({ key }) => store.get(key)).filter(Boolean));
    const names = fill(words.noGround, { names: listed(bare.map(({ row }) => row.id)) });
    if (named.size) items.push(element("li", {}, element("button", { type: "button", className: "quiet", onclick }, names)));
    const survey = element("a", { href: data.urls.survey, className: "button" }, words.takeLevels);
    survey.dataset.saves = "";
    const sheet = element("button", {}, words.openSheet);
    sheet.setAttribute("form", "compute");
    const ways = [bare.length > 0 && survey, problems.some((problem) => problem.in_sheet) && sheet];
    return [element("ul", { className: "editor-problems" }, ...items), ...(data.readonly ? [] : ways.filter(Boolean))];
  }

  #problem({ message, table, id }) {
    const { editor } = this;
    const group = editor.data.tables[table]?.group;
    if (!GROUPS.includes(group)) return message;
    return element("button", { type: "button", className: "quiet", onclick: () => editor.reveal([editor.store.named(group, id)].filter(Boolean)) }, message);
  }

  #take(found, content, verdict = ["", ""]) {
    const changed = found !== this.found;
    this.found = found;
    this.root.replaceChildren(...content);
    this.#setBadge(...verdict);
    if (changed) this.editor.showResults();
  }

  #legend(found, group) {
    const { themes } = found[group];
    const key = element("p", { className: "editor-legend" });
    const showKey = () => {
      const { labels = [], colours } = themes[this.#chosen[group]] ?? {};
      key.replaceChildren(...labels.map((label, n) => element("span", {}, swatch(group === "points", colours[n]), label)));
    };
    const options = [...themes.map(({ title }) => title), this.words.plain].map((title, n) => new Option(title, n, false, n === this.#chosen[group]));
    const onchange = ({ target }) => {
      this.#chosen[group] = target.selectedIndex;
      showKey();
      this.editor.layers.restyle();
    };
    showKey();
    const { plainPoint, plainLine, tables } = this.editor.network;
    const { title } = tables[(group === "points" ? plainPoint : plainLine).table].grid;
    return element("div", {}, element("label", { className: "editor-theme" }, title, element("select", { onchange }, ...options)), key);
  }

  #remarks({ checks, warnings, sheet }) {
    const { editor, words } = this;
    const failed = checks.map(({ label, verdict, status, comparison, remedy, group, ids }) => {
      const onclick = () => editor.reveal(ids.map((id) => editor.store.named(group, id)).filter(Boolean));
      const name = element("strong", {}, `${status === "fail" ? "✕" : "?"} ${label}`, ids.length > 1 ? ` (${ids.length})` : "");
      return element("button", { type: "button", className: `editor-check ${status}`, title: `${verdict}. ${remedy}`, onclick }, name, comparison);
    });
    const notes = warnings.map((warning) => element("li", {}, warning));
    const link = sheet && element("a", { href: sheet.url }, sheet.name);
    if (link) link.dataset.saves = "";
    const origin = element("p", { className: "muted" }, ...(link ? [words.inputsOf, " ", link] : [words.usualInputs]));
    return [...failed, element("ul", { className: "editor-problems" }, ...notes), origin];
  }

  #indexOf = ({ group, row }) => this.found?.[group]?.index.get(row.id);
  #themeOf = ({ group }) => this.found?.[group].themes[this.#chosen[group]];
  #text = (theme, index) => formatNumber(theme.values[index], theme.decimals, this.editor.data.language);

  partOf = (item, part) => this.found?.[item.group][part][this.#indexOf(item)];

  colourOf(item) {
    const theme = this.#themeOf(item);
    return theme?.colours[theme.members[this.#indexOf(item)]];
  }

  textOf(item) {
    const [theme, index] = [this.#themeOf(item), this.#indexOf(item)];
    return (theme?.values[index] ?? null) === null ? "" : this.#text(theme, index);
  }

  /** Pairs [title, text]. */
  valuesOf(item) {
    const index = this.#indexOf(item);
    const known = index === undefined ? [] : this.found[item.group].themes.filter(({ values }) => values[index] !== null);
    return known.map((theme) => [theme.title, this.#text(theme, index)]);
  }
}
