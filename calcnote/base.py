"""What every part of a note has in common."""

from typing import Literal

from pydantic import BaseModel, ConfigDict

# Where a report puts a block: a finding opens its chapter, an annex block goes to the back.
Detail = Literal["finding", "main", "annex"]


class Part(BaseModel):
    model_config = ConfigDict(extra="forbid", defer_build=True)


class BaseBlock(Part):
    detail: Detail = "main"
    # A name that outlasts rewording, by which a report or a workbook's formula finds the block.
    key: str = ""
