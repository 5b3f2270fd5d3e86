"""The method, with one pipe and one node worked in figures."""

import numpy as np

from calcnote import NoteBuilder, Text
from calcnote.expression import symbol
from hydraulics.calc.headloss import ROUGHNESS, Friction, write_pipe_loss
from hydraulics.calc.network.note import words
from hydraulics.calc.network.note.review import Review, largest
from hydraulics.calc.network.solve import needs_epanet
from hydraulics.calc.network.state import follows_epanet, friction_of, viscosity_of

_TWO_LAWS = Text(
    "The flows satisfy two laws. At each node, the flows that arrive equal those that leave, demand included. Round each loop, the head losses sum to zero; along a path between two sources, they sum to the difference of their levels.",
    "Les débits satisfont à deux lois. Loi des nœuds : en chaque nœud, les débits entrants égalent les débits sortants, soutirage compris. Loi des mailles : le long d'une maille, la somme algébrique des pertes de charge est nulle ; entre deux sources, elle égale la différence de leurs cotes.",
)
_BRANCHED = Text(
    "The network in service is branched, so Hardy-Cross has no loop to correct: each pipe carries the demands that lie beyond it, and the piezometric levels follow from the source down.",
    "Le réseau en service est ramifié : la méthode de Hardy-Cross n'a aucune maille à corriger. Chaque tronçon transite les débits soutirés en aval, et les cotes piézométriques se déduisent de proche en proche depuis la source.",
)
_LOOPED = Text(
    "The Hardy-Cross method starts from flows that balance at every node. It then adds to all the pipes of each loop the same correction, which keeps the nodes balanced; a pipe shared by two loops takes both. After the first approximations, the corrections of all loops are solved together by Newton's method until every loop closes.",
    "La méthode de Hardy-Cross part d'une répartition des débits qui respecte la loi des nœuds. Elle ajoute ensuite à tous les tronçons d'une maille un même débit correctif, qui préserve cette loi ; un tronçon commun à deux mailles reçoit les deux corrections. Après les premières approximations, les corrections de toutes les mailles sont calculées simultanément par la méthode de Newton, jusqu'à la fermeture de chacune.",
)
_GRADIENT_METHOD = Text(
    "EPANET solves these equations for all nodes at once, by the gradient method of Todini and Pilati, and finds the state of each valve and pump as it goes.",
    "EPANET résout ces équations pour tous les nœuds à la fois, par la méthode du gradient de Todini et Pilati, en déterminant l'état de chaque vanne et de chaque pompe.",
)
_WHY_EPANET = Text(
    "The network has {feature}, which Hardy-Cross does not handle.",
    "Le réseau comporte {feature}, ce que la méthode de Hardy-Cross ne traite pas.",
)


def write_method(note: NoteBuilder, review: Review) -> None:
    note.heading(Text("Method", "Méthode de calcul"))
    note.paragraph(_TWO_LAWS)
    balance = review.solved.balance
    if balance is None:
        if feature := needs_epanet(review.inputs):
            note.paragraph(_WHY_EPANET.format(feature=feature))
        note.paragraph(_GRADIENT_METHOD)
    elif balance.loops:
        note.paragraph(_LOOPED)
        _write_correction(
            note, review, sum(loop.is_pseudo for loop in balance.loops), len(balance.loops)
        )
    else:
        note.paragraph(_BRANCHED)
    write_worked_pipe(note, review)
    if (node := review.worst_node) is not None:
        title = Text("Example: pressure at node {name}", "Exemple : pression au nœud {name}")
        note.heading(title.format(name=review.state.node_ids[node]), sub=True)
        head = note.given("H", review.solution.head[node], "m", words.HEAD, 2)
        ground = note.given("Z", review.state.ground[node], "m", words.GROUND, 2)
        note.step("P", head - ground, "m", words.PRESSURE, 2)


def is_quadratic(review: Review) -> bool:
    return bool((review.state.pipe_losses.exponent == 2).all())


def _write_correction(note: NoteBuilder, review: Review, pseudo: int, loops: int) -> None:
    resistance, flow, power = symbol("r"), symbol("Q"), symbol("n")
    label = Text(
        "Head loss of a pipe of resistance r", "Perte de charge d'un tronçon de résistance r"
    )
    note.equation(symbol("ΔH"), resistance * flow ** (2 if is_quadratic(review) else power), label)
    slopes = symbol("Σ2rQ" if is_quadratic(review) else "Σ(nΔH/Q)")
    label = Text("Correction of a loop", "Débit correctif d'une maille")
    note.equation(symbol("ΔQ"), -(symbol("ΣΔH") / slopes), label, "Hardy Cross (1936)")
    if pseudo:
        label = Text(
            "Correction of a pseudo-loop, from source A to source B",
            "Débit correctif d'une maille fictive, de la source A à la source B",
        )
        closure = symbol("ΣΔH") - (symbol("H_A") - symbol("H_B"))
        note.equation(symbol("ΔQ"), -(closure / slopes), label)
    note.given("", loops - pseudo, "", Text("Loops", "Nombre de mailles"), 0)
    if pseudo:
        note.given("", pseudo, "", Text("Pseudo-loops", "Nombre de mailles fictives"), 0)


def write_worked_pipe(note: NoteBuilder, review: Review) -> None:
    """The pipe that spends the most energy."""
    inputs, solution, pipes = review.inputs, review.solution, review.state.pipes
    index = largest(np.abs(solution.flow * solution.headloss)[pipes], review.running)
    if index is None:
        return
    pipe = inputs.pipes[index]
    title = Text("Example: head loss in pipe {name}", "Exemple : perte de charge du tronçon {name}")
    note.heading(title.format(name=pipe.id), sub=True)
    label = Text("Flow at balance", "Débit à l'équilibre")
    flow = note.given("Q", 1000 * abs(solution.flow[index]), "l/s", label, 2)
    bore = note.given("D", pipe.diameter_mm, "mm", words.BORE)
    length = note.given("L", pipe.length_m, "m", words.LENGTH)
    law, roughness = friction_of(inputs)
    kind = ROUGHNESS[law]
    label = Text("Sum of the minor-loss coefficients", "Somme des coefficients de perte singulière")
    friction = Friction(
        law,
        note.given(kind.symbol, roughness[index], kind.unit, kind.label),
        symbol("ν", viscosity_of(inputs), "m²/s"),
        symbol("p", inputs.minor_loss_percent, "%") if inputs.minor_loss_percent else None,
        note.given("K", pipe.minor_loss, "", label) if pipe.minor_loss else None,
        follows_epanet(inputs),
    )
    write_pipe_loss(note, friction, flow, bore, length)
