"""The `twin-mains` calculation: what two linked pipes carry with one length out of service."""

import math

import numpy as np

from calcnote import InputError, Inputs, Note, NoteBuilder, Quantity, Text, calculation, field
from calcnote.expression import maximum, symbol
from calcnote.tables import number_column
from costing.calc.works import give_works, work
from hydraulics.calc.catalogue import (
    CataloguePipe,
    Material,
    catalogue_field,
    material_field,
    series,
)
from hydraulics.calc.headloss import write_friction, write_pipe_loss
from hydraulics.calc.mains import fields, words
from hydraulics.calc.mains.rows import size_field

TITLE = Text("Twin mains and outage reserve", "Conduites jumelées et réserve d'avarie")
_OUTAGE = Text("Outage", "Avarie")
_LINKS = Text("Cross-connections", "Bretelles")
_OUTAGE_FLOW = Text("Flow during an outage", "Débit en cas d'avarie")
_RESERVE = Text("Outage reserve", "Réserve d'avarie")
_MOST_LINKS = 50


class _Twin(Inputs):
    flow_l_s: float = fields.flow_field(["main-profile:flow_l_s", "demand:design.transmission_l_s"])
    length_m: float = fields.length_field(["main-profile:length_m", "main-route:length_m"])
    available_head_m: float = field(
        Text("Head available for losses", "Charge disponible"),
        "m",
        ge=1e-3,
        le=1e4,
        initial=15,
        symbol="H_d",
        group=words.MAIN,
        link=["main-profile:headloss_m"],
    )
    material: Material = material_field(
        "ductile-iron", group=words.MAIN, link=["main-profile:material"]
    )
    least_class_bar: float = field(
        Text("Least pressure class", "PN minimale"),
        "bar",
        default=0,
        ge=0,
        le=1000,
        group=words.MAIN,
        link=["main-profile:pressure_class_bar"],
    )
    diameter_mm: float | None = size_field(
        Text("Bore of each pipe", "Diamètre intérieur de chaque file"),
        default=None,
        group=words.MAIN,
        help=Text(
            "Leave empty for the smallest that carries the flow.",
            "Laisser vide pour le plus petit qui transite le débit.",
        ),
    )
    catalogue: list[CataloguePipe] = catalogue_field(group=words.MAIN)
    outage_percent: float = field(
        Text("Flow to keep during an outage", "Débit à garantir en cas d'avarie"),
        "%",
        default=70,
        ge=0,
        le=100,
        group=_OUTAGE,
    )
    cross_connections: int | None = field(
        _LINKS,
        default=None,
        ge=0,
        le=_MOST_LINKS,
        group=_OUTAGE,
        help=Text(
            "Leave empty for the fewest that suffice.", "Laisser vide pour le minimum suffisant."
        ),
    )
    repair_hours: float = field(
        Text("Time to repair", "Durée de réparation"),
        "h",
        default=12,
        gt=0,
        le=1000,
        symbol="t_r",
        usual=(6, 24),
        group=_OUTAGE,
    )
    adopted: bool = field(
        Text("Price the twin mains", "Chiffrer les conduites jumelées"),
        default=False,
        group=_OUTAGE,
        help=Text(
            "Then leave the single main out of the estimate.",
            "Exclure alors la conduite unique du devis.",
        ),
    )


class TwinInputs(fields.InheritedFriction, _Twin):
    pass


def _loss(inputs: TwinInputs, bore_mm: float, flow_l_s: np.ndarray | float) -> np.ndarray:
    """Over the whole length of one pipe."""
    return inputs.losses(inputs.length_m, bore_mm / 1000)(np.asarray(flow_l_s) / 1000)[0]


def _outage_loss(inputs: TwinInputs, bore_mm: float, flows: np.ndarray) -> np.ndarray:
    """For 0, 1, 2… cross-connections: one length of n + 1 carries the whole flow."""
    links = np.arange(len(flows))
    return (links * _loss(inputs, bore_mm, flows / 2) + _loss(inputs, bore_mm, flows)) / (links + 1)


def outage_flows(inputs: TwinInputs, bore_mm: float) -> np.ndarray:
    low, high = np.zeros(_MOST_LINKS + 1), np.full(_MOST_LINKS + 1, inputs.flow_l_s)
    while (_outage_loss(inputs, bore_mm, high) < inputs.available_head_m).any():
        high *= 2
    for _ in range(40):
        middle = (low + high) / 2
        over = _outage_loss(inputs, bore_mm, middle) > inputs.available_head_m
        low, high = np.where(over, low, middle), np.where(over, middle, high)
    return low


def _smallest_pipe(inputs: TwinInputs) -> CataloguePipe:
    pipes = series(inputs.catalogue, inputs.material, inputs.least_class_bar)
    inputs.check_roughness(pipes[0].bore_mm)
    for pipe in pipes:
        if _loss(inputs, pipe.bore_mm, inputs.flow_l_s / 2)[0] <= inputs.available_head_m:
            return pipe
    message = Text(
        "Even two pipes of {pipe} lose more than the available head.",
        "Même deux files en {pipe} perdent plus que la charge disponible.",
    )
    raise InputError(message.format(pipe=pipes[-1].name), field="available_head_m")


