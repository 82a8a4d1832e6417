"""A gear's shaft and bearings. Lengths are in modules, and places are z, as on the face."""

from dataclasses import dataclass

SAME_PLACE = 1e-3


@dataclass(frozen=True)
class Stretch:
    """A length of the shaft with one section."""

    low: float
    high: float
    radius: float
    inner_radius: float
    modulus: float  # over the gear's
    poisson_ratio: float


@dataclass(frozen=True)
class Bearing:
    """A bearing. Its compliances are times the gear's modulus and the module."""

    place: float
    radial_compliance: float
    axial_compliance: (
        float | None
    )  # None unless it locates the shaft; if none does, the shaft floats


@dataclass(frozen=True)
class ShaftLoad:
    """Another load on the shaft, as a share of this mesh's normal force."""

    place: float
    force: float
    moment: float


@dataclass(frozen=True)
class Shaft:
    stretches: tuple[Stretch, ...]
    bond_radius: float  # out to which the shaft, or a shoulder, is one solid with the gear
    torque_place: float
    bearings: tuple[Bearing, ...]
    loads: tuple[ShaftLoad, ...] = ()

    @property
    def ends(self) -> tuple[float, float]:
        return self.stretches[0].low, self.stretches[-1].high

    @property
    def places(self) -> tuple[float, ...]:
        """Where anything acts on it."""
        parts: tuple[Bearing | ShaftLoad, ...] = (*self.bearings, *self.loads)
        return tuple(sorted({self.torque_place, *(part.place for part in parts)}))


def stretches_within(stretches: tuple[Stretch, ...], low: float, high: float) -> list[Stretch]:
    return [each for each in stretches if each.high > low and each.low < high]
