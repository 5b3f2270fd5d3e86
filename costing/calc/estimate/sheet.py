"""The priced documents of a contract: summary, détail estimatif and bordereau des prix."""

from calcnote import Label, Locale, Note, NoteBuilder, Quantity, Text, calculation
from calcnote.tables import number_column, text_column
from costing.calc.estimate.inputs import EstimateInputs
from costing.calc.estimate.pricing import Estimate, Priced
from costing.calc.estimate.tables import (
    CONTINGENCIES,
    DETAIL,
    NET,
    NO_PRICE,
    STUDIES,
    TOTAL,
    VAT,
    WORKS,
    Bill,
    exact_cell,
    marked,
    prices_column,
    share,
)
from costing.calc.items import DESCRIPTION, NUMBER, QUANTITY, UNIT, unit_label
from costing.calc.money import in_words, money, summed
from costing.calc.wording import enumerated

TITLE = Text("Estimate", "Devis estimatif")
SCHEDULE = Text("Schedule of unit prices", "Bordereau des prix unitaires")
_FINDING = Text(
    "The works are estimated at {net} before tax, and {total} with tax.",
    "Le projet est estimé à {net} hors taxes, soit {total} toutes taxes comprises.",
)
_UNTAXED = Text(
    "The works are estimated at {net}, with no VAT added.",
    "Le projet est estimé à {net}, sans ajout de TVA.",
)
_INCOMPLETE = Text(
    "The estimate is incomplete: {count} {count|line has|lines have} no price. The others come to "
    "{net} before tax, and {total} with tax.",
    "Le devis est incomplet : {count} ligne{count||s} sans prix. Les autres totalisent {net} hors "
    "taxes, soit {total} toutes taxes comprises.",
)
_LARGEST = Text(
    "The largest lot is “{lot}”, with {share} of the works.",
    "Le premier poste est le lot « {lot} », avec {share} des travaux.",
)
_ILLUSTRATIVE = Text(
    "Illustrative prices, which are only orders of magnitude, make up {share} of the works. They "
    "must give way to the prices of recent contracts, in the price list, before a budget is set.",
    "Des prix indicatifs, simples ordres de grandeur, portent {share} du montant des travaux. Ils "
    "sont à remplacer, dans la base de prix, par ceux de marchés récents avant d'arrêter un budget.",
)
_AT_ZERO = Text(
    "{count} {count|line is|lines are} priced at zero: {lines}. The total holds only if other "
    "prices include {count|it|them}.",
    "{count} {count|ligne est comptée|lignes sont comptées} à prix nul : {lines}. Le montant ne "
    "vaut que si d'autres prix {count|la|les} comprennent.",
)
_MOST_NAMED = 10
_CLOSED = Text(
    "This estimate is closed at the sum, with tax, of: {words}.",
    "Arrêté le présent détail estimatif à la somme, toutes taxes comprises, de : {words}.",
)
_NOT_CLOSED = Text(
    "The total is not written in words while a line has no price.",
    "Le montant n'est pas arrêté en lettres tant qu'une ligne reste sans prix.",
)
_UNITS_IN_WORDS = {
    "m": Text("Per metre", "Le mètre linéaire"),
    "m²": Text("Per square metre", "Le mètre carré"),
    "m³": Text("Per cubic metre", "Le mètre cube"),
    "unit": Text("Each", "L'unité"),
    "lump-sum": Text("Lump sum", "Le forfait"),
    "kg": Text("Per kilogram", "Le kilogramme"),
    "t": Text("Per tonne", "La tonne"),
}


@calculation(
    "estimate",
    TITLE,
    Text(
        "The quantities priced by lot, with unit prices and the total in words.",
        "Détail estimatif par lot et bordereau des prix, avec les montants en lettres.",
    ),
    stage="quantities",
    key_figure="total",
    order=20,
)
def estimate(inputs: EstimateInputs) -> Note:
    priced = Estimate(inputs)
    note = NoteBuilder(TITLE, priced.currency)
    _findings(note, priced)
    note.heading(Text("Summary", "Récapitulatif"))
    bill = Bill(priced)
    note.add(bill.summary())
    words = in_words(priced.total, priced.currency)
    note.paragraph(_NOT_CLOSED if priced.unpriced else _CLOSED.format(words=words), key="closing")
    _missing_prices(note, priced)
    note.heading(DETAIL)
    note.add(bill.detail())
    note.heading(SCHEDULE, annex=True)
    _schedule(note, priced)
    _publish(note, priced, words)
    return note.build()


