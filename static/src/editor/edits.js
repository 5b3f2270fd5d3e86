// The edits of a network. Each runs inside `run`, which makes it one step of undo and says what
// it did beyond what was asked.
import { fill } from "../grid/checks.js";
import { placeOf } from "./network.js";

const MOST_NAMES = 6;

/** An edit that cannot be made, and why. */
export class Refused extends Error {}

export const listed = (names) => names.slice(0, MOST_NAMES).join(", ") + (names.length > MOST_NAMES ? ` … (${names.length})` : "");

export class Edits {
  #numbers = new Map();

  /** `tell(sentences, level, kept)`: `kept` are the lines whose typed length no longer fits. */
  constructor(network, words, tell) {
    Object.assign(this, { network, store: network.store, tables: network.tables, words, tell });
  }

  /** Whether the edit was made. */
  run(edit) {
    Object.assign(this, { notes: [], kept: [] });
    try {
      this.store.transact(edit);
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      this.tell([error.message], "error");
      return false;
    }
    const kept = this.kept.map(({ key }) => this.store.get(key)).filter(Boolean);
    if (kept.length) this.note("lengthsKept", { names: listed(kept.map(({ row }) => row.id)) });
    this.tell(this.notes, kept.length ? "warning" : "", kept);
    return true;
  }

  note = (word, values = {}) => this.notes.push(fill(this.words[word], values));
  refuse(word, values = {}) {
    throw new Refused(fill(this.words[word], values));
  }

