// One function for each kind of item.
#import "style.typ": *
#import "maths.typ": formula
#import "tables.typ": checks, givens, register, results

// The contents list the parts of chapters, and only the titles of annexes.
#let title(item) = {
  // A floating figure stays within its chapter, and in an annex within its section.
  if item.level == 1 or item.annex { place.flush() }
  heading(
    level: item.level, numbering: (..) => item.number, bookmarked: true,
    outlined: not item.annex or item.level == 1, item.text,
  )
}

// A unit such as m³/d stays on one line.
#let whole-units(body) = {
  show regex("\\p{L}{1,3}[²³]?(/\\p{L}{1,3}[²³]?)+"): box
  body
}

#let paragraph(item) = whole-units(if item.role == "warning" {
  let state = states.not-evaluated
  panel(state.colour, state.soft, text(size: 10pt)[#strong(words.warning + ".") #item.text])
} else if item.role == "finding" {
  block(spacing: 0.9em, list(marker: text(fill: accent, font: sans, size: 0.8em, "▪"), item.text))
} else {
  block(sticky: item.at("sticky", default: false), width: 100%, spacing: 1em, par(item.text))
})

#let verdict(item) = block(above: 12pt, sticky: item.status != "pass", stated(item.status, strong(item.text)))

#let alert(item) = {
  let state = states.at(item.status)
  set text(size: 10pt)
  set par(justify: false, spacing: 0.65em, leading: 0.5em)
  panel(state.colour, state.soft, {
    let subject = if item.subject != "" { h(0.8em) + aside(item.subject) }
    grid(columns: (1fr, auto), gutter: 1em, strong(item.label) + subject, stated(item.status, item.outcome))
    if item.comparison != "" { par(item.comparison) }
    if item.offenders != "" { par(aside(item.offenders)) }
    if item.remedy != "" { par[#emph(words.remedy) #item.remedy] }
    if item.acceptance != "" { par(emph(item.acceptance)) }
  })
}

#let drawn(item) = block(breakable: false, width: 100%, above: 14pt, below: 16pt, {
  let drawing = image.with(bytes(item.svg), format: "svg", alt: item.title)
  set align(center)
  set par(justify: false)
  if item.sketch {
    layout(area => {
      let size = measure(drawing())
      drawing(width: calc.min(area.width, size.width * calc.clamp(230pt / size.height, 0.7, 0.9)))
    })
  } else if item.banded and item.headed {
    // A profile with many bands is reduced, to share its page with the headings above it.
    layout(area => {
      let height = measure(drawing(width: area.width)).height
      drawing(height: calc.min(height, area.height - if item.landscape { 85pt } else { 115pt }))
    })
  } else {
    drawing(width: 100%)
  }
  block(above: 7pt, caption(words.figure, item))
})

// A tall figure floats: what follows it fills the page that it would leave half empty.
#let picture(item) = if item.floats and not item.headed {
  place(auto, float: true, clearance: 14pt, drawn(item))
} else { drawn(item) }

#let photograph(item) = block(breakable: false, width: 100%, above: 14pt, below: 16pt, {
  set align(center)
  set par(justify: false)
  image(item.file, width: item.width * 1pt, alt: item.title)
  block(above: 7pt, caption(words.figure, item))
})

#let setters = (
  heading: title, paragraph: paragraph, verdict: verdict, alert: alert, figure: picture,
  formula: formula, givens: givens, checks: checks, table: results, register: register,
  image: photograph,
)
