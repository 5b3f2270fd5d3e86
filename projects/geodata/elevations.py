"""Ground levels from survey points, contours and rasters. Nothing is extrapolated unasked."""

from dataclasses import dataclass, field

import numpy as np

from calcnote import Quantity, Text
from projects.geodata.building import name_of, place
from projects.geodata.coordinates import Plane, crs_of, needs_code, transformed
from projects.geodata.layers import MOST_VERTICES, XYZ, Layer, refusal
from projects.geodata.target import Draft

MOST_SURVEY_POINTS = 500_000
_CONTOUR_STEP_M = 5.0  # so that triangles do not cut across a contour's long segments
_FAR_M = 100.0
_ABOVE_ZERO_M = 10.0  # a survey wholly this far from zero has no true level of zero
_CLIFF_M = 5.0  # of height between two neighbouring points, where it is also more than their gap
_EDGE = 1e-7  # of a triangle's size: a node on the survey's very edge is inside
_SWAPPED = Text(
    "The survey covers the network only with its X and Y exchanged, and was read so.",
    "Le levé ne couvre le réseau qu'en permutant ses X et ses Y : il a été lu ainsi.",
)


@dataclass
class Survey:
    points: list[XYZ] = field(default_factory=list)
    contours: list[list[XYZ]] = field(default_factory=list)
    rasters: list[Layer] = field(default_factory=list)

    def __bool__(self) -> bool:
        return bool(self.points or self.contours or self.rasters)

    def cloud(self) -> np.ndarray:
        import shapely

        lines = [shapely.LineString(line) for line in self.contours]
        step = max(_CONTOUR_STEP_M, 20 * sum(line.length for line in lines) / MOST_VERTICES)
        along = shapely.get_coordinates(shapely.segmentize(lines, step), include_z=True)
        cloud = np.vstack([np.reshape(self.points, (-1, 3)), along])
        if len(cloud) > MOST_SURVEY_POINTS:
            raise refusal(
                "A survey has at most {most} points, contours included. Clip it to the town, or give a raster.",
                "Un levé compte au plus {most} points, courbes comprises. Découpez-le autour de l'agglomération, ou fournissez un raster.",
                most=MOST_SURVEY_POINTS,
            )
        return cloud


