// The look of the PDF. All that it says comes in as data, which `__init__.py` makes.
#let report = json(bytes(sys.inputs.report))

#let (ink, muted, rule, blue) = ("#1f2933", "#58636f", "#d9dee4", "#1d5fa8").map(rgb)
#let tones = (
  pass: (ink: rgb("#1a6b3c"), wash: rgb("#e6f4ea")),
  fail: (ink: rgb("#b3261e"), wash: rgb("#fdebe9")),
  caution: (ink: rgb("#855100"), wash: rgb("#fdf2dc")),
  neutral: (ink: muted, wash: rgb("#f4f6f8")),
)
#let sides = (left: left, right: right, center: center)
#let fixed-pitch = ("DejaVu Sans Mono", ..report.fonts)
#let is-chinese = report.language == "zh"

#set document(title: report.title, author: report.maker, date: none)
#set text(font: report.fonts, size: 9pt, fill: ink, lang: report.language, hyphenate: false)
#set text(top-edge: 0.8em, bottom-edge: -0.2em, overhang: false, cjk-latin-spacing: none)
#set par(leading: if is-chinese { 0.55em } else { 0.42em }, spacing: 0.9em, linebreaks: "simple")
#set list(indent: 4pt, body-indent: 9pt, marker: ("•", "–"), spacing: 0.6em)
#set enum(indent: 0pt, body-indent: 7pt, spacing: 0.6em)
#show link: it => if type(it.dest) == str { text(blue, underline(it)) } else { it }
#show raw: set text(font: fixed-pitch, size: 8pt)
#show math.equation: set text(font: ("New Computer Modern Math", ..report.fonts), size: 10.5pt)

#show heading: set text(size: 9.5pt)
#show heading: set block(above: 13pt, below: 6pt)
#show heading.where(level: 2): set text(size: 11pt)
#show heading.where(level: 2): set block(above: 17pt, below: 8pt)
#show heading.where(level: 1): set text(size: 14pt)
#show heading.where(level: 1): it => block(
  above: 26pt, below: 10pt, width: 100%, sticky: true, breakable: false,
  inset: (bottom: 5pt), stroke: (bottom: 1pt + blue), it,
)

#let picture(it) = image(
  bytes(report.drawings.at(it.svg)), format: "svg", alt: it.description,
  width: it.width * 1pt, height: it.height * 1pt,
)

#let styled(words, style) = {
  if style == "name" { text(weight: "bold", words) }
  else if style == "code" { text(font: fixed-pitch, size: 0.94em, words) }
  else if style == "aside" { text(muted, words) }
  else if style == "subject" { text(blue, words) }
  else if style == "figure" { text(size: 13pt, weight: "bold", words) }
  else if style in tones {
    let tone = tones.at(style)
    let (fore, back) = if style == "fail" { (white, tone.ink) } else { (tone.ink, tone.wash) }
    highlight(fill: back, extent: 1.5pt, radius: 1.5pt, top-edge: 0.95em, bottom-edge: -0.28em,
      text(fore, weight: "bold", size: 0.94em, words))
  } else { words }
}

#let inline(content) = for it in content {
  if type(it) == str { it }
  else if type(it) == dictionary { box(baseline: it.height * 0.5pt - 0.32em, picture(it)) }
  else {
    let (words, style, emphasis, target) = it
    let shown = styled(words, style)
    for each in emphasis { shown = (strong: strong, em: emph, s: strike).at(each)(shown) }
    if target == "" { shown } else { link(target, shown) }
  }
}

#let caption(it) = text(size: 8pt)[#text(blue, weight: "bold", it.label)#h(0.8em)#it.text]

#let paragraph(it) = {
  let words = inline(it.content)
  if it.tone != none {
    let (tone, is-headline) = (tones.at(it.tone), it.role == "headline")
    block(
      width: 100%, sticky: it.leads, fill: tone.wash, stroke: (left: 3pt + tone.ink),
      inset: (x: 9pt, y: if is-headline { 9pt } else { 6pt }),
      if is-headline { text(tone.ink, size: 11.5pt, weight: "bold", words) } else { words },
    )
  } else if it.role == "legend" {
    block(above: 5pt, text(muted, size: 7.5pt, words))
  } else if it.leads { block(sticky: true, words) } else { par(words) }
}

