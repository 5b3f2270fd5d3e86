// Splitting, joining, merging and reversing. Lengths, demands and areas keep their totals.
import { listed } from "./edits.js";
import { rounded } from "./frame.js";
import { placeOf } from "./network.js";

const SHORTEST_M = 0.01;
const tidy = (value) => Number(value.toPrecision(12));
const between = (a, b, share) => (a === undefined || b === undefined ? null : rounded(a + (b - a) * share, 3));
const filled = (row) => Object.fromEntries(Object.entries(row).filter(([, value]) => value !== null));
const samePlace = (a, b) => a[0] === b[0] && a[1] === b[1];

/** A line's row, as it reads from its other end. */
function reversed({ levels, signed }, row) {
  const [up, down] = levels;
  const cells = { from: row.to, to: row.from, vertices: row.vertices?.toReversed() ?? null };
  if (up) Object.assign(cells, { [up]: row[down] ?? null, [down]: row[up] ?? null });
  for (const name of signed) if (row[name]) cells[name] = -row[name];
  return { ...row, ...cells };
}

export function reverse(edits, lines) {
  for (const line of lines) edits.store.update(line, reversed(edits.tables[line.table], line.row));
}

/** Cut a line at the spot nearest to `at`, by a new point of `element` or by one that is `dropped` there. */
export function split(edits, line, at, { element = { ...edits.network.plainPoint, cells: {} }, dropped } = {}) {
  const { network, store, tables } = edits;
  const { length, shared, levels: [up, down] } = tables[line.table];
  if (!length) edits.refuse("notSplit", { name: network.nameOf(line) });
  const { place, segment, share } = network.locate(line, at);
  const { row } = line;
  const first = rounded(row[length] * share, 2);
  if (!(first >= SHORTEST_M && row[length] - first >= SHORTEST_M)) edits.refuse("tooShort");

  const level = between(...store.endsOf(line).map(network.levelOf), share);
  const ground = level === null ? {} : { [tables[element.table].level]: level };
  if (dropped) edits.move([dropped], () => place);
  const point = dropped ?? edits.add(element, { ...ground, ...element.cells, x: place[0], y: place[1] });
  for (const { ring, column, ids, step } of edits.ringsAlong(line)) {
    store.update(ring, { [column]: ids.toSpliced(step + 1, 0, point.row.id) });
  }
  const part = (...range) => (row.vertices ?? []).slice(...range).filter((vertex) => !samePlace(vertex, place));
  const head = { to: point.row.id, vertices: part(0, segment), [length]: first };
  const tail = { ...row, from: point.row.id, vertices: part(segment), [length]: tidy(row[length] - first) };
  for (const name of shared.filter((column) => row[column])) {
    head[name] = rounded(row[name] * share, 6);
    tail[name] = tidy(row[name] - head[name]);
  }
  if (up) head[down] = tail[up] = between(row[up], row[down], share);
  store.update(line, head);
  const added = edits.add(network.elementOf(line), filled(tail));
  edits.note("split", { name: row.id, other: added.row.id, point: point.row.id });
  return point;
}

/** Give to `heir` the demands of a point that is about to go, and the rows that name it. */
function bequeath(edits, point, heir) {
  const { store, tables, network } = edits;
  if (network.elementOf(point) !== network.plainPoint) edits.refuse("notPlain", { name: network.nameOf(point) });
  const amounts = tables[point.table].summed.filter((name) => point.row[name]);
  const attached = store.usersOf(point).filter(({ group, table }) => group !== "lines" && !tables[table].ring);
  if (amounts.length || attached.length) {
    if (heir.table !== point.table) edits.refuse("noHeir", { name: point.row.id, other: network.nameOf(heir) });
    edits.note("bequeathed", { name: point.row.id, other: heir.row.id });
  }
  store.update(heir, Object.fromEntries(amounts.map((name) => [name, tidy((heir.row[name] ?? 0) + point.row[name])])));
  edits.redirect(point, heir.row.id, attached);
}

