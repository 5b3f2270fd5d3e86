"""The button that spreads a network's demand."""

from calcnote import Text
from projects.datasets import PageLink, add_page_link

_SPREAD = Text("Spread the demand", "Répartir les débits")
add_page_link("network", PageLink("demands-start", _SPREAD, "action", editors_only=True))
