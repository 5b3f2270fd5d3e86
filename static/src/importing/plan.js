// The map of an import's preview.
import Feature from "ol/Feature.js";
import { MultiLineString, MultiPoint, Point } from "ol/geom.js";
import VectorLayer from "ol/layer/Vector.js";
import VectorSource from "ol/source/Vector.js";
import { Circle, Fill, RegularShape, Stroke, Style, Text } from "ol/style.js";
import { fitTo, localMap } from "../note/map/local-map.js";

const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(name);
const fill = (name) => new Fill({ color: colour(name) });
const stroke = (name, width) => new Stroke({ color: colour(name), width });
const mark = (image) => new Style({ image });

function styles() {
  const square = { points: 4, angle: Math.PI / 4 };
  return {
    survey: mark(new Circle({ radius: 1.3, fill: fill("--line-strong") })),
    outlines: new Style({ stroke: new Stroke({ color: colour("--muted"), lineDash: [5, 4] }) }),
    links: new Style({ stroke: stroke("--accent", 1.8) }),
    joined: mark(new Circle({ radius: 7, stroke: stroke("--pass", 1.5) })),
    nodes: mark(new Circle({ radius: 3, fill: fill("--ink") })),
    bare: mark(new RegularShape({ points: 3, radius: 6, fill: fill("--warn") })),
    terminals: mark(new RegularShape({ ...square, radius: 9, fill: fill("--accent") })),
    doubtful: mark(new RegularShape({ ...square, radius: 9, radius2: 0, stroke: stroke("--fail", 2) })),
  };
}

export class Plan {
  /** `onPick` gets the identifier of the node that is clicked. */
  constructor(target, words, onPick) {
    this.layers = Object.fromEntries(
      Object.entries(styles()).map(([name, style]) => [name, new VectorLayer({ source: new VectorSource(), style })]),
    );
    const text = new Text({ font: "12px sans-serif", textAlign: "left", offsetX: 8, offsetY: -9, fill: fill("--ink"), stroke: stroke("--paper", 3) });
    const named = new Style({ text });
    this.names = new VectorSource();
    const names = new VectorLayer({ source: this.names, declutter: true, style: (node) => (text.setText(node.get("name")), named) });
    this.map = localMap(target, { layers: [...Object.values(this.layers), names], toScale: true, words });
    this.map.on("click", ({ coordinate }) => {
      const node = this.names.getClosestFeatureToCoordinate(coordinate);
      const [x, y] = node?.getGeometry().getCoordinates() ?? [Infinity, 0];
      const pixels = Math.hypot(x - coordinate[0], y - coordinate[1]) / this.map.getView().getResolution();
      if (pixels < 12) onPick(node.get("name"));
    });
  }

  show(shapes) {
    const where = (test) => shapes.nodes.filter(test).map((node) => node.at);
    const lists = {
      ...shapes,
      nodes: where((node) => node.level !== null),
      bare: where((node) => node.level === null && !node.terminal),
      terminals: where((node) => node.terminal),
    };
    for (const [name, layer] of Object.entries(this.layers)) {
      const Geometry = ["links", "outlines"].includes(name) ? MultiLineString : MultiPoint;
      layer.setSource(new VectorSource({ features: lists[name].length ? [new Feature(new Geometry(lists[name]))] : [] }));
    }
    this.names.clear(true);
    this.names.addFeatures(shapes.nodes.map((node) => new Feature({ geometry: new Point(node.at), name: node.id })));
    this.map.updateSize();
    // The view stays where the user put it while the same network is previewed again.
    const extent = this.names.getExtent();
    const key = extent.map((value) => Math.round(value / 10)).join();
    if (key !== this.shown) fitTo(this.map, extent);
    this.shown = key;
  }
}
