"""A gear along its axis: its face, and the hub and web under it. Lengths are in modules."""

from dataclasses import dataclass
from itertools import pairwise

from gearstiff.analytic.errors import GeometryError
from gearstiff.analytic.geometry.tooth import THINNEST_RIM, Shape


@dataclass(frozen=True)
class Ring:
    """It reaches from the ring inside it, or from the bore, out to `outer_radius`."""

    outer_radius: float
    width: float
    centre: float  # from the middle of the width over which the teeth touch

    @property
    def faces(self) -> tuple[float, float]:
        return self.centre - self.width / 2, self.centre + self.width / 2


Blank = tuple[Ring, ...]  # from the bore outwards; the last ring is the rim with its teeth


def simplified(blank: Blank) -> Blank:
    """This blank without the steps at which nothing changes."""
    following = [ring.faces for ring in blank[1:]]
    return tuple(
        ring for ring, faces in zip(blank, [*following, None], strict=True) if ring.faces != faces
    )


def check_blank(blank: Blank, shape: Shape, name: str, module_mm: float) -> None:
    """Raise a `GeometryError` if the rings leave the root or do not hold together."""
    inner, beneath = shape.bore_radius, "the bore"
    for number, (ring, above) in enumerate(pairwise(blank), 1):
        place = f"{name}.body, ring {number}"
        size = f"outer_diameter_mm = {2 * ring.outer_radius * module_mm:g}"
        if ring.outer_radius < inner + THINNEST_RIM:
            raise GeometryError(
                f"{place}: {size} is not larger than {beneath} ({2 * inner * module_mm:g} mm); "
                "list the rings from the bore outwards",
                f"{name}.body.{number}",
            )
        if ring.outer_radius > shape.root_radius - THINNEST_RIM:
            raise GeometryError(
                f"{place}: {size} leaves no rim under the root circle "
                f"({2 * shape.root_radius * module_mm:.5g} mm); list only the rings under the rim",
                f"{name}.body.{number}",
            )
        shared = min(ring.faces[1], above.faces[1]) - max(ring.faces[0], above.faces[0])
        if shared < THINNEST_RIM:
            neighbour = "the rim" if above is blank[-1] else f"ring {number + 1}"
            raise GeometryError(
                f"{place} is not connected to {neighbour}, since they do not overlap along the "
                "axis; check width_mm and offset_mm",
                f"{name}.body.{number}",
            )
        inner, beneath = ring.outer_radius, f"ring {number}"
