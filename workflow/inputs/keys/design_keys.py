"""The keys of a design problem and of the tolerances. `building.varied` checks what they name."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from gearstiff.analytic.errors import InputError
from gearstiff.workflow.inputs.keys.fault_keys import listed
from gearstiff.workflow.inputs.reading.forms import key_form
from gearstiff.workflow.inputs.reading.sections import Number, Section, Text

OBJECTIVES = (
    "peak_to_peak_um",
    "first_harmonic_um",
    "face_load_factor",
    "peak_pressure_MPa",
    "root_stress_MPa",
    "pinion_root_stress_MPa",
    "gear_root_stress_MPa",
    "loss_factor",
    "loss_share",
    "power_loss_W",
    "flash_temperature_K",
)


class ByKey(dict[str, Any]):
    """A mapping that is never changed, so that a case can be hashed."""

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(tuple(self.items()))


def dotted(data: Any) -> Any:
    """Nested sections stand for keys with points in them."""

    def leaves(inner: Mapping[Any, Any], above: str) -> Iterator[tuple[str, Any]]:
        for key, value in inner.items():
            if isinstance(value, Mapping):
                yield from leaves(value, f"{above}{key}.")
            elif value is not None:
                yield f"{above}{key}", value

    if not isinstance(data, Mapping):
        raise InputError("must be a mapping, as in {pinion.twist_um: ...}")
    keys = [key for key, _ in leaves(data, "")]
    if twice := [key for key in keys if keys.count(key) > 1]:
        raise InputError(f"has {twice[0]} twice; remove one")
    return dict(leaves(data, ""))


def _two(value: Any) -> Any:
    if not isinstance(value := listed(value), list | tuple) or len(value) != 2:
        raise ValueError("must be the two bounds, as in [0, 20]")
    return value


def _in_order(bounds: tuple[float, ...]) -> tuple[float, ...]:
    if bounds[0] > bounds[1]:
        raise ValueError("has its bounds in the wrong order; give the lower one first")
    return bounds


def _objectives(value: Any) -> Any:
    known = {key_form(name): name for name in OBJECTIVES}
    names = value.split(",") if isinstance(value, str) else value
    if not isinstance(names, list | tuple):
        names = [names]
    found = [known.get(key_form(name)) for name in names]
    if None in found or not len(set(found)) == len(found) in (1, 2):
        raise ValueError(f"must be one, or a list of two, of {', '.join(OBJECTIVES)}")
    return found


Bounds = Annotated[tuple[Number, ...], BeforeValidator(_two), AfterValidator(_in_order)]
Vary = Annotated[dict[Text, Bounds], BeforeValidator(dotted), AfterValidator(ByKey)]
Tolerances = Annotated[
    dict[Text, Annotated[Number, Field(ge=0, le=1000)]],
    BeforeValidator(dotted),
    AfterValidator(ByKey),
]
Stress = Annotated[Number, Field(ge=0.1, le=1e5)]
Error = Annotated[Number, Field(gt=0, le=1e5)]


class LimitsInput(Section):
    """The worst that each result may become at any position and operating point."""

    peak_pressure_MPa: Stress | None = Field(None, description="The limit of the flank pressure.")
    root_stress_MPa: Stress | None = Field(
        None, description="The limit of both gears' root stress."
    )
    pinion_root_stress_MPa: Stress | None = Field(
        None, description="The limit of the pinion's root stress."
    )
    gear_root_stress_MPa: Stress | None = Field(
        None, description="The limit of the gear's root stress."
    )
    tip_corner_load_share: Number | None = Field(
        None,
        ge=0,
        le=1,
        description="The limit of the share of the load on a tip corner. It is a fraction, so 1 % "
        "is 0.01.",
    )
    face_load_factor: Number | None = Field(
        None,
        ge=1,
        le=100,
        description="The limit of the face load factor, which is 1 for an even load.",
    )
    peak_to_peak_um: Error | None = Field(
        None, description="The limit of the peak-to-peak transmission error."
    )
    first_harmonic_um: Error | None = Field(
        None, description="The limit of the transmission error's first harmonic."
    )
    flash_temperature_K: Number | None = Field(
        None, gt=0, le=1e4, description="The limit of the flash temperature."
    )
    film_thickness_um: Error | None = Field(
        None, description="The thickness under which the oil film must not fall."
    )
    film_ratio: Error | None = Field(
        None, description="The same, as a ratio to the mean roughness Ra."
    )

    @property
    def stated(self) -> dict[str, float]:
        return {name: limit for name, limit in self if limit is not None}


class DesignInput(Section):
    """What `gearstiff optimise` varies, and what it aims for."""

    vary: Vary | None = Field(
        None,
        description="A mapping from flank keys to their lower and upper bounds. By default the "
        "usual modifications are varied.",
    )
    minimise: Annotated[tuple[Literal[OBJECTIVES], ...], BeforeValidator(_objectives)] = Field(  # type: ignore[valid-type]
        OBJECTIVES[:1],
        description="The result whose weighted mean over the duty is minimised. A list of two "
        "gives a Pareto front.",
    )
    limits: LimitsInput | None = Field(
        None, description="The limits that a design must keep. Write `{}` for none."
    )
    robust_limits: bool = Field(
        False,
        description="Whether a robust search must keep each limit for 95 % of the manufactured "
        "pairs.",
    )
