"""What a report shows of one result file."""
from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from numpy.typing import NDArray
    Array = NDArray[Any]
else:
    Array = np.ndarray  # older NumPy has no numpy.typing

STUDY_PARAMETERS = {"epsilon": "epsilon", "time": "k", "space": "h", "joint": "h"}
REFERENCES = {
    "saddle-point": "the saddle-point scheme",
    "finest": "the finest level",
    "exact": "the exact solution",
}


class BadInput(Exception):
    """A mistake that the user can mend; its text is the whole message."""


@dataclass(frozen=True)
class Mesh:
    points: Array
    triangles: Array
    boundary: Array  # two vertices, then an index into `parts` or -1
    parts: list[str]


@dataclass(frozen=True)
class Fields:
    """One row's fields at the final time, by name, on its quadratic nodes."""
    row: int
    points: Array
    triangles: Array
    mean: dict[str, Array]
    variance: dict[str, Array]
    sample: int | None
    realization: dict[str, Array]


@dataclass(frozen=True)
class History:
    time: Array
    mean: dict[str, Array]


@dataclass(frozen=True)
class Result:
    path: str
    label: str
    attributes: dict[str, str]
    ids: Array
    petsc_steps: int
    table: dict[str, Array]
    mesh: Mesh
    fields: Fields | None
    histories: list[History]  # one for each row, or none

    @property
    def samples(self) -> int:
        return len(self.ids)

    @property
    def rows(self) -> int:
        return len(self.table["parameter"])

    @property
    def parameter(self) -> str:
        """The name of the table's column that the study varies."""
        return STUDY_PARAMETERS[self.attributes["study"]]

    @property
    def reference(self) -> str:
        return REFERENCES[self.attributes["reference"]]

    @property
    def is_relaxed(self) -> bool:
        return bool(np.all(self.table["epsilon"] > 0))

    @property
    def has_printed_scaling(self) -> bool:
        return self.is_relaxed and self.attributes["pressure_scaling"] == "printed"
