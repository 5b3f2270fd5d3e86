// The map editor over the markup of templates/maps/editor.html: its parts, its tool and its selection.
import Attribution from "ol/control/Attribution.js";
import ScaleLine from "ol/control/ScaleLine.js";
import Zoom from "ol/control/Zoom.js";
import { getCenter, intersects, isEmpty } from "ol/extent.js";
import { defaults } from "ol/interaction/defaults.js";
import OlMap from "ol/Map.js";
import Projection from "ol/proj/Projection.js";
import View from "ol/View.js";
import { fill } from "../grid/checks.js";
import { fitTo } from "../note/map/local-map.js";
import { Backgrounds } from "./backgrounds.js";
import { Cells, formatNumber } from "./cells.js";
import { COMMANDS, EDITS, find, listenToKeys } from "./commands.js";
import { Drawer } from "./drawer.js";
import { Edits } from "./edits.js";
import { Frame } from "./frame.js";
import { NetworkLayers } from "./layers.js";
import { Network } from "./network.js";
import { Panel } from "./panel.js";
import { Pointer } from "./pointer.js";
import { Results } from "./results.js";
import { Saving } from "./saving.js";
import { messagesOf, Server } from "./server.js";
import { Settings } from "./settings.js";
import { Status } from "./status.js";
import { Store } from "./store.js";

const FOUND_LINE_PIXELS = 110; // the length of a usual line once zoomed on an element
const REFIT_M = 100_000; // from where the projection was fitted

export class Editor {
  /** Keys, in the order of their selection. */
  selection = new Set();
  /** "select", "box", "split", "calibrate", or the name of the `element` being drawn. */
  tool = "select";
  element = null;
  snapping = true;

  constructor(root, data) {
    Object.assign(this, { root, data });
    const gridWords = this.part("grid").content.querySelector(".grid-words").dataset;
    this.words = { ...this.part("words").dataset };
    this.cells = new Cells(data.language, gridWords);
    this.server = new Server(data.language, gridWords.failed);
    this.frame = new Frame(data.frame);
    this.store = new Store(data.tables, data.rows, (pairs) => this.#showChange(pairs));
    this.network = new Network(this.store, this.frame, data);
    this.edits = new Edits(this.network, this.words, (...told) => this.#tell(...told));
    this.status = new Status(this);
    this.saving = new Saving(this);
    this.results = new Results(this);
    this.layers = new NetworkLayers(this);
    this.backgrounds = new Backgrounds(this);
    this.map = this.#map();
    this.pointer = new Pointer(this);
    this.panel = new Panel(this);
    this.drawer = new Drawer(this);
    this.settings = new Settings(this);
    this.#listen();
    this.#start();
  }

  part = (name) => this.root.querySelector(`[data-part="${name}"]`);
  get selected() { return [...this.selection].map(this.store.get); }

  #map() {
    const { frame, words } = this;
    const projection = new Projection({ code: "plan", units: "m", getPointResolution: (resolution, at) => resolution * frame.metresAt(at) });
    const center = frame.toView(frame.centre ?? [500, 250]);
    this.scale = new ScaleLine();
    return new OlMap({
      target: this.part("map"),
      moveTolerance: 4,
      layers: [this.backgrounds.group, ...this.layers.layers],
      controls: [new Zoom({ zoomInTipLabel: words.zoomIn, zoomOutTipLabel: words.zoomOut }), new Attribution({ collapsible: false })],
      interactions: defaults({ doubleClickZoom: false, shiftDragZoom: false, altShiftDragRotate: false, pinchRotate: false }),
      view: new View({ projection, center, resolution: 1, minResolution: 1e-7, maxResolution: 1e5, enableRotation: false }),
    });
  }

  #listen() {
    this.root.addEventListener("click", ({ target }) => {
      const { do: command, tool } = target.closest("[data-do], [data-tool]")?.dataset ?? {};
      if (tool) this.use(tool);
      else if (command) this.run(command);
    });
    this.root.addEventListener("change", ({ target: { dataset, checked } }) => {
      if (dataset.option === "snapping") this.snapping = checked;
      else if (dataset.option) {
        this.layers.options[dataset.option] = checked;
        this.layers.restyle();
        this.#showView();
      }
    });
    this.part("find").onkeydown = ({ key, target }) => void (key === "Enter" && target.value.trim() && find(this, target.value.trim()));
    this.map.on("moveend", () => this.#showView());
    listenToKeys(this);
  }

  async #start() {
    this.use("select");
    this.showState();
    this.fit();
    this.results.outdate();
    if (this.data.frame.outside) this.status.tell([fill(this.words.outside, this.data.frame)], "warning");
    await this.backgrounds.show().catch((error) => this.status.tell(messagesOf(error), "error"));
    if (isEmpty(this.layers.extentOf())) this.fit();
    this.root.classList.add("ready");
  }

  run(command) {
    (COMMANDS[command] ?? (this.data.readonly ? null : EDITS[command]))?.(this);
  }