#let cell((content, side, span, tone, may-split)) = table.cell(
  align: sides.at(side), colspan: span, breakable: may-split,
  ..if tone != none { (fill: tones.at(tone).wash) }, inline(content),
)

#let tabulated(it) = {
  let first = if it.head == () { 0 } else { 1 }
  let last = first + it.rows.len()
  let (hair, firm) = (0.4pt + rule, 0.7pt + muted)
  let looks = (
    ruled: (stroke: (_, y) => if y < last { (bottom: hair) }),
    bare: (stroke: none, inset: (left: 0pt, right: report.padding * 2pt, y: 2pt)),
    card: (stroke: none),
    tiles: (stroke: none, gutter: 4pt, inset: 7pt, columns: it.widths.map(each => each * 1fr)),
    form: (stroke: 0.5pt + muted, align: horizon, rows: (auto, 34pt), inset: 6pt),
  )
  let head = it.head.map(((content, side, ..)) => table.cell(
    align: sides.at(side) + bottom, fill: rgb("#e6effa"), text(weight: "bold", inline(content)),
  ))
  let shown = table(
    columns: it.widths.map(each => each * 1pt),
    inset: (x, _) => (left: it.indents.at(x) * 1pt, right: report.padding * 1pt, y: 3.2pt),
    ..looks.at(it.look),
    ..if head != () { (table.header(..head, table.hline(stroke: firm)),) },
    ..it.rows.map(row => row.map(cell)).flatten(),
    ..if it.foot != () {
      let cells = it.foot.map(row => row.map(cell)).flatten()
      (table.hline(stroke: if it.look == "card" { hair } else { firm }), ..cells)
    },
  )
  if it.caption != none { block(sticky: true, above: 12pt, below: 5pt, caption(it.caption)) }
  set text(size: it.type_size * 1pt)
  set par(leading: 0.35em)
  block(
    breakable: not it.is_short, sticky: it.leads and it.is_short,
    above: if it.caption == none { 9pt } else { 5pt }, below: 10pt,
    stroke: if it.look == "card" { 0.6pt + rule }, shown,
  )
}

#let illustration(it) = {
  let shown(scale) = align(center, {
    picture((..it.drawing, width: it.drawing.width * scale, height: it.drawing.height * scale))
    block(above: 7pt, caption(it.caption))
  })
  if it.least_scale == 1 {
    return block(width: 100%, breakable: false, above: 8pt, below: 14pt, shown(1))
  }
  // It claims its least height, and then grows into whatever is left of the page.
  let full = it.drawing.height * 1pt
  let least = full * it.least_scale + 28pt
  // An empty block would not hold the headings above it, hence the space.
  block(height: least, breakable: false, above: 8pt, below: 0pt, sym.space.nobreak)
  block(width: 100%, height: 1fr, above: 0pt, layout(rest => place(dy: -least, block(
    width: 100%, height: least + rest.height,
    shown(calc.min(1, it.least_scale + rest.height / full)),
  ))))
  colbreak(weak: true)
}

