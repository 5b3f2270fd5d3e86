"""The loads under which a network is run or exported."""

import math
from dataclasses import replace
from typing import Any, Literal

import numpy as np
from pydantic import Field

from calcnote import InputError, Text, field
from calcnote.inputs import spec_of
from sewerage.calc import integrity
from sewerage.calc.hydrology import L_S_HA_PER_MM_MIN, Caquot
from sewerage.calc.inputs import FlowInputs
from sewerage.calc.model import SewerData
from sewerage.calc.review import Review
from sewerage.calc.sections import Floats
from sewerage.calc.storm import Surface
from sewerage.calc.swmm.writer import SURFACE_MANNING, Scenario

_RUN = Text("Simulation", "Simulation")
_LEAST_SETTLING_S = 1800
_MOST_SETTLING_S = 24 * 3600


def _confirmed(name: str) -> Any:
    """The same input, linked first to the sheet that the simulation confirms."""
    info, spec = FlowInputs.model_fields[name], spec_of(FlowInputs, name)
    link = [f"sewer-design:loads.{name}", f"sewer-check:loads.{name}", *spec.link]
    bounds = {
        key: getattr(m, key) for m in info.metadata for key in ("ge", "le") if hasattr(m, key)
    }
    return Field(info.default, json_schema_extra=replace(spec, link=link), **bounds)


class SimulationInputs(FlowInputs):
    rain_l_s_ha: float | None = _confirmed("rain_l_s_ha")
    montana_a: float | None = _confirmed("montana_a")
    montana_b: float | None = _confirmed("montana_b")
    consumption_m3_d: float | None = _confirmed("consumption_m3_d")
    served_percent: float = _confirmed("served_percent")
    return_percent: float = _confirmed("return_percent")
    per_capita_l_d: float = _confirmed("per_capita_l_d")
    max_peak_factor: float = _confirmed("max_peak_factor")
    source: Literal["auto", "drawn", "design"] = field(
        Text("Network simulated", "Réseau simulé"),
        default="auto",
        choices={
            "auto": Text("The design, if one is linked", "Le dimensionnement, s'il est lié"),
            "drawn": Text("As in its tables", "Tel que saisi"),
            "design": Text("As designed by a sheet", "Issu d'un dimensionnement"),
        },
        group=_RUN,
    )
    design: SewerData | None = field(
        Text("Network as designed", "Réseau dimensionné"),
        default=None,
        link=["sewer-design:network"],
        when={"source": ("auto", "design")},
        group=_RUN,
    )
    storm_shape: Literal["auto", "block", "chicago", "none"] = field(
        Text("Design storm", "Pluie de projet"),
        default="auto",
        choices={
            "auto": Text("To suit the storm method", "Selon la méthode pluviale"),
            "block": Text("Constant intensity", "Intensité constante"),
            "chicago": Text("Chicago, from Montana", "Chicago, d'après Montana"),
            "none": Text("None", "Aucune"),
        },
        group=_RUN,
    )
    storm_duration_min: int = field(
        Text("Duration of the storm", "Durée de la pluie"),
        "min",
        default=30,
        ge=5,
        le=720,
        when={"storm_shape": ("auto", "block", "chicago")},
        group=_RUN,
    )
    routing_step_s: float = field(
        Text("Longest time step", "Pas de temps maximal"),
        "s",
        default=2.0,
        ge=0.2,
        le=30,
        advanced=True,
        group=_RUN,
    )
    max_continuity_percent: float = field(
        Text("Greatest continuity error", "Erreur de continuité maximale"),
        "%",
        default=2.0,
        ge=0,
        le=100,
        advanced=True,
        group=_RUN,
    )

    @property
    def runs_design(self) -> bool:
        return self.source == "design" or (self.source == "auto" and self.design is not None)

    def reviewed(self) -> Review:
        """The network to simulate, with its flows as we compute them."""
        inputs = self
        if self.runs_design:
            if self.design is None:
                message = Text(
                    "Link the network as designed to a design sheet.",
                    "Lier le réseau dimensionné à une fiche de dimensionnement.",
                )
                raise InputError(message, field="design")
            inputs = self.on(self.design)
        integrity.refuse([*integrity.problems(inputs), *integrity.unlaid(inputs)])
        return Review(inputs)