  use(tool) {
    this.tool = tool;
    this.element = this.data.elements.find(({ name }) => name === tool);
    for (const button of this.root.querySelectorAll("[data-tool]")) button.ariaPressed = button.dataset.tool === tool;
    const group = this.element && this.data.tables[this.element.table].group;
    const hints = { select: this.data.readonly ? "hintView" : "hintSelect", box: "hintBox", split: "hintSplit", calibrate: "hintCalibrate", points: "hintPoint", lines: "hintLine" };
    this.part("hint").textContent = this.words[hints[group ?? tool]];
    this.part("map").dataset.mode = tool;
    this.pointer.cancel();
    this.select(this.element ? [] : this.selected);
    this.showState();
  }

  select(items) {
    this.selection = new Set(items.map(({ key }) => key));
    if (this.element && items.length) return this.use("select");
    this.layers.remark();
    this.pointer.show();
    this.panel.build();
    this.drawer.showSelection();
  }

  toggle(item) {
    this.select(this.selection.has(item.key) ? this.selected.filter(({ key }) => key !== item.key) : [...this.selected, item]);
  }

  fit(extent = this.layers.extentOf()) {
    fitTo(this.map, isEmpty(extent) ? this.backgrounds.extent : extent);
  }

  /** Select, and go close enough to read. */
  reveal(items) {
    this.select(items);
    const [view, extent] = [this.map.getView(), this.layers.extentOf(this.selection)];
    if (isEmpty(extent)) return;
    const closest = Math.min(view.getResolution(), this.layers.usualLength / FOUND_LINE_PIXELS);
    view.fit(extent, { padding: [50, 50, 50, 50], minResolution: closest });
  }

  bringIntoView() {
    const [view, extent] = [this.map.getView(), this.layers.extentOf(this.selection)];
    if (!isEmpty(extent) && !intersects(view.calculateExtent(), extent)) view.setCenter(getCenter(extent));
  }

  #tell(sentences, level, kept = []) {
    const measure = () => this.edits.run(() => this.edits.takeDrawnLengths(kept.map(({ key }) => this.store.get(key)).filter(Boolean)));
    // On a diagram every length is typed: keeping it deserves no warning.
    if (kept.length && !this.toScale) this.status.tell(sentences);
    else this.status.tell(sentences, level, kept.length ? [[this.words.measure, measure]] : []);
  }

  #showChange(pairs) {
    this.layers.update(pairs);
    const remaining = this.selected.filter(Boolean);
    const shrunk = remaining.length < this.selection.size;
    this.selection = new Set(remaining.map(({ key }) => key));
    this.drawer.pane?.refresh();
    if (shrunk) this.select(remaining);
    this.panel.refresh();
    this.pointer.show();
    this.results.outdate();
    this.showState();
  }

  showResults() {
    this.layers.restyle();
    this.drawer.showResults();
    this.panel.refreshFacts();
  }

  showState() {
    const { store, data } = this;
    const [dirty, unplaced] = [this.saving.isDirty(), this.network.unplaced().length];
    for (const [command, enabled] of Object.entries({ undo: store.past.length, redo: store.future.length, save: dirty })) {
      this.root.querySelector(`[data-do="${command}"]`)?.toggleAttribute("disabled", !enabled);
    }
    this.root.querySelector("[data-do=save]")?.classList.toggle("primary", dirty);
    this.#showCounts();
    this.part("unplaced").hidden = !unplaced;
    this.part("unplaced").querySelector("p").textContent = fill(this.words.unplaced, { count: unplaced });
    this.part("welcome").hidden = data.readonly || store.items.size > 0 || this.tool !== "select" || Boolean(data.map.drawing || data.map.image || data.map.tiles);
    this.toScale = this.network.isToScale();
    this.part("diagram").hidden = this.toScale;
    this.scale.setMap(this.toScale ? this.map : null);
  }

  /** The page's tabs count the rows on screen, saved or not. */
  #showCounts() {
    const rows = Map.groupBy(this.store.items.values(), ({ table }) => table);
    for (const [table, url] of Object.entries(this.data.tabs)) {
      const badge = document.querySelector(`#dataset-state a[href="${url}"] .badge`);
      if (badge) badge.textContent = formatNumber(rows.get(table)?.length ?? 0, 0, this.data.language);
    }
  }

  async #showView() {
    const { frame, data } = this;
    const view = this.map.getView();
    this.layers.labelWithin(view.calculateExtent());
    const [x, y] = view.getCenter();
    const [x0, y0] = frame.epsg ? frame.toView(frame.centre) : [x, y];
    if (Math.hypot(x - x0, y - y0) < REFIT_M) return;
    const [east, north] = frame.toPlace([x, y]);
    const refitted = await this.server.ask(`${data.urls.frame}?${new URLSearchParams({ x: east, y: north })}`).catch(messagesOf);
    if (!refitted.epsg || refitted.outside) return;
    frame.refit(refitted);
    this.backgrounds.showTiles();
  }
}
