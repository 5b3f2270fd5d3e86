// The first page, and the header and footer of the others.
#import "style.typ": *

#let cover = data.cover
#let spaced(body) = text(font: sans, size: 8.5pt, tracking: 0.14em, upper(body))

// Over the page, since tables and figures would hide it; faint enough to read through.
#let watermark = if cover.draft != "" {
  pdf.artifact(rotate(-40deg, text(font: sans, size: 64pt, weight: "bold", fill: rgb(86, 98, 108, 9%), cover.draft)))
}

#let office = if cover.logo != "" or cover.office != "" or cover.office_address != "" {
  let logo = if cover.logo != "" {
    box(inset: (right: 14pt), layout(_ => {
      let tall = image(cover.logo, height: 20mm, alt: cover.office)
      if measure(tall).width > 55mm { image(cover.logo, width: 55mm, alt: cover.office) } else { tall }
    }))
  }
  block(below: 14pt, grid(columns: 2, align: horizon, logo, {
    text(size: 13pt, weight: "semibold", cover.office)
    block(above: 6pt, text(size: 9.5pt, fill: muted, cover.office_address))
  }))
}

// The cover has room for the newest few.
#let revisions = if cover.revisions != () {
  set text(size: 9pt)
  block(above: 14pt, table(
    columns: (auto, auto, 1.6fr, 1fr, 1fr), stroke: 0.4pt + rule, inset: 5pt,
    ..cover.revision-titles.map(title => table.cell(fill: accent-soft, strong(title))),
    ..cover.revisions.rev().slice(0, calc.min(6, cover.revisions.len())).flatten(),
  ))
}

#let cover-page = page(
  header: none,
  footer: none,
  margin: (left: 34mm, right: 24mm, y: 28mm),
  background: place(left, rect(width: 12mm, height: 100%, fill: accent)),
  {
    set par(justify: false, leading: 0.5em)
    text(size: 14pt, weight: "semibold", cover.client)
    if cover.client != "" and cover.place != "" { block(above: 8pt, text(size: 12pt, fill: muted, cover.place)) }
    v(2fr)
    if cover.project != "" { block(below: 30pt, text(size: 19pt, cover.project)) }
    text(fill: accent, spaced(cover.kind))
    block(above: 10pt, below: 16pt, line(length: 100%, stroke: 0.8pt + accent))
    text(size: if cover.title.len() > 90 { 21pt } else { 28pt }, weight: "bold", fill: accent, cover.title)
    if cover.stale {
      v(18pt)
      panel(states.fail.colour, states.fail.soft)[#stated("fail", words.stale) \ #words.stale-reason]
    }
    v(3fr)
    office
    table(
      columns: (36mm, 1fr),
      stroke: (x: none, y: 0.4pt + rule),
      inset: (x: 0pt, y: 5.5pt),
      ..cover.facts.map(((label, value)) => (text(fill: muted, label), value)).flatten(),
    )
    revisions
  },
)

#let shortened(words, most) = {
  let letters = words.replace("\n", " ").clusters()
  if letters.len() > most { letters.slice(0, most).join() + "…" } else { letters.join() }
}

#let header = aside({
  let owner = if cover.project != "" { cover.project } else { cover.kind }
  grid(
    columns: (1fr, auto), inset: (bottom: 5pt), stroke: (bottom: 0.4pt + rule),
    shortened(owner, 58), shortened(cover.title, 58),
  )
})

#let footer = aside({
  let facts = (cover.reference, cover.issue, cover.variant, cover.date).filter(fact => fact != "")
  grid(
    columns: (1fr, auto, auto), column-gutter: 2em,
    facts.map(fact => box(shortened(fact, 34))).join("  ·  "),
    if cover.stale { stated("fail", words.stale) },
    context counter(page).display("1 / 1", both: true),
  )
})
