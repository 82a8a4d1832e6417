"""A REXS file, XML or JSON, as components and their relations."""

import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from defusedxml import DefusedXmlException, ElementTree

from gearstiff.analytic.errors import InputError
from gearstiff.workflow.inputs.reading.document import located
from gearstiff.workflow.inputs.reading.text import decode, parse_number
from gearstiff.workflow.inputs.reading.units import factor

Attributes = dict[str, tuple[Any, str]]  # each value with its unit


@dataclass(eq=False)
class Component:
    kind: str
    name: str
    attributes: Attributes
    load_cases: list[Attributes] = field(default_factory=list)

    def number(self, attribute: str, key: str = "") -> float | None:
        """In the unit of our `key`."""
        return _number(self.attributes, attribute, key, self.name)

    def in_load_cases(self, attribute: str, key: str) -> list[float]:
        found = (_number(each, attribute, key, self.name) for each in self.load_cases)
        return [value for value in found if value is not None]

    def vector(self, attribute: str) -> list[float]:
        value = self.attributes.get(attribute, ([], ""))[0]
        with located(f"{self.name}, {attribute}"):
            return [parse_number(part, ".") for part in value] if isinstance(value, list) else []


def _number(attributes: Attributes, attribute: str, key: str, name: str) -> float | None:
    value, unit = attributes.get(attribute, (None, ""))
    if value in (None, ""):
        return None
    with located(f"{name}, {attribute}"):
        return parse_number(value, ".") * (factor(unit, key) if key else 1)


@dataclass(frozen=True)
class Model:
    components: dict[str, Component]
    relations: list[tuple[str, dict[str, Component]]]  # each one's type, and its parts by role

    def of_type(self, kind: str) -> Iterator[dict[str, Component]]:
        return (roles for each, roles in self.relations if each == kind)

    def linked(self, component: Component, *kinds: str) -> list[Component]:
        """Those that share a relation with it, and whose kind holds one of these words."""
        groups = (roles.values() for _, roles in self.relations if component in roles.values())
        others = (c for group in groups for c in group if c is not component)
        return list(dict.fromkeys(c for c in others if any(kind in c.kind for kind in kinds)))


def read_model(data: bytes) -> Model:
    try:
        text = decode(data).lstrip() if not data.lstrip().startswith(b"<") else "<"
        tree = json.loads(text)["model"] if text.startswith("{") else _from_xml(data)
        return _model(tree)
    except DefusedXmlException as error:
        raise InputError("declares XML entities, which are never expanded; remove them") from error
    except InputError:
        raise
    except (
        ValueError,
        LookupError,
        TypeError,
        AttributeError,
        SyntaxError,
        RecursionError,
    ) as error:
        raise InputError(
            f"is neither a REXS model nor a saved KISSsoft calculation that can be read ({error})"
        ) from error


def _from_xml(data: bytes) -> dict[str, Any]:
    """In the layout of the JSON form."""

    def component(node: Any) -> dict[str, Any]:
        values = [
            each.attrib | {"value": [c.text for c in each.iter("c")] or (each.text or "").strip()}
            for each in node.iter("attribute")
        ]
        return node.attrib | {"attributes": values}

    root = ElementTree.fromstring(data)
    if root.find("components") is None:
        raise ValueError("it has no components")
    cases = root.findall("load_spectrum/load_case")
    return {
        "components": list(map(component, root.findall("components/component"))),
        "relations": [
            {"type": node.get("type"), "refs": [ref.attrib for ref in node]}
            for node in root.findall("relations/relation")
        ],
        "load_spectrum": {"load_cases": [{"components": list(map(component, c))} for c in cases]},
    }


def _attributes(component: dict[str, Any]) -> Attributes:
    def value(attribute: dict[str, Any]) -> Any:
        return next((v for k, v in attribute.items() if k not in ("id", "unit", "origin")), None)

    return {a["id"]: (value(a), a.get("unit") or "") for a in component.get("attributes") or []}


def _model(tree: dict[str, Any]) -> Model:
    components = {
        str(c["id"]): Component(
            str(c["type"]), str(c.get("name") or f"{c['type']} {c['id']}"), _attributes(c)
        )
        for c in tree["components"]
    }
    for case in (tree.get("load_spectrum") or {}).get("load_cases") or []:
        for each in case.get("components") or []:
            if str(each["id"]) in components:
                components[str(each["id"])].load_cases.append(_attributes(each))
    relations = [
        (
            r["type"],
            {
                ref["role"]: components[i]
                for ref in r["refs"]
                if (i := str(ref["id"])) in components
            },
        )
        for r in tree["relations"]
    ]
    return Model(components, relations)