@calculation(
    "twin-mains",
    TITLE,
    Text(
        "Two pipes with cross-connections, against one pipe with a reserve for its repair.",
        "Deux files reliées par des bretelles, comparées à une conduite unique avec réserve d'avarie.",
    ),
    stage="mains",
    key_figure="outage_flow_l_s",
    gives=("works",),
    order=60,
)
def twin_mains(inputs: TwinInputs) -> Note:
    pipe = None if inputs.diameter_mm else _smallest_pipe(inputs)
    bore = pipe.bore_mm if pipe else inputs.diameter_mm or math.nan
    inputs.check_roughness(bore)
    flows, wanted = outage_flows(inputs, bore), inputs.flow_l_s * inputs.outage_percent / 100
    links = inputs.cross_connections
    if links is None:
        links = min(int(np.searchsorted(flows, wanted)), _MOST_LINKS)
    note = NoteBuilder(TITLE)
    note.heading(words.ASSUMPTIONS)
    flow, length, head, repair = (
        note.input(inputs, name)
        for name in ("flow_l_s", "length_m", "available_head_m", "repair_hours")
    )
    friction = write_friction(note, inputs)
    note.heading(Text("Normal service", "Service normal"))
    size = note.given(
        "D", bore, "mm", words.BORE, source=pipe.name if pipe else "", result="diameter_mm"
    )
    half = note.step("q", flow / 2, "l/s", Text("Flow in each pipe", "Débit par file"))
    normal = write_pipe_loss(note, friction, half, size, length)
    larger = Text("Take larger pipes.", "Augmenter le diamètre.")
    note.check(
        "normal-flow",
        Text("Loss within the available head", "Perte inférieure à la charge disponible"),
        normal.headloss,
        "<=",
        head,
        remedy=larger,
    )
    note.heading(_OUTAGE)
    count = note.given("n", links, "", _LINKS, 0, result="cross_connections")
    shared, alone = (
        symbol(name, _loss(inputs, bore, flows[links] / pipes)[0], "m")
        for name, pipes in (("ΔH_Q/2", 2), ("ΔH_Q", 1))
    )
    kept = note.solved(
        symbol("Q_a", flows[links], "l/s"),
        (count * shared + alone) / (count + 1),
        head,
        _OUTAGE_FLOW,
        2,
        method=words.BISECTION,
        result="outage_flow_l_s",
    )
    remedy = Text(
        "Add cross-connections, or take larger pipes.",
        "Ajouter des bretelles, ou augmenter le diamètre.",
    )
    note.check("outage-flow", _OUTAGE_FLOW, kept, ">=", wanted, remedy=remedy)
    twin = note.step(
        "V_2",
        maximum(flow.to("m³/h") - kept.to("m³/h"), 0) * repair,
        "m³",
        Text("Reserve with twin mains", "Réserve avec deux files"),
        0,
        result="reserve_m3",
    )
    single = note.step(
        "V_1",
        flow.to("m³/h") * repair,
        "m³",
        Text("Reserve with a single main", "Réserve avec une conduite unique"),
        0,
        result="single_reserve_m3",
    )
    _write_table(note, inputs, flows[: max(links + 3, 6)], links)
    note.finding(
        Text(
            "Two pipes of {bore} with {count} cross-connection{count||s} keep {kept} during an outage, and need a reserve of {twin}; a single main needs {single}.",
            "Deux files de {bore} avec {count} bretelle{count||s} assurent {kept} en cas d'avarie, pour une réserve de {twin} ; une conduite unique demande {single}.",
        ).format(
            bore=Quantity(bore, "mm"),
            count=links,
            kept=Quantity(kept.value, "l/s"),
            twin=Quantity(twin.value, "m³", 0),
            single=Quantity(single.value, "m³", 0),
        )
    )
    nominal, bar = (
        (pipe.nominal_diameter_mm, pipe.pressure_class_bar)
        if pipe
        else (bore, inputs.least_class_bar or None)
    )
    rows = [
        work(
            "pipe",
            count=2,
            length_m=inputs.length_m,
            material=inputs.material,
            dn_mm=nominal,
            pressure_class_bar=bar,
        ),
        work("cross-connection", count=links, dn_mm=nominal),
    ]
    give_works(note, rows if inputs.adopted else [])
    return note.build()


def _write_table(note: NoteBuilder, inputs: TwinInputs, flows: np.ndarray, links: int) -> None:
    counts = np.arange(len(flows))
    note.table(
        Text(
            "Outage flow by number of cross-connections",
            "Débit d'avarie selon le nombre de bretelles",
        ),
        number_column(_LINKS, counts.tolist(), "", 0),
        number_column(
            Text("Length isolated", "Longueur isolée"), inputs.length_m / (counts + 1), "m", 0
        ),
        number_column(_OUTAGE_FLOW, flows, "l/s"),
        number_column(
            Text("Share of the flow", "Part du débit"), 100 * flows / inputs.flow_l_s, "%", 1
        ),
        number_column(
            _RESERVE, 3.6 * np.maximum(inputs.flow_l_s - flows, 0) * inputs.repair_hours, "m³", 0
        ),
        strong_rows=[links],
    )
