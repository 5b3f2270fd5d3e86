"""The price list that all of a project's estimates share."""

from collections.abc import Sequence

from calcnote import InputError, Inputs, Note, NoteBuilder, Problem, Text, calculation, field
from calcnote.tables import money_column, text_column
from calcnote.validation import MOST_PROBLEMS
from costing.calc.items import (
    ARTICLES,
    CONSUMABLES,
    DESCRIPTION,
    UNIT,
    UNIT_PRICE,
    Item,
    material_key,
    unit_label,
)
from costing.calc.money import EXACT, currency_field, decimals_of, exact, one_currency, rounded
from costing.calc.prices.book import MOST_PRICES, ORIGINS, OwnPrice, Price, PriceBook
from costing.calc.prices.shipped import CURRENCIES, shipped_prices
from hydraulics.calc.catalogue import CataloguePipe, catalogue_field, with_illustrative_prices

TITLE = Text("Price list", "Base de prix")
OWN_PRICES = Text("The project's prices", "Prix du projet")
# Consumable: the result that gives its price.
RUNNING_PRICES = {
    "electricity": "price_per_kwh",
    "diesel": "price_per_litre",
    "chlorine": "chlorine_per_kg",
    "coagulant": "coagulant_per_kg",
    "polymer": "polymer_per_kg",
    "sludge": "sludge_per_t",
}
_UPDATING = Text("Updating", "Actualisation des prix")
_CATALOGUE = Text("Pipe catalogue", "Catalogue de tuyaux")
_TWICE = Text(
    "Rows {first} and {second} give different prices for “{item}”. Keep one.",
    "Les lignes {first} et {second} donnent deux prix différents pour « {item} ». En garder une.",
)
_FINDING = Text(
    "The list holds {own} price{own||s} of the project, {piped} from the pipe catalogue and {shipped} "
    "illustrative {shipped|one|ones}.",
    "La base compte {own} prix du projet, {piped} prix du catalogue de tuyaux et {shipped} prix "
    "indicatif{shipped||s}.",
)
_ILLUSTRATIVE = Text(
    "Illustrative prices are orders of magnitude, not quotations. Replace them with the prices of "
    "recent contracts before an estimate is handed over.",
    "Les prix indicatifs sont des ordres de grandeur, non des offres. Les remplacer par les prix "
    "de marchés récents avant de remettre un devis.",
)
_NONE_SHIPPED = Text(
    "Illustrative prices exist in {known} only, and are never converted. Give the project's own.",
    "Les prix indicatifs n'existent qu'en {known} et ne sont jamais convertis. Saisir ceux du projet.",
)
_METHOD = Text(
    "Prices are before tax, supplied and installed. An item takes the project's price, or else the "
    "pipe catalogue's, or else an illustrative one. Between two listed sizes the price is "
    "interpolated on logarithmic scales; outside them there is none. An empty material, size or "
    "class stands for any.",
    "Les prix s'entendent hors taxes, fourniture et pose comprises. Un article prend le prix du "
    "projet, à défaut celui du catalogue de tuyaux, à défaut un prix indicatif. Entre deux tailles, "
    "le prix est interpolé en échelles logarithmiques ; au-delà, il n'y en a pas. Un matériau, une "
    "taille ou une classe laissés vides valent pour tous.",
)


class PriceListInputs(Inputs):
    prices: list[OwnPrice] = field(
        OWN_PRICES,
        default=[],
        max_length=MOST_PRICES,
        help=Text(
            "An estimate's button “Add to the price list” puts its items here.",
            "Le bouton « Reporter dans la base de prix » d'un devis place ici ses articles.",
        ),
    )
    illustrative: bool = field(
        Text("Fill the gaps with illustrative prices", "Compléter par des prix indicatifs"),
        default=True,
    )
    base_index: float = field(
        Text("Index at the date of the prices", "Indice à la date des prix"),
        default=100,
        ge=0.01,
        le=1e5,
        symbol="I_0",
        group=_UPDATING,
    )
    current_index: float = field(
        Text("Index today", "Indice actuel"),
        default=100,
        ge=0.01,
        le=1e5,
        symbol="I",
        group=_UPDATING,
    )
    currency: str = currency_field()
    catalogue: list[CataloguePipe] = catalogue_field()


