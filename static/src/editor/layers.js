// The network on the map: a feature for each placed item, kept in step with the store.
import { createEmpty, extend } from "ol/extent.js";
import Feature from "ol/Feature.js";
import LineString from "ol/geom/LineString.js";
import Point from "ol/geom/Point.js";
import VectorLayer from "ol/layer/Vector.js";
import VectorImageLayer from "ol/layer/VectorImage.js";
import VectorSource from "ol/source/Vector.js";
import { Circle, Fill, Stroke, Style } from "ol/style.js";
import { INK } from "../note/dom.js";
import * as styles from "../note/map/styles.js";
import { placeOf } from "./network.js";

const PLAIN_COLOURS = { points: INK, lines: "#1479b8" };
const MOST_SINGLE_UPDATES = 1500; // past this, loading the index anew is quicker
const SHAPING = ["id", "x", "y", "from", "to", "vertices"];
const LABELLED_PIXELS = 44; // of a usual line
const MOST_LABELLED = 400; // points in sight
const glow = (color, width) => new Style({ stroke: new Stroke({ color, width }), image: new Circle({ radius: width, fill: new Fill({ color }) }) });
const SELECTED = [glow("#ffd54f", 12), glow("#ffd54f", 5)];
const ON_PATH = glow("#cfe3ef", 12);

export class NetworkLayers {
  options = { labels: true, arrows: true };
  /** The keys of the lines that the profile follows. */
  path = new Set();
  #features = new Map();

