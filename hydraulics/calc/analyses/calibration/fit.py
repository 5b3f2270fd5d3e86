"""Weighted least squares on one factor for each group's roughness, with its uncertainty.

Each unknown is near the logarithm of the factor on its group's head losses, whatever the law, so
that one step, one prior and one threshold serve all laws.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np

from calcnote import InputError, Monitor, Text, listing
from hydraulics.calc.analyses.calibration.inputs import CalibrationInputs
from hydraulics.calc.analyses.calibration.readings import Model, Reading
from hydraulics.calc.network.state import Flags, Floats

# By law: the power of the roughness that head losses follow, and the range found in real pipes.
_HEIGHT = (0.2, 0.001, 20.0)
_BY_LAW = {
    "hazen-williams": (-1.852, 30.0, 160.0),
    "strickler": (-2.0, 20.0, 130.0),
    "chezy": (-2.0, 15.0, 120.0),
    "manning": (2.0, 1 / 130, 1 / 20),
}
_MOST_OF_THE_BORE = 0.2
_STEP = 0.005
_PRIOR = 10.0  # so wide that it only keeps still what no reading sees
_MOST_ROUNDS = 40
_NORMAL_95 = 1.96
# Intervals, as factors on head losses: wider than the first, a group is left as it is.
_UNSEEN, _LOOSE = np.log(2), np.log(1.5)
# Correlations: of a group with all the others together, and then with one of them.
_TANGLED, _RELATED = 0.9, 0.1

_DRY_GAUGES = Text(
    "In the model, no water reaches these gauges: {names}. Check the closed pipes and the sources.",
    "Dans le modèle, l'eau n'atteint pas ces points de mesure : {names}. Vérifier les tronçons fermés et les sources.",
)


class Groups:
    def __init__(self, inputs: CalibrationInputs) -> None:
        self.members, pipes = inputs.groups(), inputs.resized().pipes
        self.names = list(self.members)
        self.power, least, most = _BY_LAW.get(inputs.law, _HEIGHT)
        self.drawn = np.array([pipe.roughness for pipe in pipes], dtype=float)
        self.lengths = np.array([pipe.length_m for pipe in pipes], dtype=float)
        self.is_height = is_height = inputs.law not in _BY_LAW
        # No factor would move a perfectly smooth pipe.
        self._start = np.maximum(self.drawn, least) if is_height else self.drawn
        bores = np.array([pipe.diameter_mm for pipe in pipes], dtype=float)
        most_by_pipe = np.minimum(
            most, _MOST_OF_THE_BORE * bores if is_height else most + 0 * bores
        )
        ends = [
            (np.max(least / self._start[rows]), np.min(most_by_pipe[rows] / self._start[rows]))
            for rows in self.members.values()
        ]
        ranges = np.sort(self.power * np.log(ends), axis=1)
        self.low, self.high = np.minimum(ranges[:, 0], -_STEP), np.maximum(ranges[:, 1], _STEP)

    def roughness(self, unknowns: Floats) -> Floats:
        """Of every pipe. Within a group, roughnesses keep their proportions."""
        values = self.drawn.copy()
        for rows, unknown in zip(self.members.values(), unknowns, strict=True):
            if unknown:
                values[rows] = self._start[rows] * np.exp(unknown / self.power)
        return values

    def means(self, unknowns: Floats) -> Floats:
        """Of each group, weighted by length."""
        values = self.roughness(unknowns)
        return np.array(
            [np.average(values[r], weights=self.lengths[r]) for r in self.members.values()]
        )


@dataclass(frozen=True)
class Fit:
    groups: Groups
    readings: list[Reading]
    before: Floats
    after: Floats
    unknowns: Floats
    adjusted: Flags  # the other groups keep their roughness
    sensitivity: Floats  # of each reading, in standard errors, to each unknown
    converged: bool

    @cached_property
    def measured(self) -> Floats:
        return np.array([reading.value for reading in self.readings])

    @cached_property
    def deviations(self) -> Floats:
        """In standard errors."""
        return (self.after - self.measured) / [reading.error for reading in self.readings]

    @property
    def spare_readings(self) -> int:
        return len(self.readings) - int(self.adjusted.sum())

    @cached_property
    def _covariance(self) -> Floats:
        """Groups that were left alone stay in it: their doubt widens the others' intervals."""
        prior = np.where(self.adjusted, _PRIOR, _UNSEEN / _NORMAL_95) ** -2.0
        return np.linalg.inv(self.sensitivity.T @ self.sensitivity + np.diag(prior)).astype(float)

    @cached_property
    def margins(self) -> Floats:
        """Half of each 95 % interval, widened where the fit is worse than the errors stated."""
        spare, misfit = self.spare_readings, float(self.deviations @ self.deviations)
        scale = _NORMAL_95
        if spare > 0:
            from scipy.special import stdtrit

            widened = np.sqrt(misfit / spare) * stdtrit(spare, 0.975)
            scale = max(scale, widened) if misfit > spare else scale
        return scale * np.sqrt(np.diag(self._covariance))

    @property
    def intervals(self) -> Floats:
        """Two rows of mean roughnesses, within the range of real pipes; NaN for a group left alone."""
        groups = self.groups
        ends = [np.clip(self.unknowns + s * self.margins, groups.low, groups.high) for s in (-1, 1)]
        return np.where(self.adjusted, np.sort([groups.means(end) for end in ends], axis=0), np.nan)

    @property
    def is_loose(self) -> Flags:
        return self.adjusted & (self.margins > _LOOSE)

    @property
    def is_at_a_bound(self) -> Flags:
        room = np.minimum(self.unknowns - self.groups.low, self.groups.high - self.unknowns)
        return self.adjusted & (room < _STEP / 5)

    @cached_property
    def tangled_pairs(self) -> list[tuple[int, int]]:
        """Groups that can make up for each other. Of three or more, no pair need stand out."""
        spread = np.sqrt(np.diag(self._covariance))
        correlation = np.abs(self._covariance / np.outer(spread, spread))
        alone = 1 / np.sqrt(np.diag(np.linalg.inv(self._covariance)))
        tangled = self.is_loose & (1 - (alone / spread) ** 2 > _TANGLED**2)
        pairs = [
            pair
            for pair in combinations(np.flatnonzero(self.adjusted).tolist(), 2)
            if tangled[list(pair)].any() and correlation[pair] > _RELATED
        ]
        # A group that is well determined is named only beside one that has no other partner.
        both_loose = [pair for pair in pairs if self.is_loose[list(pair)].all()]
        named = {group for pair in both_loose for group in pair}
        return [pair for pair in pairs if pair in both_loose or named.isdisjoint(pair)]


