"""What thickening, drying and dewatering share: the solids divide, and so does the water."""

from calcnote import Quantity, Text
from calcnote.expression import Expr, symbol
from treatment.calc.streams import Stream
from treatment.calc.writer import Writer

_BOD_OF_SOLIDS = 0.5  # kg/kg, for the fines that a liquor carries
_COD_OF_VOLATILE = 1.42


def separate(
    w: Writer,
    feed: Stream,
    capture: Expr,
    concentration: Expr,
    name: str,
    drained: Expr | None = None,
) -> tuple[Stream, Stream, Stream]:
    """The sludge, the liquor and the vapour.

    `concentration` is in kg/m³ and comes from the input `name`. Of the water taken from the
    sludge, the share `drained` is liquor and the rest evaporates.
    """
    flow, solids = symbol("Q", feed.flow, "m³/d"), symbol("S", feed.solids, "kg/d")
    kept = w.step("S_b", capture * solids, "kg/d", Text("Solids kept", "Matières retenues"), 1)
    volume = w.step(
        "Q_b", kept / concentration, "m³/d", Text("Sludge drawn off", "Volume de boues extrait"), 2
    )
    if float(volume) >= feed.flow:
        reason = Text(
            "the sludge arrives at {feed}, and would leave no thicker. Raise it, or leave this stage out.",
            "les boues arrivent à {feed} et n'en sortiraient pas plus concentrées. L'augmenter ou supprimer cette étape.",
        )
        w.refuse(name, reason.format(feed=Quantity(feed.solids / feed.flow, "g/l")))
    taken = flow - volume
    water = float(
        w.step(
            "Q_l",
            drained * taken if drained else taken,
            "m³/d",
            Text("Liquor returned", "Retours en tête"),
            2,
        )
    )
    lost = 1 - float(capture)
    released = feed.released_nitrogen * water / feed.flow
    liquor = Stream(
        flow=water,
        bod=_BOD_OF_SOLIDS * lost * feed.solids,
        cod=max(_COD_OF_VOLATILE * feed.volatile, _BOD_OF_SOLIDS * feed.solids) * lost,
        solids=lost * feed.solids,
        nitrogen=lost * (feed.nitrogen - feed.released_nitrogen) + released,
        phosphorus=lost * feed.phosphorus,
    )
    sludge = Stream(
        flow=float(volume),
        solids=float(kept),
        nitrogen=feed.nitrogen - liquor.nitrogen,
        phosphorus=feed.phosphorus - liquor.phosphorus,
        volatile=float(capture) * feed.volatile,
        released_nitrogen=feed.released_nitrogen - released,
    )
    return sludge, liquor, Stream(flow=float((1 - drained) * taken) if drained else 0)