#let mathematics((kind, ..parts)) = {
  let inner(index) = mathematics(parts.at(index))
  if kind == "row" { for part in parts { mathematics(part) } }
  else if kind == "bracketed" { math.lr([#symbol(parts.first())#inner(1)#symbol(parts.last())]) }
  else if kind == "fraction" { math.frac(inner(0), inner(1)) }
  else if kind == "raised" { math.attach(inner(0), tr: inner(1)) }
  else if kind == "lowered" { math.attach(inner(0), br: inner(1)) }
  else if kind == "root" { math.sqrt(inner(0)) }
  else if kind == "space" { h(0.17em) }
  else if kind == "gap" [#symbol(",")#h(1em)]
  else if kind == "function" { math.op(parts.first()) }
  else if kind != "number" and parts.first().codepoints().len() == 1 [#symbol(parts.first())]
  else { math.class("normal", math.upright(text(parts.first()))) }
}

#let equations(it) = for pieces in it.lines {
  let piece(parts) = if type(parts) == str { parts } else if parts != () {
    // With something before it, a leading sign is spaced as one between two terms.
    let lead = if parts.first().first() == "operator" { math.class("normal", "\u{200b}") }
    let body = [#lead#mathematics(("row", ..parts))]
    math.equation(if it.displayed { math.display(body) } else { body })
  }
  let line = pieces.map(piece).join("\u{200b}")
  if it.displayed {
    show math.equation: set text(top-edge: "bounds", bottom-edge: "bounds")
    block(width: 100%, spacing: 11pt, align(center, line))
  } else { block(spacing: 7pt, inset: (left: 10pt), par(hanging-indent: 2em, leading: 0.6em, line)) }
}

#let elements(all) = for it in all {
  if it.is == "Heading" {
    let number = if it.number != "" { (..) => text(muted, weight: "regular", it.number) + h(0.4em) }
    heading(level: it.level, numbering: number, outlined: it.listed, bookmarked: true,
      [#inline(it.content)])
  } else if it.is == "Text" { paragraph(it) }
  else if it.is == "Grid" { tabulated(it) }
  else if it.is == "Figure" { illustration(it) }
  else if it.is == "Equations" { equations(it) }
  else if it.is == "Items" {
    let items = it.items.map(item => [#elements(item)])
    if it.start == none { list(..items) } else { enum(start: it.start, ..items) }
  } else if it.is == "Quote" {
    pad(left: 4pt, block(
      stroke: (left: 2pt + rule), inset: (left: (report.indent - 4) * 1pt, y: 2pt),
      text(muted, [#elements(it.elements)]),
    ))
  } else if it.is == "Code" {
    block(width: 100%, fill: tones.neutral.wash, inset: 7pt, raw(it.text, block: true))
  } else if it.is == "Rule" { line(length: 100%, stroke: 0.5pt + rule) }
  else { panic("unknown element", it.is) }
}

#set page(paper: "a4", margin: (
  x: (210mm - report.room.width * 1pt) / 2, y: (297mm - report.room.height * 1pt) / 2,
))

#page(background: place(left + top, rect(width: 9mm, height: 100%, fill: blue)), {
  v(2fr)
  text(blue, size: 13pt, tracking: 0.08em, upper(report.kind))
  block(above: 14pt, below: 20pt, text(size: 28pt, weight: "bold", report.name))
  line(length: 100%, stroke: 1.2pt + blue)
  set text(size: 11.5pt)
  block(above: 20pt, grid(
    columns: (auto, 1fr), column-gutter: 2em, row-gutter: 1em,
    ..report.identity.map(((title, words)) => (text(muted, title), words)).flatten(),
  ))
  v(4fr)
  text(muted, size: 8.5pt, report.heads.bottom_left)
})

#let margin(one, other, ..lines) = block(inset: (y: 4pt), stroke: lines.named(), {
  set text(muted, size: 7.5pt)
  let wide = if type(other) == str and other.len() > 60 { 1fr } else { auto }
  grid(columns: (1fr, wide), column-gutter: 2em, one, align(right, other))
})
#set page(
  header: margin(report.heads.top_left, report.heads.top_right, bottom: 0.4pt + rule),
  footer: margin(report.heads.bottom_left, top: 0.4pt + rule, context {
    let (before, between, after) = report.page_of
    [#before#counter(page).display("1")#between#counter(page).final().first()#after]
  }),
)

#show outline.entry.where(level: 1): set block(above: 9pt)
#show outline.entry.where(level: 1): set text(weight: "bold")
#set outline.entry(fill: text(muted, weight: "regular", repeat(gap: 0.25em, ".")))
#heading(outlined: false, bookmarked: true, report.contents)
#outline(title: none)
#if report.contents_page { pagebreak() }

#elements(report.body)