def _triangulated(cloud: np.ndarray, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Linear in the Delaunay triangles of `cloud`, NaN outside; and whether that is on a cliff."""
    from scipy.spatial import Delaunay, QhullError

    origin, levels = cloud[0, :2], np.full(len(points), np.nan)  # near the data, for precision
    steep = np.zeros(len(points), dtype=bool)
    try:
        mesh = Delaunay(cloud[:, :2] - origin)
    except QhullError:
        return levels, steep
    found = mesh.find_simplex(points - origin, tol=_EDGE)
    inside = found >= 0
    affine = mesh.transform[found[inside]]
    weights = np.einsum("nij,nj->ni", affine[:, :2], points[inside] - origin - affine[:, 2])
    weights = np.column_stack([weights, 1 - weights.sum(axis=1)])
    corners = cloud[mesh.simplices[found[inside]]]
    levels[inside] = (weights * corners[..., 2]).sum(axis=1)
    sides = corners - np.roll(corners, 1, axis=1)
    gaps = np.hypot(sides[..., 0], sides[..., 1])
    steep[inside] = (np.abs(sides[..., 2]) > np.maximum(gaps, _CLIFF_M)).any(axis=1)
    return levels, steep


def _without_zeros(draft: Draft, cloud: np.ndarray) -> np.ndarray:
    """Surveys and drawings give the level 0 to a point that has none."""
    zero = cloud[:, 2] == 0
    if zero.all() or np.abs(cloud[~zero, 2]).min() < _ABOVE_ZERO_M:
        return cloud
    draft.warn(
        "Surveyed points at the level 0, far from all others, were left out: {names}.",
        "Des points levés à la cote 0, très éloignée des autres, ont été écartés : {names}.",
        map(place, cloud[zero, :2].tolist()),
    )
    return cloud[~zero]


def _is_swapped(cloud: np.ndarray, points: np.ndarray) -> bool:
    """Many instruments write the northing first."""
    low, high = cloud[:, :2].min(axis=0) - _FAR_M, cloud[:, :2].max(axis=0) + _FAR_M
    direct, swapped = (((p >= low) & (p <= high)).all(axis=1) for p in (points, points[:, ::-1]))
    # Only on a national grid can the two be told apart from a survey of the next district.
    return bool(swapped.any() and not direct.any() and np.ptp(low) > 10 * (high - low).max())


def _from_raster(layer: Layer, plane: Plane, points: np.ndarray) -> np.ndarray:
    code = layer.system.epsg if layer.system else None
    if code and plane.epsg:
        points = transformed(points, plane.epsg, code)
    elif code and crs_of(code).is_geographic:
        raise needs_code()
    return layer.raster.levels(points) if layer.raster else np.full(len(points), np.nan)


def give_levels(draft: Draft, survey: Survey) -> None:
    """Survey points and contours come first; rasters fill in around them."""
    ground, replaces = draft.target.ground, draft.options.levels == "all"
    every = draft.of(draft.target.node_tables[0])
    # A source given by its head alone has no pressure to check, and keeps to that.
    every = [n for n in every if n.row.get(ground) is not None or n.row.get("head_m") is None]
    wanted = [node for node in every if replaces or node.row.get(ground) is None]
    draft.done(
        "Nodes that keep the level they had: {count}.",
        "Nœuds qui gardent leur cote : {count}.",
        len(every) - len(wanted),
    )
    draft.warn(
        "These nodes have no coordinates, and take no level from the survey: {names}.",
        "Ces nœuds, sans coordonnées, ne reçoivent pas de cote du levé : {names}.",
        (name_of(node) for node in wanted if not node.path),
    )
    if not (nodes := [node for node in wanted if node.path]):
        return
    points, names = np.array([node.path[0] for node in nodes]), np.array(list(map(name_of, nodes)))
    levels = _levels(draft, survey, points, names)
    for node, level in zip(nodes, levels.tolist(), strict=True):
        node.row |= {} if np.isnan(level) else {ground: round(level, 3)}
    known = levels[~np.isnan(levels)]
    draft.done(
        "Levels taken from the survey: {count}, from {low} to {high}.",
        "Cotes tirées du levé : {count}, de {low} à {high}.",
        len(known),
        low=Quantity(float(known.min(initial=np.inf)), "m", 2),
        high=Quantity(float(known.max(initial=-np.inf)), "m", 2),
    )
    draft.warn(
        "These nodes are outside the survey, and take no level from it: {names}.",
        "Ces nœuds sont hors du levé, et n'en reçoivent pas de cote : {names}.",
        names[np.isnan(levels)].tolist(),
    )


def _levels(draft: Draft, survey: Survey, points: np.ndarray, names: np.ndarray) -> np.ndarray:
    from scipy.spatial import KDTree

    cloud, levels = survey.cloud(), np.full(len(points), np.nan)
    if len(cloud):
        cloud = _without_zeros(draft, cloud)
        if _is_swapped(cloud, points):
            cloud = cloud[:, [1, 0, 2]]
            survey.points = [(y, x, z) for x, y, z in survey.points]  # for the preview
            draft.warnings.append(_SWAPPED)
        gaps, nearest = KDTree(cloud[:, :2]).query(points)
        between, steep = _triangulated(cloud, points)
        levels = np.where(gaps < 1e-3, cloud[nearest, 2], between)
        draft.warn(
            "The survey is steeper than 45° around these nodes; look for a wrong level there: {names}.",
            "Le levé dépasse 45° de pente autour de ces nœuds ; cherchez-y une cote erronée : {names}.",
            names[steep].tolist(),
        )
        draft.warn(
            "The levels of these nodes are interpolated more than {far} from any surveyed point: {names}.",
            "Les cotes de ces nœuds sont interpolées à plus de {far} de tout point levé : {names}.",
            names[(gaps > _FAR_M) & ~np.isnan(levels)].tolist(),
            far=Quantity(_FAR_M, "m", 0),
        )
    for layer in survey.rasters:
        levels = np.where(np.isnan(levels), _from_raster(layer, draft.plane, points), levels)
    if len(cloud):
        borrowed = np.isnan(levels) & (gaps <= draft.options.reach_m)
        levels[borrowed] = cloud[nearest[borrowed], 2]
        draft.warn(
            "These nodes are outside the survey, and take the level of its nearest point: {names}.",
            "Ces nœuds, hors du levé, prennent la cote de son point le plus proche : {names}.",
            names[borrowed].tolist(),
        )
    return levels