function leaveRings(edits, point) {
  for (const ring of edits.store.usersOf(point)) {
    const column = edits.tables[ring.table].ring;
    if (!column) continue;
    const ids = ring.row[column].filter((id) => id !== point.row.id);
    if (ids.length >= 3) edits.store.update(ring, { [column]: ids });
    else {
      edits.store.remove(ring);
      edits.note("alsoDeleted", { names: edits.network.nameOf(ring) });
    }
  }
}

/** Make one point of two: `point` goes, and its lines end on `target`. */
export function merge(edits, point, target) {
  const { store } = edits;
  const lines = store.linesAt(point);
  const joining = lines.filter(({ row }) => [row.from, row.to].includes(target.row.id));
  const loaded = joining.find(({ table, row }) => edits.tables[table].shared.some((name) => row[name]));
  if (loaded) edits.refuse("wouldVanish", { name: edits.network.nameOf(loaded) });
  edits.reshaping(lines, () => {
    bequeath(edits, point, target);
    if (joining.length) leaveRings(edits, point);
    edits.remove(joining);
    edits.redirect(point, target.row.id);
    store.remove(point);
  });
  edits.note("merged", { name: point.row.id, other: target.row.id });
  if (joining.length) edits.note("alsoDeleted", { names: listed(joining.map(edits.network.nameOf)) });
}

/** The point that a selection would join lines at: itself, or that between its two lines. */
export function joinable({ store, tables }, items) {
  const lines = items.filter(({ group }) => group === "lines");
  const common = lines.length === 2 && store.endsOf(lines[0]).find((end) => store.endsOf(lines[1]).includes(end));
  const point = items.length === 1 && !lines.length ? items[0] : items.length <= 3 && common;
  const at = point ? store.linesAt(point) : [];
  return at.length === 2 && at[0].table === at[1].table && tables[at[0].table].length ? point : null;
}

function joinedCells({ length, shared, weighted, levels: [up, down] }, a, b) {
  const cells = { from: a.from, to: b.to };
  for (const name of [length, ...shared]) {
    if (name in a || name in b) cells[name] = tidy((a[name] ?? 0) + (b[name] ?? 0));
  }
  for (const [name, by] of Object.entries(weighted)) {
    const parts = [a, b].filter((row) => row[by]);
    if (!parts.length) continue;
    const mean = parts.reduce((sum, row) => sum + row[name] * row[by], 0) / cells[by];
    cells[name] = Number.isNaN(mean) ? null : tidy(mean);
  }
  return up ? { ...cells, [up]: a[up] ?? null, [down]: b[down] ?? null } : cells;
}

/** Make one line of the two that meet at `point`, which stays as a vertex. The longer one is kept. */
export function join(edits, point) {
  const { store, network } = edits;
  const [kept, gone] = store.linesAt(point).sort((a, b) => network.lengthOf(b) - network.lengthOf(a));
  const [table, id] = [edits.tables[kept.table], point.row.id];
  const aligned = (kept.row.to === id) === (gone.row.from === id);
  if (!aligned && network.directed) edits.refuse("opposed");
  const other = aligned ? gone.row : filled(reversed(table, gone.row));
  const [a, b] = kept.row.to === id ? [kept.row, other] : [other, kept.row];
  if (a.from === b.to) edits.refuse("sameEnds");

  const cells = joinedCells(table, a, b);
  const differing = table.grid.columns.filter(({ name, usual }) => name !== "id" && !(name in cells) && (a[name] ?? usual) !== (b[name] ?? usual));
  const ends = [a.from, b.to].map((end) => store.named("points", end) ?? edits.refuse("unknownPoint", { id: end }));
  const nearest = network.directed || a[table.length] <= b[table.length] ? ends : ends.toReversed();
  bequeath(edits, point, nearest.find((end) => end.table === point.table) ?? nearest[0]);
  leaveRings(edits, point);
  const vertices = [...(a.vertices ?? []), placeOf(point), ...(b.vertices ?? [])].filter(Boolean);
  edits.redirect(gone, kept.row.id);
  store.remove(gone);
  store.remove(point);
  edits.note("joined", { name: kept.row.id, other: gone.row.id });
  if (differing.length) edits.note("differed", { name: kept.row.id, columns: listed(differing.map(({ label }) => label)) });
  return store.update(kept, { ...cells, vertices });
}
