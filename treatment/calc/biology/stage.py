"""Aeration and clarification as one stage: settled water in, effluent and excess sludge out."""

from calcnote import Text
from calcnote.expression import Expr, maximum, symbol
from treatment.calc import effluent, words
from treatment.calc.biology import a131, basin, clarifier, loading
from treatment.calc.ledger import Passage
from treatment.calc.streams import Flows, Stream
from treatment.calc.writer import Writer

METHODS = {"loading": loading.NAME, "a131": a131.NAME}
_QUALITY = Text("Clarified water", "Eau clarifiée")
_NITROGEN_LEFT = Text(
    "Nitrogen left, less what the sludge takes up", "Azote en sortie, assimilation déduite"
)
_PHOSPHORUS_LEFT = Text(
    "Phosphorus left, less what the sludge takes up", "Phosphore en sortie, assimilation déduite"
)


def treat(w: Writer, inflow: Stream, flows: Flows) -> tuple[Stream, Stream]:
    method = w.setting("method")
    w.heading(
        words.of(basin.NAME, METHODS[method]), (loading if method == "loading" else a131).METHOD
    )
    reactor = loading.react(w, inflow) if method == "loading" else a131.react(w, inflow, flows.peak)
    outflow = _outflow(w, symbol("Q", inflow.flow, "m³/d"), reactor)
    excess = basin.excess_sludge(w, reactor.production, outflow)
    label = Text("Volume of excess sludge", "Volume des boues en excès")
    wasted = w.step("Q_ex", excess / reactor.return_solids, "m³/d", label, 1)
    if reactor.biomass:
        loading.sludge_age(w, reactor.biomass, excess)
    # Each method defines sludge age in its own way: this one is common to both.
    active = reactor.built.volume - w.found.get("a131.anaerobic_zone_m3", 0)
    w.found["total_age_d"] = float(reactor.mixed_liquor * active / reactor.production)
    w.heading(_QUALITY, sub=True)
    # What stays dissolved follows the water, a little of it with the wasted sludge.
    free_nitrogen, free_phosphorus = _dissolved(w, inflow, reactor)
    bound_nitrogen = inflow.nitrogen - free_nitrogen - reactor.denitrified
    bound_phosphorus = inflow.phosphorus - free_phosphorus
    share, organic = float(wasted) / inflow.flow, 1 - reactor.mineral / reactor.production
    sludge = Stream(
        flow=float(wasted),
        solids=float(excess),
        nitrogen=bound_nitrogen + share * free_nitrogen,
        released_nitrogen=share * free_nitrogen,
        phosphorus=bound_phosphorus + share * free_phosphorus,
        volatile=float(excess * organic * w.take("volatile_fraction")),
    )
    solids, to_load = w.take("effluent_tss_mg_l"), float(outflow) / 1000
    water = Stream(
        flow=float(outflow),
        bod=float(reactor.effluent_bod) * to_load,
        cod=float(effluent.cod(w, inflow, reactor.effluent_bod, solids)) * to_load,
        solids=float(solids) * to_load,
        nitrogen=(1 - share) * free_nitrogen,
        phosphorus=(1 - share) * free_phosphorus,
    )
    w.found["nitrate_mg_l"] = 1000 * reactor.nitrate / inflow.flow
    w.ledger.react(
        Text(
            "Aeration: growth less oxidation", "Aération : solde de la croissance et de l'oxydation"
        ),
        float(reactor.net_growth),
    )
    w.ledger.water += [
        Passage("aeration", basin.NAME, inflow),
        Passage("clarifier", clarifier.NAME, water, sludge),
    ]
    if w.sizing:
        basin.equip_and_verify(w, reactor, symbol("B", inflow.bod, "kg/d"), flows)
        clarifier.size(w, reactor, flows)
    return water, sludge


def _dissolved(w: Writer, inflow: Stream, reactor: basin.Reactor) -> tuple[float, float]:
    """The kg/d of nitrogen and of phosphorus that neither growth nor the treatment takes."""
    flow, bod = symbol("Q", inflow.flow, "m³/d"), symbol("B", inflow.bod, "kg/d")
    nitrogen, phosphorus = w.fed(inflow, "nitrogen", "phosphorus")
    nitrogen -= basin.NITROGEN_UPTAKE * bod
    phosphorus -= basin.PHOSPHORUS_UPTAKE * bod
    found = []
    for name, left, removed_name, removed, label in (
        ("N_f", nitrogen, "N_d", reactor.denitrified, _NITROGEN_LEFT),
        ("P_f", phosphorus, "P_x", reactor.phosphorus_removed, _PHOSPHORUS_LEFT),
    ):
        formula = 1000 * left / flow
        if removed:
            formula -= symbol(removed_name, 1000 * removed / inflow.flow, "mg/l")
        if float(formula) < 0:
            formula = maximum(formula, 0)
        found.append(float(w.step(name, formula, "mg/l", label, 1, words.A131) * flow) / 1000)
    return found[0], found[1]


def _outflow(w: Writer, flow: Expr, reactor: basin.Reactor) -> Expr:
    """The water and the sludge produced divide between the effluent and the sludge wasted."""
    returned, escaping = reactor.return_solids, w.take("effluent_tss_mg_l") / 1000
    formula = (flow * returned - reactor.production) / (returned - escaping)
    if float(returned - escaping) <= 0 or float(formula) <= 0:
        reason = Text(
            "the sludge would be too thin to be drawn off without taking all of the water. Lower it.",
            "les boues seraient trop diluées pour être extraites sans soutirer toute l'eau. Le réduire.",
        )
        w.refuse("sludge_volume_index", reason)
    return w.step(
        "Q_e", formula, "m³/d", Text("Flow of clarified water", "Débit d'eau clarifiée"), 1
    )
