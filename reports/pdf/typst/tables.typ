// Tables: of results, of givens and of checks.
#import "style.typ": *
#import "maths.typ": typeset

#let heavy = 0.7pt + accent
#let light = 0.3pt + rule
#let head(body) = table.cell(fill: accent-soft, text(weight: "semibold", body))

#let styled((style, body)) = {
  if style == "" { body } else if style == "strong" { strong(body) } else { stated(style, body) }
}

// Fixed edges keep the lines of packed columns level, whatever fonts they fall back on.
#let table-type(item, body) = {
  let size = item.size * 1pt
  set text(size: size, top-edge: 0.7 * size, bottom-edge: -0.1 * size)
  set par(justify: false, leading: 0.42 * size)
  set table(
    inset: (x, _) => (left: if x in item.indented { 1.45em } else { 0.45em }, right: 0.45em, y: 0.4em),
    align: item.columns.map(column => if column.numeric { right } else { left }),
  )
  body
}
#let pack-height(lines) = (lines * 0.8 + (lines - 1) * 0.42 + 2 * 0.4) * 1em

#let cells(item) = item.cells.enumerate().map(((index, cell)) => {
  let body = if type(cell) == str { cell } else { cell.map(styled).join(linebreak()) }
  // A packed line must never wrap: the rows below it would slip against their neighbours.
  if item.packs != () {
    let column = item.columns.at(calc.rem(index, item.columns.len()))
    body = if column.numeric { pad(left: -100em, body) } else { pad(right: -100em, body) }
  }
  table.cell(breakable: false, body)
})

// As a header, a group's title spans the table and is never left at the foot of a page.
#let with-headings(item) = if item.headings + item.numbered_headings == () { cells(item) } else {
  let count = item.columns.len()
  cells(item).chunks(count).enumerate().map(((row, line)) => if row in item.headings {
    table.header(level: 2, repeat: false, table.cell(colspan: count, line.first().body))
  } else if row in item.numbered_headings {
    table.header(level: 2, repeat: false, ..line)
  } else { line }).flatten()
}

#let results(item) = {
  show: table-type.with(item)
  let count = item.columns.len()
  let titles = item.columns.map(column => table.cell(
    fill: accent-soft,
    align: bottom + if column.numeric { right } else { left },
    {
      text(weight: "semibold", column.label)
      if column.unit != "" { linebreak(); "(" + column.unit + ")" }
    },
  ))
  let breaks = item.packs != () or item.cells.len() > 18 * count
  let title = caption(words.table, item)
  // Asking for its page sets a table twice, which a packed one is too long for.
  if breaks and item.packs == () {
    let shown = counter("table " + str(item.number) + item.title)
    title += shown.step() + context if shown.get().first() > 1 { h(0.5em) + aside(words.continued) }
  }
  block(breakable: breaks, above: 14pt, below: 14pt, {
    table(
      columns: item.columns.map(column => column.width * 1fr),
      // Rows of a known height are laid out once, not measured first.
      rows: (auto, auto, ..item.packs.map(pack-height), auto),
      stroke: (_, y) => if y > 1 { (bottom: light) },
      fill: if item.strong != () { (_, y) => if y - 2 in item.strong { shade } },
      table.header(
        table.cell(colspan: count, align: left, inset: (x: 0pt, top: 0pt, bottom: 6pt), title),
        table.hline(stroke: heavy),
        ..titles,
        table.hline(stroke: 0.4pt + accent),
      ),
      ..with-headings(item),
      ..item.at("strips", default: ()).map(((file, page)) => table.cell(
        colspan: count, inset: 0pt, image(file, page: page, width: 100%),
      )),
      ..if item.footer != () { (table.hline(stroke: 0.4pt + accent),) },
      ..item.footer.map(cell => table.cell(fill: shade, strong(cell))),
      table.hline(stroke: heavy),
    )
    if item.remark != "" { block(above: 6pt, aside(item.remark)) }
  })
}

#let givens(item) = {
  set text(size: 10pt)
  set par(justify: false, leading: 0.5em)
  let cells(row) = {
    let label = row.label + if row.source != "" { h(0.8em) + aside(emph(row.source)) }
    let symbol = if row.symbol != none { math.equation(typeset(row.symbol)) }
    if row.unit == none {
      (label, table.cell(colspan: 3, align: left, [#symbol #row.value]))
    } else {
      (label, symbol, row.value, row.unit)
    }
  }
  block(breakable: item.rows.len() > 8, above: 9pt, below: 11pt, table(
    columns: (1fr, 58pt, 72pt, 66pt),
    align: (left, left, right, left),
    inset: (x, _) => (left: if x == 0 { 0pt } else { 3pt }, right: 3pt, y: 4.2pt),
    stroke: (x: none, y: light),
    ..item.rows.map(cells).flatten(),
  ))
}

#let check-table(..arguments) = {
  set text(size: 9.5pt)
  set par(justify: false, leading: 0.5em)
  set table.cell(breakable: false)
  block(above: 11pt, below: 11pt, table(inset: (x: 4pt, y: 4.2pt), stroke: (x: none, y: light), ..arguments))
}

#let checks(item) = check-table(
  columns: (1.1fr, 1fr, 84pt),
  fill: (_, y) => states.at(item.rows.at(y).status).soft,
  ..item.rows.map(row => (row.label, row.comparison, stated(row.status, row.outcome))).flatten(),
)

// Each sheet's name is a header of its own, so that it is never left at the foot of a page.
#let register(item) = {
  let (cells, subject) = ((), "")
  for row in item.rows {
    if row.subject != subject {
      subject = row.subject
      cells.push(table.header(level: 2, table.cell(colspan: 5, fill: shade, strong(subject))))
    }
    let (value, limit, element) = row.sides
    // A check without figures lends their room to its name, or to the elements that fail it.
    cells += if value != "" { (row.label, ..row.sides) } else if element != "" {
      (row.label, table.cell(colspan: 3, align: left, element))
    } else { (table.cell(colspan: 4, row.label),) }
    cells.push(stated(row.status, row.outcome))
    if row.acceptance != "" {
      cells.push(table.cell(colspan: 5, fill: states.accepted.soft, emph(row.acceptance)))
    }
  }
  check-table(
    columns: (1fr, 72pt, 74pt, 72pt, 82pt),
    align: (left, right, right, center, left),
    table.header(
      table.hline(stroke: heavy),
      ..(words.check, words.value, words.limit, words.element, words.outcome).map(head),
      table.hline(stroke: 0.4pt + accent),
    ),
    ..cells,
    table.hline(stroke: heavy),
  )
}
