// What the mouse does with each tool: picking, dragging, drawing, and the snapping that they share.
import Feature from "ol/Feature.js";
import LineString from "ol/geom/LineString.js";
import Point from "ol/geom/Point.js";
import DragBox from "ol/interaction/DragBox.js";
import PointerInteraction from "ol/interaction/Pointer.js";
import VectorLayer from "ol/layer/Vector.js";
import VectorSource from "ol/source/Vector.js";
import { Circle, Fill, RegularShape, Stroke, Style } from "ol/style.js";
import { placeOf } from "./network.js";
import { merge, split } from "./topology.js";

const REACH = 10; // pixels
const MOST_PREVIEWED = 500;
const accent = (more) => new Stroke({ color: "#0b5c8a", width: 2, ...more });
const SKETCH = new Style({ stroke: accent({ lineDash: [6, 5] }), image: new Circle({ radius: 3.5, fill: new Fill({ color: "#0b5c8a" }) }) });
const SNAPPED = new Style({ image: new Circle({ radius: 9, stroke: accent({ color: "#d9480f" }) }) });
const HANDLE = new Style({ image: new RegularShape({ points: 4, radius: 6, angle: Math.PI / 4, fill: new Fill({ color: "#fff" }), stroke: accent() }) });

export class Pointer {
  /** The line being drawn: {start, vertices}. */
  #line = null;
  #drag = null;
  #sketch = new VectorSource({ useSpatialIndex: false, wrapX: false });