  constructor(editor) {
    Object.assign(this, { editor, network: editor.network, store: editor.store });
    const { points, lines } = (this.sources = { points: new VectorSource({ wrapX: false }), lines: new VectorSource({ wrapX: false }) });
    const layer = (Layer, source, style, more) => new Layer({ source, style: style.bind(this), renderOrder: null, ...more });
    this.marks = [lines, points].map((source) => layer(VectorImageLayer, source, this.#mark, { visible: false }));
    this.drawn = [layer(VectorImageLayer, lines, this.#line), layer(VectorImageLayer, points, this.#point)];
    this.labels = [layer(VectorLayer, lines, this.#lineLabel, { declutter: true }), layer(VectorLayer, points, this.#pointLabel, { declutter: true })];
    this.layers = [...this.marks, ...this.drawn, ...this.labels];
    this.#load();
  }

  #feature(item) {
    const { network } = this;
    const shape = item.group === "points" ? placeOf(item) : item.group === "lines" && network.pathOf(item);
    if (!shape) return null;
    const geometry = item.group === "points" ? new Point(network.frame.toView(shape)) : new LineString(shape.map(network.frame.toView));
    const feature = Object.assign(new Feature(geometry), { item, kind: network.elementOf(item).name });
    this.#features.set(item.key, feature);
    return feature;
  }

  #load() {
    this.#features.clear();
    for (const [group, source] of Object.entries(this.sources)) {
      source.clear(true);
      source.addFeatures(this.store.all(group).map((item) => this.#feature(item)).filter(Boolean));
    }
    this.#measure();
  }

  #measure() {
    const lengths = this.sources.lines.getFeatures().map((line) => line.getGeometry().getLength()).sort((a, b) => a - b);
    this.usualLength = lengths[lengths.length >> 1] || Infinity;
  }

  /** If so, its feature only takes the new item. */
  #keepsShape(before, after) {
    const feature = before && after && this.#features.get(after.key);
    if (!feature || SHAPING.some((name) => before.row[name] !== after.row[name])) return false;
    Object.assign(feature, { item: after, kind: this.network.elementOf(after).name });
    return true;
  }

  update(pairs) {
    const items = pairs.filter(([before, after]) => !this.#keepsShape(before, after)).flat().filter(Boolean);
    this.restyle();
    const attached = items.flatMap((item) => (item.group === "points" ? this.store.linesAt(item) : []));
    const keys = new Set([...items, ...attached].map(({ key }) => key));
    if (keys.size > MOST_SINGLE_UPDATES) return this.#load();
    for (const key of keys) {
      const [old, item] = [this.#features.get(key), this.store.get(key)];
      if (old) this.sources[old.item.group].removeFeature(old);
      this.#features.delete(key);
      const feature = item && this.#feature(item);
      if (feature) this.sources[item.group].addFeature(feature);
    }
    if (this.#features.size < MOST_SINGLE_UPDATES) this.#measure();
  }

  restyle() {
    for (const layer of [...this.drawn, ...this.labels]) layer.changed();
  }

  remark() {
    for (const layer of this.marks) {
      layer.setVisible(this.editor.selection.size + this.path.size > 0);
      layer.changed();
    }
  }

  /** Labels are worked out only where there is room to read some. */
  labelWithin(extent) {
    const legible = this.sources.points.getFeaturesInExtent(extent).length < MOST_LABELLED;
    for (const layer of this.labels) layer.setVisible(this.options.labels && legible);
  }

  extentOf(keys = this.#features.keys()) {
    const extent = createEmpty();
    for (const key of keys) if (this.#features.has(key)) extend(extent, this.#features.get(key).getGeometry().getExtent());
    return extent;
  }

  nearest(group, at, reach, accepts = () => true) {
    const [x, y] = at;
    let best = { gap: reach };
    for (const feature of this.sources[group].getFeaturesInExtent([x - reach, y - reach, x + reach, y + reach])) {
      const [u, v] = feature.getGeometry().getClosestPoint(at);
      const gap = Math.hypot(u - x, v - y);
      if (gap <= best.gap && accepts(feature.item)) best = { gap, item: feature.item };
    }
    return group === "points" && best.item ? this.stackAt(best.item).find(accepts) : best.item;
  }

  /** The points on one spot, such as a manhole and the head of a street: the busiest first. */
  stackAt(point) {
    const stack = this.sources.points.getFeaturesInExtent(this.#features.get(point.key).getGeometry().getExtent()).map(({ item }) => item);
    const rank = (item) => this.store.linesAt(item).length;
    return stack.sort((a, b) => rank(b) - rank(a) || a.row.id.localeCompare(b.row.id));
  }

  /** The points in a box, and the lines that lie wholly in it. */
  within([west, south, east, north]) {
    const inside = ([x0, y0, x1, y1]) => x0 >= west && y0 >= south && x1 <= east && y1 <= north;
    return [...this.#features.values()].filter((feature) => inside(feature.getGeometry().getExtent())).map(({ item }) => item);
  }

  isRoomy = (resolution) => this.usualLength > 30 * resolution;
  #radius = (resolution) => styles.radiusFor(this.usualLength / resolution);
  #colour = (item) => this.editor.results.colourOf(item) ?? PLAIN_COLOURS[item.group];

  #mark({ item: { key } }, resolution) {
    if (this.editor.selection.has(key)) return SELECTED[Number(!this.isRoomy(resolution) && this.editor.selection.size > 20)];
    return this.path.has(key) ? ON_PATH : undefined;
  }

  #point({ item, kind }, resolution) {
    return styles.nodeStyle(kind, this.#colour(item), this.#radius(resolution));
  }

  #line(feature, resolution) {
    const { item, kind } = feature;
    const direction = this.options.arrows && (this.network.directed ? 1 : this.editor.results.partOf(item, "directions"));
    return styles.flowingLink(feature, resolution, { kind, direction, colour: this.#colour(item), radius: this.#radius(resolution) });
  }

  #pointLabel({ item, kind }, resolution) {
    if (!(kind in styles.SYMBOLS) && this.usualLength < LABELLED_PIXELS * resolution) return undefined;
    if (this.stackAt(item)[0] !== item) return undefined;
    return styles.nodeLabel(item.row.id, this.editor.results.textOf(item));
  }

  #lineLabel(feature, resolution) {
    const { item } = feature;
    const { results } = this.editor;
    const [caption, value] = [results.partOf(item, "captions"), results.textOf(item)];
    const choices = value ? [[caption, caption?.slice(1) !== value && value], [value]] : [[item.row.id, caption], [item.row.id]];
    return styles.fittingLabel(feature, resolution, choices.map((parts) => parts.filter(Boolean).join(" · ")));
  }
}
