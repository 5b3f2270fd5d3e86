"""The paper and the scales that the engineer asks of the drawings. This is a stored format."""

from typing import Literal, get_args

from pydantic import BaseModel, ConfigDict

PaperName = Literal["A3", "A2", "A1", "A0"]
# Denominators.
Scale = Literal[50, 100, 200, 250, 500, 1000, 2000, 2500, 5000, 10_000, 20_000, 25_000, 50_000]
PAPER_NAMES: tuple[PaperName, ...] = get_args(PaperName)
SCALES: tuple[Scale, ...] = get_args(Scale)


class DrawingChoices(BaseModel):
    """What is None is chosen for each drawing."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    paper: PaperName | None = None
    plan_scale: Scale | None = None
    main_scale: Scale | None = None  # of the lengths on a main's long profile
    main_level_scale: Scale | None = None
    sewer_scale: Scale | None = None
    sewer_level_scale: Scale | None = None


SCALE_FIELDS = tuple(name for name in DrawingChoices.model_fields if name != "paper")
