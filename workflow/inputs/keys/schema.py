"""JSON Schemas of the case and study files, for completion in editors."""

from typing import Any

from gearstiff.workflow.inputs.keys.case import AUTOMATIC, Case
from gearstiff.workflow.inputs.keys.flat import LOADS, RUN_KEYS, all_keys
from gearstiff.workflow.inputs.keys.stage import StageCase
from gearstiff.workflow.inputs.keys.study import RunSettings, Study
from gearstiff.workflow.inputs.reading.sections import Section, other_unit

DIALECT = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
SHORTHANDS = {
    "double_helical": ["boolean"],
    "broken": ["boolean"],
    "profile_deviation": ["string", "array"],
    "lead_deviation": ["string", "array"],
    "topography": ["string"],
    "hold": ["string"],
    "planets": ["integer"],
}
BOUNDS = {"ge": "minimum", "le": "maximum", "gt": "exclusiveMinimum", "max_length": "maxLength"}


def _standard(node: Any) -> Any:
    """pydantic leaves bounds under its own names where a validator comes first."""
    if isinstance(node, dict):
        return {BOUNDS.get(key, key): _standard(value) for key, value in node.items()}
    return list(map(_standard, node)) if isinstance(node, list) else node


def _build(model: type[Section]) -> None:
    """Before 2.14, pydantic cannot write a default whose model it has put off building."""
    model.model_rebuild()
    for inner in filter(None, map(model.subsection, model.model_fields)):
        _build(inner)


def _schema(model: type[Section]) -> dict[str, Any]:
    _build(model)
    schema = _standard(model.model_json_schema())
    for section in (schema, *schema.get("$defs", {}).values()):
        for name in list(section["properties"]):
            if unit := other_unit(name):
                section["properties"][unit[0]] = {
                    "type": section["properties"][name].get("type", "number"),
                    "description": f"In place of {name}.",
                }
                if name in section.get("required", ()):
                    section["required"].remove(name)
                    section.setdefault("allOf", []).append(
                        {"oneOf": [{"required": [n]} for n in (name, unit[0])]}
                    )
            if name in AUTOMATIC and "span_mm" in section["properties"]:
                section["properties"][name] = {
                    "anyOf": [section["properties"][name], {"const": "auto"}]
                }
            if name in ("pitch_errors_um", "duty"):  # or the name of a table
                section["properties"][name]["type"] = ["array", "string"]
            if name == "minimise":
                one = section["properties"][name]["items"]
                section["properties"][name]["anyOf"] = [one, {"type": "array", "items": one}]
                del section["properties"][name]["type"]
            for kind in SHORTHANDS.get(name, ()):
                spec = section["properties"][name]
                if "$ref" in spec:
                    spec["anyOf"] = [{"$ref": spec.pop("$ref")}]
                spec["anyOf"].append({"type": kind})
    schema["properties"]["$schema"] = {"type": "string"}
    return DIALECT | schema


def case_schema() -> dict[str, Any]:
    return _schema(Case)


def study_schema() -> dict[str, Any]:
    schema, case, stage = _schema(Study), case_schema(), _schema(StageCase)
    partial = {
        name: {k: v for k, v in part.items() if k not in ("required", "allOf")}
        for name, part in (stage["$defs"] | case["$defs"]).items()
    }
    keys: dict[str, Any] = {key.name: {} for key in all_keys().values()}
    keys |= stage["properties"] | partial["GearInput"]["properties"] | case["properties"]
    for name in ("driver", "tolerances"):  # which differ between a pair and a stage
        keys[name] = {"anyOf": [keys[name], stage["properties"][name]]}
    keys |= {name: _schema(RunSettings)["properties"][name] for name in RUN_KEYS}
    for (load,) in LOADS:
        keys[load] = {"anyOf": [keys[load], {"type": "array", "items": keys[load]}]}
    sweep = {
        "type": "object",
        "properties": {name: {"type": "array"} for name in keys if name != "$schema"},
    }
    schema["$defs"] |= partial | {
        "Sweep": sweep,
        "Changes": {"type": "object", "properties": keys | {"sweep": {"$ref": "#/$defs/Sweep"}}},
    }
    properties = schema["properties"]
    properties["base"]["$ref"], properties["sweep"]["$ref"] = "#/$defs/Changes", "#/$defs/Sweep"
    properties["cases"]["items"] = {"$ref": "#/$defs/Changes"}
    return schema