  /** Numbers only go up, so that a new row never takes the name of one just deleted. */
  #freeId(group, prefix) {
    const series = `${group} ${prefix}`;
    const numberOf = ({ row }) => (row.id.startsWith(prefix) && /^\d{1,9}$/.test(row.id.slice(prefix.length)) ? Number(row.id.slice(prefix.length)) : 0);
    let number = this.#numbers.get(series) ?? [...this.store.saved.values()].filter((item) => item.group === group).reduce((most, item) => Math.max(most, numberOf(item)), 0);
    do number += 1;
    while (this.store.named(group, prefix + number));
    this.#numbers.set(series, number);
    return prefix + number;
  }

  add({ table, prefix }, cells) {
    return this.store.add(table, { ...cells, id: this.#freeId(this.tables[table].group, prefix) });
  }

  addLine(element, from, to, vertices) {
    if (from.key === to.key) this.refuse("sameEnds");
    const { length } = this.tables[element.table];
    const measured = length ? { [length]: this.network.measure([placeOf(from), ...vertices, placeOf(to)]) } : {};
    return this.add(element, { ...element.cells, from: from.row.id, to: to.row.id, vertices, ...measured });
  }

  /** Let `change` alter the shape of these lines: drawn lengths follow, typed ones are kept. */
  reshaping(lines, change) {
    const { network, store } = this;
    const measured = [...new Set(lines)].filter((line) => network.lengthOf(line) && network.pathOf(line));
    const before = measured.map((line) => [line, network.drawnLength(line), network.followsDrawing(line)]);
    change();
    const followed = [];
    for (const [was, drawn, follows] of before) {
      const line = store.get(was.key);
      const now = line && network.drawnLength(line);
      if (!now || now === drawn || network.lengthOf(line) !== network.lengthOf(was)) continue;
      if (follows) followed.push(store.update(line, { [this.tables[line.table].length]: now }).row.id);
      else this.kept.push(line);
    }
    if (followed.length) this.note("lengthsFollowed", { names: listed(followed) });
  }

  takeDrawnLengths(lines) {
    const measured = lines.filter((line) => this.network.lengthOf(line) && this.network.pathOf(line));
    for (const line of measured) this.store.update(line, { [this.tables[line.table].length]: this.network.drawnLength(line) });
    if (measured.length) this.note("lengthsFollowed", { names: listed(measured.map(({ row }) => row.id)) });
  }

  /** A line whose two ends move takes its vertices along. */
  move(points, shifted) {
    const { store } = this;
    const [ids, lines] = [new Set(points.map(({ row }) => row.id)), new Set(points.flatMap(store.linesAt))];
    this.reshaping(lines, () => {
      for (const point of points) {
        const [x, y] = shifted(placeOf(point));
        store.update(point, { x, y });
      }
      for (const line of lines) {
        const { from, to, vertices } = line.row;
        if (vertices && ids.has(from) && ids.has(to)) store.update(line, { vertices: vertices.map(shifted) });
      }
    });
    const levelled = points.filter((point) => this.network.levelOf(point) !== undefined);
    if (levelled.length) this.note("levelsKept", { names: listed(levelled.map(({ row }) => row.id)) });
  }

  setVertices = (line, vertices) => this.reshaping([line], () => this.store.update(line, { vertices }));

  /** Make what names `item` name `id` instead. */
  redirect(item, id, users = this.store.usersOf(item)) {
    const follow = (value) => (Array.isArray(value) ? value.map(follow) : value === item.row.id ? id : value);
    for (const { key, table } of users) {
      const user = this.store.get(key);
      const columns = Object.entries(this.tables[table].references).filter(([name, group]) => group === item.group && name in user.row);
      this.store.update(user, Object.fromEntries(columns.map(([name]) => [name, follow(user.row[name])])));
    }
  }

  /** `changes` are pairs [item, cells]. */
  setCells(changes) {
    const shapes = ([item, cells]) => {
      if (item.group === "points") return "x" in cells || "y" in cells ? this.store.linesAt(item) : [];
      return "from" in cells || "to" in cells ? [item] : [];
    };
    this.reshaping(changes.flatMap(shapes), () => {
      for (const [{ key }, cells] of changes) this.#setRow(this.store.get(key), cells);
    });
  }

  #setRow(item, cells) {
    const { store } = this;
    for (const id of [cells.from, cells.to]) if (id && !store.named("points", id)) this.refuse("unknownPoint", { id });
    if (cells.id && cells.id !== item.row.id) {
      if (store.named(item.group, cells.id)) this.refuse("takenId", { id: cells.id });
      this.redirect(item, cells.id);
    }
    const { row } = store.update(item, cells);
    if ((cells.from || cells.to) && row.from === row.to) this.refuse("sameEnds");
  }

  /** The closed paths that run along a line, each with the index of the step's first point. */
  ringsAlong(line) {
    const [start] = this.store.endsOf(line);
    const { from, to } = line.row;
    return (start ? this.store.usersOf(start) : []).flatMap((ring) => {
      const ids = ring.row[this.tables[ring.table].ring] ?? [];
      const next = (index) => ids[(index + 1) % ids.length];
      const step = ids.findIndex((id, index) => (id === from && next(index) === to) || (id === to && next(index) === from));
      return step < 0 ? [] : [{ ring, column: this.tables[ring.table].ring, ids, step }];
    });
  }

  /** With the rows that need them; an optional cell that names one is emptied. */
  remove(items) {
    const { store } = this;
    const [doomed, others] = [new Map(items.map((item) => [item.key, item])), []];
    const condemn = (item) => {
      if (!doomed.has(item.key) && item.group !== "lines") others.push(this.network.nameOf(item));
      doomed.set(item.key, item);
    };
    for (const item of doomed.values()) {
      if (item.group === "lines") for (const { ring } of this.ringsAlong(item)) condemn(ring);
      for (const user of store.usersOf(item)) {
        const { references, grid } = this.tables[user.table];
        const names = ({ name }) => references[name] === item.group && [user.row[name]].flat().includes(item.row.id);
        const columns = grid.columns.filter(names);
        if (columns.some(({ required }) => required)) condemn(user);
        else store.update(user, Object.fromEntries(columns.map(({ name }) => [name, null])));
      }
    }
    for (const item of doomed.values()) store.remove(item);
    if (others.length) this.note("alsoDeleted", { names: listed(others) });
  }
}
