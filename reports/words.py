"""The words that renderers add around a note. They are `Text`, since the PDF has no Django."""

from calcnote.checks import STATUS_LABELS
from calcnote.text import Text

SUMMARY = Text("Summary", "Synthèse")
SECTIONS = Text("Sections of the note", "Parties de la note")
ANNEXES = Text("Annexes", "Annexes")
DETAILS = Text("Details of the calculation", "Détail du calcul")
CALCULATION = Text("Calculation", "Calcul")
WARNING = Text("Warning", "Avertissement")
REMEDY = Text("Remedy:", "Remède :")
OFFENDERS = Text("Elements concerned ({count}):", "Éléments concernés ({count}) :")
OTHERS = Text("and {count} more", "et {count} autre{count||s}")
REGISTER = Text("Register of checks", "Registre des vérifications")
CHECK = Text("Check", "Vérification")
OUTCOME = Text("Outcome", "Résultat")
COMPARISON = Text("Governing value and limit", "Valeur déterminante et limite")
# The titles of `Check.sides`.
SIDES = (Text("Value", "Valeur"), Text("Limit", "Limite"), Text("Element", "Élément"))
ALL_PASSED = Text("All {count} checks pass.", "Les {count} vérifications sont satisfaites.")
ONE_PASSED = Text("The check passes.", "La vérification est satisfaite.")
TALLY = Text(
    "Checks passed: {passed} of {count}.", "Vérifications satisfaites : {passed} sur {count}."
)
TALLY_FAILED = Text("Failed: {count}.", "Non satisfaites : {count}.")
TALLY_UNKNOWN = Text("Not evaluated: {count}.", "Non évaluées : {count}.")
SOLVED = Text(
    "Solved by: {method}; residual: {residual}", "Résolution : {method} ; résidu : {residual}"
)
FLAGGED = Text("Value outside its limit", "Valeur hors limite")
TOTAL = Text("Total", "Total")
COPY = Text("Copy", "Copier")
COPY_HINT = Text("Copy the table, to paste in a spreadsheet", "Copier le tableau pour un tableur")
COPIED = Text("Copied", "Copié")
FILTER = Text("Filter the rows", "Filtrer les lignes")
ONLY_FLAGGED = Text("Outside limits only", "Hors limites seulement")
ROWS = Text("rows", "lignes")
NO_ROWS = Text("No rows", "Aucune ligne")
CHAINAGE = Text("Chainage", "Distance cumulée")
LEVEL = Text("Level", "Cote")
STATIONS = Text("Point", "Point")
THINNED = Text(
    "Where points crowd, the bands give only some of them.",
    "Là où les points sont serrés, le cartouche n'en donne qu'une partie.",
)
ZOOM_HINT = Text(
    "Drag to zoom; double-click to see it all.",
    "Glisser pour agrandir ; double-clic pour tout revoir.",
)
NOT_TO_SCALE = Text("Diagram, not to scale", "Schéma sans échelle")
STRUCTURES = Text("Structures", "Ouvrages")
NO_VALUE = Text("No value", "Sans valeur")
RANGE = Text("{low} to {high}", "{low} à {high}")
PLAN_CONTROLS = {
    "nodes": Text("Nodes", "Nœuds"),
    "links": Text("Links", "Tronçons"),
    "plain": Text("No colours", "Sans couleurs"),
    "labels": Text("Labels", "Étiquettes"),
    "arrows": Text("Flow direction", "Sens d'écoulement"),
    "fit": Text("Whole network", "Tout le réseau"),
    "find": Text("Find an element", "Chercher un élément"),
    "unknown": Text("No element has this name.", "Aucun élément ne porte ce nom."),
    "zoomIn": Text("Zoom in", "Agrandir"),
    "zoomOut": Text("Zoom out", "Réduire"),
}
KINDS = {
    "junction": Text("Junction", "Nœud"),
    "reservoir": Text("Source", "Ressource"),
    "tank": Text("Tank", "Réservoir"),
    "manhole": Text("Manhole", "Regard"),
    "outfall": Text("Outfall", "Exutoire"),
    "pipe": Text("Pipe", "Conduite"),
    "pump": Text("Pump", "Pompe"),
    "valve": Text("Valve", "Vanne"),
}
DOCUMENT = {
    "kind": Text("Calculation note", "Note de calcul"),
    "contents": Text("Contents", "Sommaire"),
    "annex": Text("Annex", "Annexe"),
    "table": Text("Table", "Tableau"),
    "figure": Text("Figure", "Figure"),
    "warning": WARNING,
    "remedy": REMEDY,
    "check": CHECK,
    "outcome": OUTCOME,
    "limit": SIDES[1],
    "element": SIDES[2],
    "continued": Text("(continued)", "(suite)"),
    "quantity": Text("Item", "Désignation"),
    "symbol": Text("Symbol", "Symbole"),
    "value": Text("Value", "Valeur"),
    "unit": Text("Unit", "Unité"),
    "source": Text("Source", "Origine"),
    "stale": Text("Out of date", "Résultats périmés"),
    "stale-reason": Text(
        "The inputs have changed since these results were computed. Compute again before use.",
        "Les données ont changé depuis ce calcul. Le relancer avant d'en utiliser les résultats.",
    ),
}
COVER = {
    "client": Text("Client", "Maître d'ouvrage"),
    "place": Text("Place", "Lieu"),
    "variant": Text("Variant", "Variante"),
    "reference": Text("Reference", "Référence"),
    "author": Text("Prepared by", "Établi par"),
    "checker": Text("Checked by", "Vérifié par"),
    "revision": Text("Revision", "Indice"),
    "date": Text("Date", "Date"),
}
# The columns of the table of revisions, by field of `RevisionLine`.
REVISION = {
    "letter": COVER["revision"],
    "date": COVER["date"],
    "purpose": Text("Purpose", "Objet"),
    "author": COVER["author"],
    "checker": COVER["checker"],
}
DRAFT = Text("DRAFT", "PROVISOIRE")
OUTCOMES = {**STATUS_LABELS, "accepted": Text("Failed, accepted", "Écart accepté")}
ACCEPTANCE = Text(
    "Accepted by {author} on {date}: {reason}", "Accepté par {author} le {date} : {reason}"
)
ENGINES = Text("Computed with", "Calculé avec")
