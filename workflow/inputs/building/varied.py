"""The flank keys that a search or a tolerance changes, and the pair that has those changes."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import inf
from typing import Any, TypeVar

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.cached import cached_property
from gearstiff.analytic.errors import InputError
from gearstiff.analytic.geometry.faults import Fault, LostMaterial
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.results.curve import GEAR_NAMES
from gearstiff.workflow.inputs.building.bodies import common_face
from gearstiff.workflow.inputs.building.defaults import with_fitting_defaults
from gearstiff.workflow.inputs.building.flanks import with_flank
from gearstiff.workflow.inputs.keys.case import Case
from gearstiff.workflow.inputs.keys.flank_keys import MEASURED, CoastInput
from gearstiff.workflow.inputs.keys.flat import FieldPath, Key, all_keys
from gearstiff.workflow.inputs.reading.document import located
from gearstiff.workflow.inputs.reading.forms import key_form
from gearstiff.workflow.inputs.reading.sections import Section, other_unit, shown
from gearstiff.workflow.inputs.reading.spelling import NO_HINT, key_hint

Model = TypeVar("Model", bound=Section)
MISMATCH, PITCH = ("lead_mismatch_um",), "single_pitch_um"
ALONG_THE_PROFILE = ("tip_relief", "root_relief", "profile_crowning_um", "profile_slope_um")
EXTENTS = {"length_mm": "start_diameter_mm", "start_diameter_mm": "length_mm"}
LEAST = {"amount_um": 0.0, "length_mm": 1e-6, "exponent": 0.5}  # to which a deviation may lead


@dataclass(frozen=True)
class Variable:
    """One number of a design, or one deviation. A key without its gear has a path for each."""

    name: str
    paths: tuple[FieldPath, ...]

    @classmethod
    def named(cls, name: str) -> "Variable":
        """From a key as it is documented."""
        path = tuple(name.split("."))
        is_whole = path[0] in GEAR_NAMES or path == MISMATCH
        return cls(name, (path,) if is_whole else tuple((gear, *path) for gear in GEAR_NAMES))

    @property
    def is_across_face(self) -> bool:
        return not {*self.paths[0]} & {*ALONG_THE_PROFILE, PITCH}

    @property
    def is_a_profile_depth(self) -> bool:
        return self.name.endswith("_um") and not self.is_across_face


def _is_a_flank_key(key: Key) -> bool:
    gear, *rest = key.paths[0]
    owner = [part for part in rest if part != "coast"][:1]
    is_ground = bool(owner) and owner[0] in CoastInput.model_fields.keys() - {*MEASURED}
    return gear in GEAR_NAMES and is_ground and not key.section


def flank_key_names() -> list[str]:
    return list(dict.fromkeys(key.name for key in all_keys().values() if _is_a_flank_key(key)))


def _found(name: str, section: str, further: Sequence[str] = ()) -> tuple[Variable, float]:
    """The variable that a user's key names, and the factor to its documented unit."""
    for extra in further:
        twin = other_unit(extra)
        assert twin
        if key_form(name) in (key_form(extra), key_form(twin[0])):
            return Variable.named(extra), 1.0 if key_form(name) == key_form(extra) else twin[1](1)
    key = all_keys().get(key_form(name))
    if not (key and _is_a_flank_key(key)):
        names = [*flank_key_names(), *further]
        if key and key.section and (inner := [n for n in names if n.startswith(f"{key.name}.")]):
            hint = f"name one of its numbers, such as {inner[0]}"
        elif key or (hint := key_hint(name, names)) == NO_HINT:
            hint = "use a relief, a crowning, a slope or the twist, as in pinion.twist_um"
        raise InputError(
            f"{section}: {shown.repr(name)} is not the key of a flank modification; {hint}", section
        )
    documented = ".".join(key.paths[0][len(key.paths) - 1 :])
    return Variable(documented, key.paths), key.convert(1) if key.convert else 1.0


def _check_distinct(variables: Sequence[Variable], section: str) -> None:
    taken: dict[FieldPath, str] = {}
    for variable in variables:
        for *above, last in variable.paths:
            path = (*above, "length_mm" if last in EXTENTS else last)
            if path in taken:
                raise InputError(
                    f"{section}: {taken[path]} and {variable.name} set the same thing; keep one",
                    section,
                )
            taken[path] = variable.name


def stated_bounds(case: Case) -> dict[Variable, tuple[float, float]]:
    """Those of `design.vary`. The case must be valid at both ends of them."""
    vary = case.design.vary or {}
    found = [(*_found(name, "design.vary"), bounds) for name, bounds in vary.items()]
    _check_distinct([variable for variable, *_ in found], "design.vary")
    bounds = {variable: (unit * low, unit * high) for variable, unit, (low, high) in found}
    for ends in zip(*bounds.values(), strict=True):
        with located("design.vary", "design.vary"):
            check_flanks(with_values(case, dict(zip(bounds, ends, strict=True))))
    for variable in bounds:
        _check_has_amount(with_values(case, {v: high for v, (_, high) in bounds.items()}), variable)
    return bounds


def check_flanks(case: Case) -> None:
    checked = Case.validated(case.model_dump(exclude_unset=True, warnings=False))
    for each in (checked, checked.on_the_other_flank()):
        with_fitting_defaults(each)