  constructor(editor) {
    const { map, network, store, edits, layers, frame } = editor;
    Object.assign(this, { editor, map, network, store, edits, layers, frame });
    map.addLayer(new VectorLayer({ source: this.#sketch, updateWhileInteracting: true, style: ({ look }) => look }));
    const box = new DragBox({
      className: "editor-box",
      condition: ({ originalEvent: { shiftKey, button } }) => !button && (editor.tool === "box" || (editor.tool === "select" && shiftKey)),
    });
    box.on("boxend", ({ mapBrowserEvent: { originalEvent } }) => {
      const adds = originalEvent.ctrlKey || originalEvent.metaKey;
      editor.select([...(adds ? editor.selected : []), ...layers.within(box.getGeometry().getExtent())]);
    });
    map.addInteraction(new PointerInteraction({ handleDownEvent: this.#grab, handleDragEvent: this.#pull, handleUpEvent: this.#drop }));
    map.addInteraction(box);
    map.on("pointermove", this.#hover);
    map.on("click", this.#click);
    map.on("dblclick", this.#doubleClick);
    map.getViewport().addEventListener("pointerdown", () => map.getTargetElement().focus({ preventScroll: true }));
    map.getViewport().addEventListener("contextmenu", (event) => this.cancel() && event.preventDefault());
  }

  get #reach() { return REACH * this.map.getView().getResolution(); }

  /** The one selected line, whose vertices can be dragged. */
  get #shaped() {
    const { selection, tool, data } = this.editor;
    const item = selection.size === 1 && tool === "select" && !data.readonly && this.editor.selected[0];
    return item && item.group === "lines" && this.network.pathOf(item) ? item : null;
  }

  /** Whether there was something under way. */
  cancel() {
    const was = Boolean(this.#line || this.#drag);
    this.#line = this.#drag = null;
    this.show();
    return was;
  }

  /** The handles, with paths and a target of the gesture under way. */
  show(paths = [], target = null) {
    const { toView } = this.frame;
    const made = (geometry, look) => Object.assign(new Feature(geometry), { look });
    const handles = (this.#shaped?.row.vertices ?? []).map((vertex) => made(new Point(toView(vertex)), HANDLE));
    const sketches = paths.map((path) => made(path.length > 1 ? new LineString(path.map(toView)) : new Point(toView(path[0])), SKETCH));
    const cursor = target ? [made(new Point(toView(target.place)), target.snapped ? SNAPPED : SKETCH)] : [];
    if (!this.#sketch.isEmpty()) this.#sketch.clear(true);
    if (handles.length + sketches.length + cursor.length) this.#sketch.addFeatures([...handles, ...sketches, ...cursor]);
  }

  #pick(at) {
    const close = this.layers.isRoomy(this.map.getView().getResolution()) ? this.#reach : this.#reach / 2;
    const point = this.layers.nearest("points", at, close);
    if (!point) return this.layers.nearest("lines", at, this.#reach);
    return this.layers.stackAt(point).find(({ key }) => this.editor.selection.has(key)) ?? point;
  }

  /** Where a click would land: {place, point or line, snapped}. Alt suspends all snapping. */
  #snap({ coordinate: at, originalEvent: { altKey } }, accepts = () => true) {
    const { layers, editor, frame } = this;
    const point = !altKey && layers.nearest("points", at, this.#reach, accepts);
    if (point) return { point, place: placeOf(point), snapped: true };
    const snaps = editor.snapping && !altKey;
    const line = (snaps || editor.tool === "split") && layers.nearest("lines", at, this.#reach, (item) => accepts(item) && this.network.lengthOf(item));
    if (line) return { line, place: this.network.locate(line, at).place, snapped: true };
    const corner = snaps && editor.backgrounds.cornerNear(at, this.#reach);
    return { place: frame.round(frame.toPlace(corner || at)), snapped: Boolean(corner) };
  }

  #vertexAt(line, [x, y]) {
    const near = ([u, v]) => Math.hypot(u - x, v - y) <= this.#reach;
    return (line?.row.vertices ?? []).map(this.frame.toView).findIndex(near);
  }

  // In a crowd, only what is already selected can be dragged: else the map could not be panned.
  #grab = ({ coordinate, originalEvent: { shiftKey, button } }) => {
    const { editor } = this;
    if (editor.tool !== "select" || editor.data.readonly || shiftKey || button) return false;
    const [item, line] = [this.#pick(coordinate), this.#shaped];
    const vertex = this.#vertexAt(line, coordinate);
    const selected = editor.selection.has(item?.key);
    if (vertex >= 0) this.#drag = { line, index: vertex, replaced: 1 };
    else if (item && item === line) this.#drag = { line, index: this.network.locate(line, coordinate).segment, replaced: 0 };
    else if (item?.group === "points" && (selected || this.layers.isRoomy(this.map.getView().getResolution()))) {
      this.#drag = { held: item, points: selected ? editor.selected.filter(placeOf) : [item] };
    }
    return Boolean(this.#drag);
  };

  #pull = (event) => {
    const drag = this.#drag;
    if (!drag) return;
    const { line, held, points } = drag;
    drag.target = this.#snap(event, (item) => points?.length === 1 && item !== held && ![item.row.from, item.row.to].includes(held.row.id));
    const { place } = drag.target;
    if (line) {
      drag.vertices = (line.row.vertices ?? []).toSpliced(drag.index, drag.replaced, place);
      const [start, end] = this.store.endsOf(line).map(placeOf);
      return this.show([[start, ...drag.vertices, end]], drag.target);
    }
    const origin = placeOf(held);
    drag.shifted = (from) => this.frame.round(from.map((value, axis) => value + place[axis] - origin[axis]));
    const ids = new Set(points.map(({ row }) => row.id));
    const shown = points.slice(0, MOST_PREVIEWED);
    const paths = shown.flatMap(this.store.linesAt).map((item) => {
      const [head, tail] = [ids.has(item.row.from), ids.has(item.row.to)];
      const moves = (index, path) => (index === 0 ? head : index === path.length - 1 ? tail : head && tail);
      return this.network.pathOf(item)?.map((spot, index, path) => (moves(index, path) ? drag.shifted(spot) : spot));
    });
    this.show([...paths.filter(Boolean), ...shown.map((point) => [drag.shifted(placeOf(point))])], drag.target);
  };

  #drop = () => {
    const { target, line, vertices, held, points, shifted } = this.#drag ?? {};
    const { edits } = this;
    this.#drag = null;
    if (!target) return false;
    if (line) edits.run(() => edits.setVertices(line, vertices));
    else if (target.point) edits.run(() => merge(edits, held, target.point));
    else if (target.line) edits.run(() => split(edits, target.line, this.frame.toView(target.place), { dropped: held }));
    else edits.run(() => edits.move(points, shifted));
    if (held && points.length === 1) this.editor.select([this.store.get(held.key) ?? target.point]);
    this.show();
    return false;
  };

  #hover = (event) => {
    if (event.dragging) return;
    const { editor } = this;
    const picks = editor.tool === "select" || editor.tool === "box";
    const target = picks ? { place: this.frame.toPlace(event.coordinate) } : this.#snap(event);
    const path = this.#line && [this.#line.start.place, ...this.#line.vertices, target.place];
    const item = picks ? this.#pick(event.coordinate) : (target.point ?? target.line);
    this.map.getTargetElement().classList.toggle("over", Boolean(picks && item));
    editor.status.pointAt(target.place, path && this.frame.length(path), item);
    if (!picks) this.show(path ? [path] : [], target);
  };

  #click = (event) => {
    const { editor, edits } = this;
    const { tool, element } = editor;
    const { shiftKey, ctrlKey, metaKey } = event.originalEvent;
    if (tool === "select" || tool === "box") {
      if (this.#vertexAt(this.#shaped, event.coordinate) >= 0) return;
      const item = this.#pick(event.coordinate);
      if (shiftKey || ctrlKey || metaKey) return void (item && editor.toggle(item));
      const stack = item?.group === "points" && editor.selection.size === 1 && editor.selection.has(item.key) ? this.layers.stackAt(item) : [];
      return editor.select(item ? [stack[(stack.indexOf(item) + 1) % stack.length] ?? item] : []);
    }
    const target = this.#snap(event);
    if (tool === "calibrate") editor.backgrounds.mark(event.coordinate);
    else if (tool === "split") {
      if (target.line) edits.run(() => this.#pointAt(target));
    } else if (this.network.tables[element.table].group === "lines") this.#draw(element, target, shiftKey);
    else edits.run(() => this.#place(element, target));
  };

  #doubleClick = ({ coordinate }) => {
    const line = this.#shaped;
    const vertex = this.#vertexAt(line, coordinate);
    if (vertex >= 0) this.edits.run(() => this.edits.setVertices(line, line.row.vertices.toSpliced(vertex, 1)));
    // Two quick clicks far apart are two points, not the end of the line.
    else if (this.#line?.repeated) this.cancel();
  };

  #pointAt({ point, line, place }, chosen = undefined) {
    if (point) return this.store.get(point.key);
    if (line) return split(this.edits, this.store.get(line.key), this.frame.toView(place), { element: chosen });
    const element = chosen ?? this.network.plainPoint;
    return this.edits.add(element, { ...element.cells, x: place[0], y: place[1] });
  }

  #place(element, target) {
    const { point } = target;
    const { columns } = this.network.tables[element.table].grid;
    const blank = columns.find(({ name, required }) => (required || name === element.mark) && element.asked.includes(name) && !(name in element.cells));
    if (blank) this.edits.refuse("typeFirst", { column: blank.label });
    if (!point) this.#pointAt(target, element);
    else if (element.mark && element.table === point.table && this.network.elementOf(point) !== element) {
      this.store.update(point, { [element.mark]: element.cells[element.mark] });
    } else this.edits.refuse("occupied", { name: this.network.nameOf(point) });
  }

  #draw(element, target, isVertex) {
    const { edits } = this;
    const line = this.#line;
    if (!line) this.#line = { start: target, vertices: [] };
    else if (isVertex) line.vertices.push(target.place);
    else if (String(target.place) === String(line.start.place)) line.repeated = true;
    else {
      let end;
      const made = edits.run(() => {
        if (target.line && target.line.key === line.start.line?.key) edits.refuse("sameLine");
        const start = this.#pointAt(line.start);
        edits.addLine(element, start, (end = this.#pointAt(target)), line.vertices);
        if (!this.editor.toScale && this.network.tables[element.table].length) edits.note("notToScaleLength");
      });
      const goesOn = made && element === this.network.plainLine;
      this.#line = goesOn ? { start: { point: end, place: placeOf(end) }, vertices: [] } : null;
    }
    this.show(this.#line ? [[this.#line.start.place, ...this.#line.vertices]] : [], target);
  }
}
