"""Aeration and clarification as one stage: settled water in, effluent and excess sludge out."""

from calcnote import Text
from calcnote.expression import Expr, symbol
from treatment.calc import effluent, words
from treatment.calc.biology import a131, basin, clarifier, loading
from treatment.calc.ledger import Passage
from treatment.calc.streams import Flows, Stream
from treatment.calc.writer import Writer

METHODS = {"loading": loading.NAME, "a131": a131.NAME}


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
    bound_nitrogen = min(basin.NITROGEN_UPTAKE * inflow.bod, inflow.nitrogen)
    bound_phosphorus = min(basin.PHOSPHORUS_UPTAKE * inflow.bod, inflow.phosphorus)
    bound_phosphorus += reactor.phosphorus_removed
    # What stays dissolved follows the water, a little of it with the wasted sludge.
    free_nitrogen = inflow.nitrogen - bound_nitrogen - reactor.denitrified
    free_phosphorus = inflow.phosphorus - bound_phosphorus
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