def manning(review: Review) -> Floats:
    """SWMM knows Manning's n alone: the one that gives the same velocity at the design flow."""
    conduits = review.tree.conduits
    filling = np.where(review.filling > 0.01, review.filling, 0.5)
    radius = conduits.sections.wetted(filling)[1]
    return radius ** (1 / 6) / conduits.chezy(
        radius, np.where(review.filling > 0.01, review.velocity, 1)
    )


def own_part(review: Review, accumulated: Floats) -> Floats:
    """What must enter at each pipe's head; negative where peaks do not add up."""
    return accumulated - np.array([accumulated[above].sum() for above in review.tree.upstream])


def _settling_s(review: Review) -> float:
    return float(np.clip(1.5 * review.longest_travel_s, _LEAST_SETTLING_S, _MOST_SETTLING_S))


def steady(inputs: SimulationInputs, review: Review) -> Scenario:
    settling, inflow = _settling_s(review), own_part(review, review.flow_l_s)
    return Scenario(manning(review), inflow, 3 * settling, inputs.routing_step_s, ramp_s=settling)


def hyetograph(inputs: SimulationInputs, review: Review) -> Floats:
    """In mm/h, minute by minute."""
    minutes, shape = inputs.storm_duration_min, inputs.storm_shape
    if shape == "auto":
        shape = "block" if review.inputs.storm_method == "rational" else "chicago"
    if (
        shape == "block"
        and review.inputs.storm_method == "rational"
        and inputs.rain_l_s_ha is not None
    ):
        return np.full(minutes, 60 * inputs.rain_l_s_ha / L_S_HA_PER_MM_MIN)
    a, b = inputs.montana()
    if shape == "block":
        return np.full(minutes, 60 * a * minutes**b)
    # Keifer and Chu (1957): each duration around the peak holds Montana's depth. The law is not
    # followed below five minutes, where it grows without bound.
    offsets = np.arange(minutes + 1) - minutes / 2
    spans = 2 * np.abs(offsets)
    fallen = np.sign(offsets) * a * np.maximum(spans, 5) ** b * spans / 2
    return 60 * np.diff(fallen)


def _minutes(inputs: FlowInputs, surface: Surface) -> float:
    if inputs.storm_method == "rational-time":
        return surface.minutes(inputs)
    caquot = Caquot(*inputs.montana(), inputs.elongation)
    area, slope = surface.area_ha, surface.slope
    basin = caquot.single("", area, surface.runoff, slope, surface.length_m)
    # Desbordes's time of concentration, on which Caquot's coefficients rest.
    return 0.5 * (basin.stretch / 2) ** 0.84 * slope**-0.41 * area**0.507 * basin.flow**-0.287


def _as_slow_as_designed(inputs: FlowInputs, surface: Surface) -> Surface:
    """SWMM's runoff is timed by a length of sheet flow: the one that takes the design's time."""
    sealed = surface.runoff * inputs.runoff_share
    if sealed < 1e-6:
        return surface
    if inputs.storm_method == "rational":
        path = max(surface.length_m, 80 * math.sqrt(surface.area_ha))  # an elongation of 0.8
    else:
        (a, b), minutes = inputs.montana(), _minutes(inputs, surface)
        # The kinematic wave: t = 6.99·(n·L)^0.6 / (i^0.4·I^0.3), in min for i in mm/h.
        # SWMM's reservoir takes twice that to reach nine tenths of its steady flow.
        reach = minutes / 2 * (60 * a * minutes**b) ** 0.4 * surface.slope**0.3 / 6.99
        path = reach ** (1 / 0.6) / SURFACE_MANNING
    return replace(surface, length_m=path / sealed)  # the sealed part alone spans the whole width


def storm(inputs: SimulationInputs, review: Review) -> Scenario | None:
    if inputs.storm_shape == "none" or not review.storm.active_ha.any():
        return None
    rain = hyetograph(inputs, review)
    return Scenario(
        manning(review),
        own_part(review, review.wastewater.peak),
        60 * len(rain) + 2 * _settling_s(review),
        inputs.routing_step_s,
        surfaces=[_as_slow_as_designed(review.inputs, row) for row in review.storm.surfaces],
        runoff_share=review.inputs.runoff_share,
        rain_mm_h=rain.tolist(),
    )