class _Problem:
    def __init__(self, model: Model, groups: Groups) -> None:
        self._model, self._groups = model, groups
        self._measured = np.array([reading.value for reading in model.readings])
        self._errors = np.array([reading.error for reading in model.readings])
        self._last: tuple[Floats, Floats] = (np.zeros(0), np.zeros(0))

    def computed(self, unknowns: Floats) -> Floats:
        if not np.array_equal(unknowns, self._last[0]):
            self._last = unknowns, self._model.computed([self._groups.roughness(unknowns)])[0]
        return self._last[1]

    def sensitivity(self, unknowns: Floats, among: Flags) -> Floats:
        steps = _STEP * np.eye(len(unknowns))[among]
        moved = self._model.computed([self._groups.roughness(unknowns + step) for step in steps])
        return np.nan_to_num((moved - self.computed(unknowns)) / self._errors).T / _STEP

    def best(self, start: Floats, free: Flags) -> tuple[Floats, bool]:
        from scipy.optimize import least_squares

        def whole(values: Floats) -> Floats:
            unknowns = np.zeros(len(free))
            unknowns[free] = values
            return unknowns

        def residuals(values: Floats) -> Floats:
            deviations = (self.computed(whole(values)) - self._measured) / self._errors
            return np.concatenate([deviations, values / _PRIOR])

        def jacobian(values: Floats) -> Floats:
            return np.vstack([self.sensitivity(whole(values), free), np.eye(len(values)) / _PRIOR])

        if not free.any():
            return np.zeros(len(free)), True
        bounds = self._groups.low[free], self._groups.high[free]
        found = least_squares(
            residuals, start[free], jacobian, bounds, "dogbox", 1e-6, 1e-4, max_nfev=_MOST_ROUNDS
        )
        return whole(found.x), bool(found.success)


def fit(inputs: CalibrationInputs, monitor: Monitor) -> Fit:
    inputs.check_sheet()
    model, groups = Model(inputs, monitor), Groups(inputs)
    problem, every = _Problem(model, groups), np.ones(len(groups.names), dtype=bool)
    before = problem.computed(np.zeros(len(every)))
    if dry := [model.readings[row].element for row in np.flatnonzero(np.isnan(before))]:
        raise InputError(_DRY_GAUGES.format(names=listing(dry)), field="measured_pressures")
    unknowns, converged = problem.best(np.zeros(len(every)), every)
    sensitivity = problem.sensitivity(unknowns, every)
    # A group is seen if the readings would pin it down were all the others known, or if they
    # have plainly moved it.
    weights = np.linalg.norm(sensitivity, axis=0)
    seen = weights * np.maximum(_UNSEEN, np.abs(unknowns)) > _NORMAL_95
    if not seen.all():
        unknowns, converged = problem.best(unknowns, seen)
        sensitivity = problem.sensitivity(unknowns, every)
    after = problem.computed(unknowns)
    return Fit(groups, model.readings, before, after, unknowns, seen, sensitivity, converged)