def _check_has_amount(case: Case, variable: Variable, section: str = "design.vary") -> None:
    for gear, *rest in variable.paths:
        if len(rest) < 2 or not rest[-2].endswith("relief"):
            continue
        given = getattr(case, gear)
        relief = getattr(given.on_its_coast_flank() if "coast" in rest else given, rest[-2])
        if not (relief and (relief.amount_um or rest[-1] == "amount_um")):
            raise InputError(
                f"{section} has {variable.name}, but the {gear} has no such relief; give it an "
                "amount_um",
                section,
            )
        if section == "tolerances" and getattr(relief, rest[-1]) is None:
            raise InputError(
                f"tolerances has {variable.name}, but that relief states no {rest[-1]}", section
            )


def stated_tolerances(case: Case) -> dict[Variable, float]:
    """Those of `tolerances`. A key without its gear gives each gear a deviation of its own."""
    further = [*MISMATCH, PITCH, *(f"{gear}.{PITCH}" for gear in GEAR_NAMES)]
    found = [
        (Variable(".".join(path), (path,)), unit * limit)
        for name, limit in (case.tolerances or {}).items()
        for variable, unit in [_found(name, "tolerances", further)]
        for path in variable.paths
    ]
    _check_distinct([variable for variable, _ in found], "tolerances")
    return dict(found)


def check_tolerances_apply(case: Case, deviations: Iterable[Variable]) -> None:
    for variable in deviations:
        _check_has_amount(case, variable, "tolerances")


def _with(model: Model, values: Mapping[FieldPath, float]) -> Model:
    """A section that is missing on the way is made."""
    changes: dict[str, Any] = {}
    inner = defaultdict[str, dict[FieldPath, float]](dict)
    for (name, *rest), value in values.items():
        if rest:
            inner[name][tuple(rest)] = value
            continue
        changes[name] = value
        if name in EXTENTS and getattr(model, EXTENTS[name], None) is not None:
            changes[EXTENTS[name]] = None
    for name, within in inner.items():
        kind = type(model).subsection(name)
        assert kind
        changes[name] = _with(getattr(model, name) or kind.model_construct(), within)
    return model.model_copy(update=changes) if changes else model


def with_values(case: Case, values: Mapping[Variable, float]) -> Case:
    return _with(case, {path: float(v) for each, v in values.items() for path in each.paths})


def value_at(case: Case, path: FieldPath) -> float | None:
    """As the case states it. A coast flank's key may be inherited."""
    found: Any = case
    for name in path:
        found = found.on_its_coast_flank() if name == "coast" else getattr(found, name, None)
    return found


def on_flank(case: Case, on_coast: bool) -> Case:
    """The sound pair, with keys that describe these flanks."""
    if on_coast != (case.flank == "coast"):
        changes: dict[str, Any] = {"lead_mismatch_um": 0.0 - case.lead_mismatch_um}
        if case.friction or case.oil:  # the gears keep turning the same way, so the other drives
            changes["driver"] = GEAR_NAMES[case.driver == "pinion"]
        case = case.on_the_other_flank().model_copy(update=changes)
    return case.as_loaded()


@dataclass(frozen=True)
class Varied:
    """A row of numbers holds a value for each of the `variables`, and then the `deviations`."""

    case: Case
    variables: Sequence[Variable] = ()
    deviations: Mapping[Variable, float] = field(default_factory=dict)  # each with its limit

    def changed_case(self, row: Floats) -> Case:
        return with_values(self.case, dict(zip(self.variables, row, strict=False)))

    @cached_property
    def _pairs(self) -> list[GearPair]:
        """Each flank's pair, for all that no flank key changes."""
        flanks = (on_flank(self.case, on_coast) for on_coast in (False, True))
        return [with_fitting_defaults(each).pair for each in flanks]

    def pair(self, row: Floats, on_coast: bool) -> GearPair:
        """Without the checks of `build`, since a search asks for thousands."""
        case, proud_um, deviated = on_flank(self.changed_case(row), on_coast), 0.0, {}
        for path, deviation in self._deviations(row[len(self.variables) :], on_coast):
            if path[-1] == PITCH:
                proud_um += deviation
            elif (value := value_at(case, path)) is not None:
                deviated[path] = max(value + deviation, LEAST.get(path[-1], -inf))
        case, face, pair = _with(case, deviated), common_face(case), self._pairs[on_coast]
        pinion, gear = (with_flank(getattr(pair, name), case, name, face) for name in GEAR_NAMES)
        if proud_um:
            proud = LostMaterial(-inf, inf, -1e-3 * proud_um / case.module_mm)
            pinion = replace(pinion, faults=(Fault(0, proud),))
        return replace(pair, pinion=pinion, gear=gear, lead_mismatch_um=case.lead_mismatch_um)

    def _deviations(self, sizes: Floats, on_coast: bool) -> Iterator[tuple[FieldPath, float]]:
        """A gear's deviation is on both its flanks, unless the coast flank has one of its own."""
        paths = [each.paths[0] for each in self.deviations]
        for path, size in zip(paths, sizes.tolist(), strict=False):
            if path == MISMATCH:
                yield path, size if on_coast == (self.case.flank == "coast") else -size
            elif "coast" in path:
                if on_coast:
                    yield (path[0], *path[2:]), size
            elif not (on_coast and (path[0], "coast", *path[1:]) in paths):
                yield path, size
