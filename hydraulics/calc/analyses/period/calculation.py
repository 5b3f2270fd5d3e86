"""The `extended-period` calculation."""

import numpy as np

from calcnote import Monitor, Note, NoteBuilder, Quantity, Text, calculation, listing
from hydraulics.calc.analyses.layout import ASSUMPTIONS, CHECKS, METHOD, MOST_ROWS, RESULTS
from hydraulics.calc.analyses.period import figures, service, works
from hydraulics.calc.analyses.period.history import Period, follow
from hydraulics.calc.analyses.period.inputs import MOST_HOURS, PeriodInputs
from hydraulics.calc.analyses.pressure_driven import write_relation
from hydraulics.calc.analyses.trials import write_engine
from hydraulics.calc.network.note.load import write_load

TITLE = Text("Extended-period simulation", "Simulation sur une longue durée")
_METHOD = Text(
    "EPANET solves the network at every step, and whenever a tank fills or empties or a control acts; the tanks' levels follow from their flows. A step is kept only if its flows balance at every node. Consumers that are cut off draw nothing for as long as they are. Extremes are taken over all steps, {count} here.",
    "EPANET calcule le réseau à chaque pas de temps, et chaque fois qu'un réservoir se remplit ou se vide ou qu'une commande agit ; les niveaux découlent des débits. Un pas n'est retenu que si ses débits s'équilibrent en chaque nœud. Un abonné privé d'eau ne soutire rien tant qu'il le reste. Les extrêmes portent sur tous les pas, ici {count}.",
)
_QUALITY = Text(
    "The water is followed along the pipes and mixes at the nodes and in the tanks. Its quality is judged on the last 24 hours, when the starting state weighs least.",
    "L'eau est suivie le long des conduites et se mélange aux nœuds et dans les réservoirs. Sa qualité est jugée sur les 24 dernières heures, où l'état initial pèse le moins.",
)
_CHLORINE = Text(
    "Chlorine decays at the first order. All the water starts at the dose, and all that enters has it.",
    "Le chlore décroît selon une cinétique d'ordre 1. Toute l'eau est au départ à la dose, ainsi que toute celle qui entre.",
)
_OWN_PATTERNS = Text(
    "The demands follow the network's own patterns.",
    "Les demandes suivent les courbes de modulation du réseau.",
)
_FROM_PEAK = Text(
    "The demands follow the hourly shares of the day's use, and reach the nodes' own values at the peak hour.",
    "Les demandes suivent la répartition horaire de la consommation, et atteignent les débits des nœuds à l'heure de pointe.",
)
_FROM_MEAN = Text(
    "The demands follow the hourly shares of the day's use, around the nodes' own values.",
    "Les demandes suivent la répartition horaire de la consommation, autour des débits des nœuds.",
)
_CONSTANT = Text(
    "The demands have no pattern and stay constant. Give the hourly shares of the day's use, or link them to the demand sheet.",
    "Les demandes n'ont pas de modulation et restent constantes. Saisir la répartition horaire de la consommation, ou la lier à la fiche des besoins.",
)
_HELD = Text(
    "The source is held at its lowest level throughout; with its tank full, the pressures would be up to {rise} higher. The water's stay in that tank is not counted.",
    "La source est maintenue à sa cote la plus basse ; réservoir plein, les pressions seraient plus fortes de {rise} au plus. Le séjour de l'eau dans ce réservoir n'est pas compté.",
)
_SHORTENED = Text(
    "The network asks for {asked}; only the first {most} are simulated.",
    "Le réseau demande {asked} ; seules les {most} premières sont simulées.",
)
_UNSOUND = Text(
    "EPANET found no balanced state at these times: {times}. Their figures are missing, so are the totals, and the tanks' later levels are in doubt.",
    "EPANET n'a pas trouvé d'état équilibré à ces instants : {times}. Leurs valeurs manquent, ainsi que les totaux, et les niveaux ultérieurs des réservoirs sont douteux.",
)
_STOPPED = Text(
    "The simulation stopped at {when}: its steps had become too short. Look for a tiny tank, or for controls that switch back and forth.",
    "La simulation s'est arrêtée ({when}) : ses pas étaient devenus trop courts. Chercher un réservoir minuscule, ou des commandes qui battent.",
)