def _findings(note: NoteBuilder, priced: Estimate) -> None:
    sentence = _INCOMPLETE if priced.unpriced else _FINDING if priced.vat else _UNTAXED
    amounts = {"net": money(priced.net), "total": money(priced.total)}
    note.finding(sentence.format(count=len(priced.unpriced), **amounts))
    if len(priced.lots) > 1 and priced.works:
        largest = max(priced.lots, key=lambda lot: lot.amount)
        part = Quantity(share(largest.amount, priced.works), "%", 0)
        note.finding(_LARGEST.format(lot=largest.title, share=part))
    if free := [line for line in priced.lines if line.price == 0]:
        named = Text("{label} ({number})", "{label} ({number})")
        names = [named.format(label=line.label, number=line.number) for line in free]
        note.warning(_AT_ZERO.format(count=len(free), lines=enumerated(names, _MOST_NAMED)))
    note.result("zero_priced", [line.number for line in free])
    guessed = summed(line.amount for line in priced.lines if line.quote and line.quote.illustrative)
    if guessed:
        percent = share(guessed, priced.works) or 0
        note.warning(_ILLUSTRATIVE.format(share=Quantity(percent, "%", 0 if percent > 1 else 2)))
    note.result("illustrative_amount", guessed)


def _missing_prices(note: NoteBuilder, priced: Estimate) -> None:
    missing = priced.unpriced
    if missing:
        note.table(
            Text("Lines without a price", "Lignes sans prix"),
            text_column(NUMBER, (line.number for line in missing)),
            text_column(DESCRIPTION, (line.label for line in missing)),
            text_column(UNIT, (unit_label(line.unit) for line in missing)),
            number_column(QUANTITY, (float(line.quantity) for line in missing)),
        )
    note.check_none(
        "all-priced",
        Text("Every line has a price", "Toutes les lignes ont un prix"),
        (line.number for line in missing),
        remedy=Text(
            "Give these prices in the price list, or on the lines themselves.",
            "Saisir ces prix dans la base de prix, ou sur les lignes elles-mêmes.",
        ),
    )


def _price_in_words(line: Priced, currency: str) -> Label:
    if line.price is None:
        return NO_PRICE
    if not line.price:
        return Text("Included in other prices", "Pour mémoire, compris dans d'autres prix")
    words = in_words(line.price, currency)
    unit = _UNITS_IN_WORDS.get(line.unit, line.unit)
    return (
        Text("{unit}: {words}", "{unit} : {words}").format(unit=unit, words=words)
        if unit
        else words
    )


def _origin(line: Priced) -> Label:
    quote = line.quote
    if quote and quote.illustrative:
        return Text("illustrative", "indicatif")
    if quote and quote.between:
        low, high = (Quantity.as_typed(size) for size in quote.between)
        between = Text("interpolated, {low} to {high}", "interpolé, de {low} à {high}")
        return between.format(low=low, high=high)
    return ""


def _schedule(note: NoteBuilder, priced: Estimate) -> None:
    lines = priced.lines
    columns = [
        text_column(NUMBER, (line.number for line in lines)),
        text_column(DESCRIPTION, (line.label for line in lines)),
        text_column(
            Text("Unit price before tax, in words", "Prix unitaire hors taxes, en lettres"),
            (_price_in_words(line, priced.currency) for line in lines),
        ),
        prices_column(priced, [exact_cell(line.price) for line in lines]),
    ]
    remark: Label = ""
    if all(line.quote and line.quote.illustrative for line in lines):
        remark = Text("All these prices are illustrative.", "Tous ces prix sont indicatifs.")
    elif any(origins := [_origin(line) for line in lines]):
        columns.append(text_column(Text("Remark", "Observation"), origins))
    note.table(SCHEDULE, *columns, remark=remark)


def _publish(note: NoteBuilder, priced: Estimate, words: Text) -> None:
    incomplete = bool(priced.unpriced)
    for path, amount, label in (
        ("works", priced.works, marked(WORKS, incomplete)),
        ("contingencies", priced.contingencies, CONTINGENCIES),
        ("studies", priced.studies, STUDIES),
        ("net", priced.net, marked(NET, incomplete)),
        ("vat", priced.vat, VAT),
        ("total", priced.total, marked(TOTAL, incomplete)),
    ):
        note.result(path, amount, label, "¤", 2)
    for lot in priced.lots:
        note.result(f"lots.{lot.service}.{lot.key}", lot.amount, lot.title, "¤", 2)
    note.result("complete", not incomplete, Text("Every line is priced", "Devis complet"))
    note.result("assets", priced.assets(), Text("Investments", "Investissements"))
    note.result("unpriced", [line.number for line in priced.unpriced])
    spelled = {language: Locale(language).text(words) for language in ("fr", "en")}
    note.result("total_in_words", None if incomplete else spelled)
    rows = (
        {"number": line.number, **(line.item._asdict() if line.item else {})}
        | {"quantity": line.quantity, "unit_price": line.price, "amount": line.amount}
        for line in priced.lines
    )
    note.result("lines", rows)