@calculation(
    "price-list",
    TITLE,
    Text(
        "Unit prices of works and of energy, shared by all variants, with an index to update them.",
        "Prix unitaires des travaux et de l'énergie, communs aux variantes, actualisables par indice.",
    ),
    stage="catalogues",
    key_figure="own_count",
    shared=True,
    order=60,
)
def price_list(inputs: PriceListInputs) -> Note:
    piped = [pipe for pipe in inputs.catalogue if not pipe.illustrative and pipe.price_per_m]
    currency = one_currency(
        inputs.currency, ("prices", OWN_PRICES, inputs.prices), ("catalogue", _CATALOGUE, piped)
    )
    refuse_twins(inputs.prices, "prices")
    note = NoteBuilder(TITLE, currency)
    note.heading(_UPDATING)
    note.paragraph(_METHOD)
    base, current = note.input(inputs, "base_index"), note.input(inputs, "current_index")
    label = Text("Updating factor", "Coefficient d'actualisation")
    note.step("k", current / base, "", label, 4, result="index_factor")
    own = [Price(**row.model_dump()) for row in inputs.prices if row.unit_price is not None]
    others = _other_prices(inputs, currency)
    prices = [_updated(row, inputs, currency) for row in (*own, *others)]
    shipped = [row for row in prices if row.illustrative]
    real = [row for row in prices if not row.illustrative]
    note.finding(_FINDING.format(own=len(own), piped=len(real) - len(own), shipped=len(shipped)))
    if shipped:
        note.warning(_ILLUSTRATIVE)
    elif inputs.illustrative:
        note.warning(_NONE_SHIPPED.format(known=", ".join(CURRENCIES)))
    if real:
        note.heading(OWN_PRICES)
        _table(note, Text("Updated prices", "Prix actualisés"), real)
    if shipped:
        title = Text("Illustrative prices", "Prix indicatifs")
        note.heading(title, annex=True)
        _table(note, title, shipped)
    _publish(note, prices, len(own))
    return note.build()


def refuse_twins(rows: Sequence[OwnPrice], name: str) -> None:
    seen: dict[Item, int] = {}
    problems = []
    for index, row in enumerate(rows):
        if row.unit_price is not None:
            first = seen.setdefault(row.item._replace(material=material_key(row.material)), index)
            if rows[first].unit_price != row.unit_price:
                message = _TWICE.format(first=first + 1, second=index + 1, item=row.item.label)
                problems.append(Problem(message, f"{name}.{index}.unit_price"))
    if problems:
        raise InputError(*problems[:MOST_PROBLEMS])


def _other_prices(inputs: PriceListInputs, currency: str) -> list[Price]:
    piped = [
        Price(
            code="pipe",
            material=pipe.material,
            size=pipe.nominal_diameter_mm,
            pressure_class_bar=pipe.pressure_class_bar,
            unit_price=pipe.price_per_m,
            origin="illustrative" if pipe.illustrative else "catalogue",
        )
        for pipe in with_illustrative_prices(inputs.catalogue, currency)
        if pipe.price_per_m is not None
    ]
    if inputs.illustrative:
        return [*piped, *shipped_prices(currency)]
    return [row for row in piped if not row.illustrative]


def _updated(row: Price, inputs: PriceListInputs, currency: str) -> Price:
    """A kilowatt-hour is priced to four decimals, works to the cent."""
    factor = EXACT.divide(exact(inputs.current_index), exact(inputs.base_index))
    price = EXACT.multiply(row.unit_price or 0, factor)
    updated = rounded(price, 4 if row.code in CONSUMABLES else 2)
    return row.model_copy(update={"unit_price": updated, "currency": currency})


def _table(note: NoteBuilder, title: Text, rows: list[Price]) -> None:
    rows = sorted(rows, key=lambda row: row.item.order)
    prices = money_column(UNIT_PRICE, (row.unit_price for row in rows))
    prices.decimals = decimals_of(row.unit_price for row in rows if not row.illustrative)
    columns = [
        text_column(DESCRIPTION, (row.item.label for row in rows)),
        text_column(UNIT, (unit_label(ARTICLES[row.code].unit) for row in rows)),
        prices,
    ]
    if not any(row.illustrative for row in rows):
        sources = (row.source or ORIGINS[row.origin] for row in rows)
        columns.append(text_column(Text("Source", "Origine"), sources))
    note.table(title, *columns)


def _publish(note: NoteBuilder, prices: list[Price], own_count: int) -> None:
    rows = [row.model_dump(mode="json", exclude_defaults=True) for row in prices]
    note.result("prices", rows, Text("Unit prices", "Prix unitaires"))
    label = Text("Number of prices entered", "Nombre de prix saisis")
    note.result("own_count", own_count, label, decimals=0)
    book = PriceBook(prices)
    for code, path in RUNNING_PRICES.items():
        quote, article = book.quote(Item(code)), CONSUMABLES[code]
        note.result(path, quote and quote.price, article.label, f"¤/{article.unit}", 4)
