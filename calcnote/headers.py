"""What surveyors, spreadsheets and GIS layers call the columns that all networks have."""

GROUND = (
    *("elevation", "elev", "altitude", "alt", "ground", "ground elevation"),
    *("cote", "cote tn", "ctn", "tn", "cote sol", "cote ngf", "cote nga"),
    *("terrain naturel", "cote terrain naturel", "z", "z tn", "z terrain", "point z"),
)
X = ("x-coord", "coord x", "coordonnée x", "point x", "easting", "est")
Y = ("y-coord", "coord y", "coordonnée y", "point y", "northing", "nord")
FROM = (
    *("node1", "start", "start node", "from node", "upstream", "upstream node"),
    *("de", "amont", "origine", "début", "départ"),
    *("nœud amont", "nœud initial", "nœud départ", "nœud début", "nœud 1"),
)
TO = (
    *("node2", "end", "end node", "to node", "downstream", "downstream node"),
    *("à", "vers", "aval", "extrémité", "fin", "arrivée"),
    *("nœud aval", "nœud final", "nœud arrivée", "nœud fin", "nœud 2"),
)
PIPE = ("pipe", "link", "pipe id", "link id", "tronçon", "conduite", "n° tronçon", "n° conduite")
LENGTH = ("l", "long", "linéaire", "pipe length", "longueur tronçon", "longueur conduite")