@calculation(
    "extended-period",
    TITLE,
    Text(
        "Pressures, tank levels, pump energy, water age and chlorine, hour by hour.",
        "Pressions, marnage des réservoirs, énergie, temps de séjour et chlore, heure par heure.",
    ),
    stage="network",
    key_figure="min_pressure_m",
    pace="long",
    dataset="network",
    order=55,
)
def extended_period(inputs: PeriodInputs, monitor: Monitor) -> Note:
    period = follow(inputs, monitor)
    note, history = NoteBuilder(TITLE, inputs.currency), period.flows
    service.write_findings(note, period)
    _write_assumptions(note, period)
    _write_method(note, period)
    note.heading(RESULTS)
    note.add(figures.plan(period))
    note.heading(Text("Service", "Desserte"), sub=True)
    figures.write_service_charts(note, period)
    service.write_volumes(note, history)
    junctions = np.flatnonzero(history.junctions).tolist()
    title = Text("Extremes at the nodes", "Valeurs extrêmes aux nœuds")
    if len(junctions) > MOST_ROWS:
        served = np.flatnonzero(history.consumers)
        lowest = served[np.argsort(history.pressure.low[served], kind="stable")][:MOST_ROWS]
        shortlist = Text("Consumers of lowest pressure", "Abonnés les plus défavorisés")
        service.write_nodes(note, period, shortlist, lowest.tolist())
    else:
        service.write_nodes(note, period, title, junctions)
    works.write_tanks(note, history)
    works.write_pumps(note, history)
    note.heading(CHECKS)
    service.write_checks(note, period)
    works.check_tanks(note, history)
    if len(junctions) > MOST_ROWS:
        note.heading(title, annex=True)
        service.write_nodes(note, period, title, junctions)
    return note.build()


def _write_assumptions(note: NoteBuilder, period: Period) -> None:
    inputs, network = period.inputs, period.flows.state.network
    note.heading(ASSUMPTIONS)
    label = Text("Time simulated", "Durée de la simulation")
    note.given("T", network.duration_h, "h", label, 1, result="simulated_h")
    if inputs.simulated_h is None and inputs.duration_h > MOST_HOURS:
        hours = {"asked": Quantity(inputs.duration_h, "h", 0), "most": Quantity(MOST_HOURS, "h", 0)}
        note.warning(_SHORTENED.format(**hours))
    write_load(note, inputs)
    if inputs.unused_rise_m:
        note.finding(_HELD.format(rise=Quantity(inputs.unused_rise_m, "m", 2)))
    if inputs.has_demand_patterns:
        note.paragraph(_OWN_PATTERNS)
    elif inputs.hourly_use_percent:
        is_peak = inputs.nodal_demands or inputs.row_demands == "peak"
        note.paragraph(_FROM_PEAK if is_peak else _FROM_MEAN)
    else:
        note.warning(_CONSTANT)
    if inputs.chlorine_mg_l is not None:
        for name in ("chlorine_mg_l", "bulk_decay_per_d", "wall_decay_m_d"):
            note.input(inputs, name)


def _write_method(note: NoteBuilder, period: Period) -> None:
    history = period.flows
    note.heading(METHOD)
    note.paragraph(_METHOD.format(count=len(history.series[0])))
    if history.state.network.demand_model == "pressure-driven":
        write_relation(note, history.state.network)
    if period.age or period.substance:
        note.paragraph(_QUALITY)
    if period.inputs.chlorine_mg_l is not None:
        note.paragraph(_CHLORINE)
    write_engine(note, history.state)
    if history.unsound_s:
        note.warning(_UNSOUND.format(times=listing(service.elapsed(history.unsound_s), most=10)))
    if not history.is_whole:
        note.warning(_STOPPED.format(when=history.when(history.series[0][-1])))
