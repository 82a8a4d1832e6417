"""A REXS model as components and their relations, which remember what has been read of them."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

from gearstiff.analytic.cached import cached_property
from gearstiff.analytic.errors import InputError
from gearstiff.workflow.importing.rexs.file import decoded, model_tree
from gearstiff.workflow.inputs.reading.document import located
from gearstiff.workflow.inputs.reading.text import parse_number
from gearstiff.workflow.inputs.reading.units import factor, is_no_unit, unit_of

Attributes = dict[str, tuple[Any, str]]  # each value with its unit
# What a value without a unit is in, by our unit, where the schemas 1.0 to 2.0.0 have another.
SCHEMAS_UNITS = {"um": "mm", "gpa": "MPa", "nperum": "N / m", "kgperm3": "kg / dm^3"}
UNREADABLE = (ValueError, LookupError, TypeError, AttributeError, SyntaxError, RecursionError)


@dataclass(eq=False)
class Component:
    kind: str
    name: str
    attributes: Attributes
    load_cases: dict[int, Attributes] = field(default_factory=dict)
    used: set[str] = field(default_factory=set)
    used_by_case: set[str] = field(default_factory=set)

    def _note_used(self, attribute: str, case: int | None) -> None:
        self.used.add(attribute)
        if case is not None:
            self.used_by_case.add(attribute)

    def unread(self) -> list[tuple[str, Any]]:
        """With what a load case changes of a size that was read from the model itself."""
        own = {name: value for name, (value, _) in self.attributes.items()}
        changed = {
            name: value
            for case in self.load_cases.values()
            for name, (value, _) in case.items()
            if name not in self.used_by_case and value != own.get(name)
        }
        return list(({k: v for k, v in own.items() if k not in self.used} | changed).items())

    def _read(self, attribute: str, case: int | None) -> tuple[Any, str]:
        own = self.load_cases.get(-1 if case is None else case, {})
        value, unit = own.get(attribute) or self.attributes.get(attribute, (None, ""))
        self._note_used(attribute, case)
        # Some programs write `false` for every value whose type they do not know.
        return (None, "") if value in (None, "") or isinstance(value, bool) else (value, unit)

    def number(self, attribute: str, key: str = "", case: int | None = None) -> float | None:
        """In the unit of our `key`. A load `case` overrides the model's own value."""
        value, unit = self._read(attribute, case)
        with located(f"{self.name}, {attribute}"):
            return None if value is None else parse_number(value, ".") * _factor(unit, key)

    def first(self, attributes: str, key: str = "") -> float | None:
        """Of several names, between spaces, which the versions give to one thing."""
        found = [self.number(attribute, key) for attribute in attributes.split()]
        return next((value for value in found if value is not None), None)

    def vector(self, attribute: str, key: str = "") -> list[float]:
        value, unit = self._read(attribute, None)
        with located(f"{self.name}, {attribute}"):
            parts = value if isinstance(value, list) else []
            return [parse_number(part, ".") * _factor(unit, key) for part in parts]

    def word(self, attribute: str, case: int | None = None) -> str:
        return str(self._read(attribute, case)[0] or "").strip().lower()

    def flags(self, attribute: str, case: int | None = None) -> list[bool]:
        own = self.load_cases.get(-1 if case is None else case, {})
        value = (own.get(attribute) or self.attributes.get(attribute, (None, "")))[0]
        self._note_used(attribute, case)
        parts = value if isinstance(value, list) else [] if value in (None, "") else [value]
        return [str(part).strip().lower() in ("true", "1") for part in parts]

    def flag(self, attribute: str, case: int | None = None) -> bool | None:
        return next(iter(self.flags(attribute, case)), None)

    @property
    def is_ring(self) -> bool:
        return self.kind == "ring_gear" or (self.number("number_of_teeth") or 0) < 0

    @property
    def teeth(self) -> int:
        """Negative for a ring; 0 if the file does not say."""
        count = round(abs(self.first("number_of_teeth number_of_starts") or 0))
        return -count if self.is_ring else count


def _factor(unit: str, key: str) -> float:
    if not key:
        return 1.0
    return factor(SCHEMAS_UNITS.get(unit_of(key), "") if is_no_unit(unit) else unit, key)


@dataclass(frozen=True, eq=False)
class Relation:
    kind: str
    roles: dict[str, Component]
    order: float = 0


@dataclass(frozen=True)
class Model:
    version: str
    components: dict[str, Component]
    relations: list[Relation]
    load_cases: list[str]  # their ids

    @cached_property
    def _by_component(self) -> dict[Component, list[Relation]]:
        found = defaultdict(list)
        for relation in sorted(self.relations, key=lambda each: each.order):
            for component in dict.fromkeys(relation.roles.values()):
                found[component].append(relation)
        return found

    def relations_of(self, component: Component) -> list[Relation]:
        """In the order that the file gives them, such as that of manufacture."""
        return self._by_component.get(component, [])

    def of_kind(self, *kinds: str) -> list[dict[str, Component]]:
        return [relation.roles for relation in self.relations if relation.kind in kinds]

    def related(self, component: Component, own_role: str, role: str) -> list[Component]:
        """Those in `role` of the relations in which it has `own_role`."""
        own = (r.roles for r in self.relations_of(component) if r.roles.get(own_role) is component)
        return list(dict.fromkeys(roles[role] for roles in own if role in roles))

    def linked(self, component: Component, *kinds: str) -> list[Component]:
        """Those that share a relation with it, and whose kind holds one of these words."""
        others = (c for r in self.relations_of(component) for c in r.roles.values())
        found = (c for c in others if c is not component and any(k in c.kind for k in kinds))
        return list(dict.fromkeys(found))


def read_model(data: bytes) -> Model:
    try:
        return _model(model_tree(data))
    except InputError:
        raise
    except UNREADABLE as error:
        raise InputError(
            f"is neither a REXS model nor a saved KISSsoft calculation that can be read ({error})"
        ) from error


def _word(text: object) -> str:
    return str(text).strip().lower()


def _attributes(component: dict[str, Any]) -> Attributes:
    def value(attribute: dict[str, Any]) -> Any:
        found = next((v for k, v in attribute.items() if k not in ("id", "unit", "origin")), None)
        if isinstance(found, dict) and {"code", "value"} <= found.keys():
            return decoded(found["code"], found["value"])
        return found

    listed = component.get("attributes") or []
    return {_word(each["id"]): (value(each), str(each.get("unit") or "")) for each in listed}


def _model(tree: dict[str, Any]) -> Model:
    components = {
        str(c["id"]): Component(
            _word(c["type"]), str(c.get("name") or f"{c['type']} {c['id']}"), _attributes(c)
        )
        for c in tree["components"]
    }
    cases = (tree.get("load_spectrum") or {}).get("load_cases") or []
    for index, case in enumerate(cases):
        for each in case.get("components") or []:
            if str(each["id"]) in components:
                components[str(each["id"])].load_cases[index] = _attributes(each)
    relations = [
        Relation(
            _word(r["type"]),
            {
                _word(ref["role"]): components[i]
                for ref in r["refs"]
                if (i := str(ref["id"])) in components
            },
            float(r.get("order") or 0),
        )
        for r in tree["relations"]
    ]
    ids = [str(case.get("id", number)) for number, case in enumerate(cases, 1)]
    return Model(str(tree.get("version") or ""), components, relations, ids)
