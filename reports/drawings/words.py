"""The words of the drawings."""

from calcnote.text import Text

LIST = Text("List of drawings", "Liste des plans")
NUMBER = Text("Drawing no.", "Plan n°")
SHORT_NUMBER = Text("No.", "N°")
TITLE = Text("Title", "Titre du plan")
PROJECT = Text("Project", "Projet")
OFFICE = Text("Design office", "Bureau d'études")
PHASE = Text("Stage", "Phase")
SCALE = Text("Scale", "Échelle")
SOURCE_SHEET = Text("Calculation", "Fiche de calcul")
FORMAT = Text("Size", "Format")
LEGEND = Text("Legend", "Légende")
NOTES = Text("Notes", "Notes")
KEY = Text("Key to the sheets", "Tableau d'assemblage")
NO_SCALE = Text("Not to scale", "Sans échelle")
CONTINUED = Text("List of drawings (continued)", "Liste des plans (suite)")
GOES_ON = Text("The list goes on at drawing {number}.", "La liste se poursuit au plan n° {number}.")
OF_SHEET = Text("{title}: {name}", "{title} : {name}")
PART = Text("{title} (sheet {part} of {count})", "{title} (planche {part} sur {count})")
OVERVIEW = Text("{title} (general view)", "{title} (vue d'ensemble)")
SOURCE = Text("Drawn from the sheet “{name}”.", "Établi d'après la fiche « {name} ».")
PRINTING = Text(
    "Scales hold when printed at 100 % on the size stated.",
    "Les échelles valent pour une impression à 100 % au format indiqué.",
)
METRES = Text("Levels and distances are in metres.", "Cotes et distances en mètres.")
HORIZONTAL = Text("Horizontal scale: {scale}", "Échelle des longueurs : {scale}")
VERTICAL = Text("Vertical scale: {scale}", "Échelle des hauteurs : {scale}")
DATUM = Text("Datum: {level}", "PC : {level}")
DATUM_NOTE = Text(
    "The datum is the level of the line above the bands.", "PC : plan de comparaison."
)
DATUM_CHANGES = Text(
    "The datum changes along this sheet: the lines are offset at each new scale of levels.",
    "Le plan de comparaison change sur cette planche : les lignes sont décalées à chaque nouvelle échelle des cotes.",
)
AT = Text("Ch. {chainage}", "PM {chainage}")
AT_NOTE = Text("Ch.: chainage of the fitting.", "PM : point métrique de l'ouvrage.")
CLIPPED = Text(
    "Drawn only where it lies within the sheet: {lines}.",
    "Tracé limité à la hauteur de la planche : {lines}.",
)
PARTIAL = Text("Partial distance (m)", "Distance partielle (m)")
CHAINAGE = Text("Chainage (m)", "Distance cumulée (m)")
MANHOLE_NAMES = Text("Manholes", "Numéros des regards")
STATION_NAMES = Text("Stations", "Numéros des piquets")
THINNED = Text(
    "Where points crowd, the bands give only some of the figures; the calculation note has them all.",
    "Là où les points sont serrés, le bandeau ne donne qu'une partie des valeurs ; toutes figurent dans la note de calcul.",
)
JOIN = Text("Joins drawing {number}", "Raccord avec le plan n° {number}")
UNLABELLED = Text(
    "Labels left out for lack of room: {count}.", "Étiquettes omises faute de place : {count}."
)
NODE_LABELS = Text("Under the name of each node: {value}.", "Sous le nom de chaque nœud : {value}.")
LINK_LABELS = Text(
    "Along each pipe: its name, where there is room, and its size in mm.",
    "Le long de chaque conduite : son nom, si la place le permet, et son diamètre ou sa section en mm.",
)
SYMBOL = Text("{symbol}: {meaning}.", "{symbol} : {meaning}.")
ROUTE = Text("Route plan of the main", "Tracé en plan de l'adduction")
ROUTE_LABELS = Text(
    "The stations are some of those of the long profile, under the same names.",
    "Les piquets sont pris parmi ceux du profil en long, sous les mêmes numéros.",
)
AT_SYMBOL = Text("Ch.", "PM")
GROUND_SYMBOL = Text("GL", "TN")
GROUND = Text("Ground level (m)", "Cote du terrain naturel (m)")
STATION = Text("Station", "Piquet")
ROUTE_DISAGREES = Text(
    "The route of “{name}” has no plan: it measures {drawn} by its coordinates and {length} by its chainages. Coordinates must be in metres, with one point at each bend.",
    "Le tracé en plan de « {name} » n'est pas dessiné : il mesure {drawn} d'après ses coordonnées et {length} d'après ses distances cumulées. Il faut des coordonnées en mètres, et un point à chaque coude.",
)
FLOW = Text("Direction of flow", "Sens d'écoulement")
COORDINATES = Text(
    "Coordinates are the study's, in metres. North is that of their grid.",
    "Coordonnées de l'étude, en mètres. Le nord est celui du carroyage.",
)
DIAGRAM = Text(
    "Diagram: take no length and no bearing from it.",
    "Schéma de principe : n'y mesurer ni longueur ni orientation.",
)
TOO_LARGE = Text(
    "Beyond {most} nodes and links, only the pipes and the structures are drawn.",
    "Au-delà de {most} nœuds et tronçons, seuls les conduites et les ouvrages sont dessinés.",
)
LEFT_OUT = Text(
    "The set has reached its greatest size. Not drawn ({count}): {titles}.",
    "Le dossier a atteint sa taille maximale. Non dessinés ({count}) : {titles}.",
)
NOTHING = Text(
    "There is nothing to draw: no sheet has a long profile or a plan.",
    "Il n'y a rien à dessiner : aucune fiche n'a de profil en long ni de plan.",
)
TOO_MANY_SHEETS = Text(
    "“{title}” would take more than {most} sheets at {scale}. Choose a smaller scale or larger paper for the drawings.",
    "« {title} » demanderait plus de {most} planches au {scale}. Choisir pour les plans une échelle plus petite ou un format plus grand.",
)
TOO_STEEP = Text(
    "“{title}” is too steep or too deep for levels at {scale}. Choose a smaller scale of levels or larger paper for the drawings.",
    "« {title} » est trop pentu ou trop profond pour des hauteurs au {scale}. Choisir pour les plans une échelle des hauteurs plus petite ou un format plus grand.",
)
OUT_OF_RANGE = Text(
    "“{title}” cannot be drawn: a coordinate or a level is missing or beyond a million kilometres.",
    "« {title} » ne peut pas être dessiné : une coordonnée ou une cote manque ou dépasse un million de kilomètres.",
)
SITE = Text("SITE", "SITE")  # opens the names of the layers in real coordinates
