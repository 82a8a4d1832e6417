"""Writes the pages of docs/reference/ from the code, each time that the manual is built."""

import inspect
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

import typer.main
from pydantic.fields import FieldInfo
from sphinx.application import Sphinx

import gearstiff
from gearstiff.analytic.diagnostics import EITHER
from gearstiff.analytic.wording import catalogue
from gearstiff.workflow.commands import main
from gearstiff.workflow.inputs.keys.case import Case
from gearstiff.workflow.inputs.keys.flank_keys import MOST_GRID_LINES, CoastInput
from gearstiff.workflow.inputs.keys.stage import SHARED, StageCase
from gearstiff.workflow.inputs.keys.study import RunSettings, Study
from gearstiff.workflow.inputs.reading import limits
from gearstiff.workflow.inputs.reading.sections import Section, other_unit
from gearstiff.workflow.outputs.templates import filled
from gearstiff.workflow.pair.method_table import METHODS
from gearstiff.workflow.study.columns import input_columns

HERE = Path(__file__).parent
Row = dict[str, str]
# The public methods of the public classes.
METHOD_NAMES = ("__call__", "fourier", "signal", "as_written", "plot", "to_dataframe", "to_dict")


def _within(kind: Any) -> Iterator[Any]:
    """A type, and all the types and constraints that it is made of."""
    yield kind
    for part in kind.metadata if isinstance(kind, FieldInfo) else get_args(kind):
        yield from _within(part)


def _number(value: float) -> str:
    return re.sub(r"e\+?(-?)0*", r"e\1", f"{value:g}").replace("-", "−", value < 0)


def _allowed(field: FieldInfo) -> str:
    parts = [*_within(field), *_within(field.annotation)]
    if words := [w for part in parts if get_origin(part) is Literal for w in get_args(part)]:
        return ", ".join(f"`{word}`" for word in words)
    if bool in parts:
        return "`true`, `false`"
    bounds = {
        name: _number(getattr(part, name))
        for part in parts
        for name in ("ge", "gt", "le")
        if hasattr(part, name)
    }
    if "le" not in bounds:
        return ""
    return f"{bounds.get('ge') or 'over ' + bounds['gt']} to {bounds['le']}"


def _default(field: FieldInfo) -> str:
    if field.is_required():
        return "required"
    value = field.default
    if isinstance(value, tuple):
        value = value[0] if value else None
    if isinstance(value, bool | str):
        return f"`{str(value).lower()}`" if value != "" else ""
    lowest = max((getattr(each, "ge", 0) for each in field.metadata), default=0)
    return f"{value:g}" if isinstance(value, int | float) and value >= lowest else ""


def _inner(section: type[Section], name: str) -> type[Section] | None:
    """The coast flank's sections are those of the gear, and are described there."""
    return (
        None if section is CoastInput else section.subsection(name) or section.listed_section(name)
    )


def sections(top: type[Section]) -> list[dict[str, Any]]:
    """Each kind of section once, headed by the keys under which it first stands."""
    names: dict[type[Section], list[str]] = {}

    def visit(section: type[Section], keys: list[str]) -> None:
        names[section] = keys
        for name in section.model_fields:
            if (inner := _inner(section, name)) and inner not in names:
                visit(inner, [k for k in section.model_fields if _inner(section, k) is inner])

    def rows(section: type[Section]) -> Iterator[Row]:
        for name, field in section.model_fields.items():
            inner = _inner(section, name)
            yield {
                "key": f"[`{name}`](#{'-and-'.join(names[inner])})" if inner else f"`{name}`",
                "default": _default(field),
                "allowed": _allowed(field),
                "meaning": field.description or "",
                "twin": (other_unit(name) or [""])[0],
            }

    visit(top, [])
    return [
        {"keys": keys, "about": (section.__doc__ or "").splitlines()[0], "rows": [*rows(section)]}
        for section, keys in names.items()
    ]


def stage_sections() -> list[dict[str, Any]]:
    """Without what a stage has in common with a case."""
    top, *inner = sections(StageCase)
    rows = [row for row in top["rows"] if row["key"].strip("[`").partition("`")[0] not in SHARED]
    for row in rows:
        row["key"] = row["key"].replace("#sun-and-planet-and-ring", "#pinion-and-gear")
    own = [each for each in inner if each["keys"] in (["planets"], ["tolerances"])]
    return [top | {"rows": rows}, *own]


def _with_options_as_code(text: str) -> str:
    return re.sub(r"(`.*?`)|(--[\w-]*)", lambda found: found[1] or f"`{found[2]}`", text)


def commands() -> dict[str, list[dict[str, Any]]]:
    """By purpose, as `gearstiff --help` lists them."""
    known = typer.main.get_command(main.app).commands

    def described(name: str) -> dict[str, Any]:
        command = known[name]
        arguments = [each for each in command.params if each.param_type_name == "argument"]
        rows = []
        for each in command.params:
            value = "" if getattr(each, "is_flag", False) else each.metavar or "VALUE"
            words = [value] if each in arguments else [each.opts[0], value]
            has_default = each.default not in (None, False) and each not in arguments
            default = f" The default is {each.default}." if has_default else ""
            meaning = _with_options_as_code(f"{each.help}{default}")
            rows.append({"name": " ".join(words).strip(), "meaning": meaning})
        usage = " ".join(["gearstiff", name, *(each.metavar for each in arguments)])
        return {"name": name, "about": inspect.cleandoc(command.help), "usage": usage, "rows": rows}

    return {purpose: [*map(described, group)] for purpose, group in main.COMMANDS.items()}


def remarks(name: str) -> str:
    """What the docstring of a public name says between its first line and its first list."""
    doc = inspect.getdoc(getattr(gearstiff, name)) or ""
    said = " ".join(re.split(r"\n\w+\n-+\n", doc)[0].splitlines()[1:]).replace("``", "`")
    return " ".join(each for each in re.split(r"(?<=\.) +", said.strip()) if "panel" not in each)


def attributes(name: str) -> Iterator[Row]:
    """The list under "Attributes" or "Keys" in the docstring of a public name."""
    doc = inspect.getdoc(getattr(gearstiff, name)) or ""
    listed = re.split(r"\n(?:Attributes|Keys)\n-+\n", doc)[1].partition("\n\n")[0]
    for keys, meaning in re.findall(r"^(\S.*)\n((?: .*\n?)+)", listed, re.M):
        yield {
            "keys": ", ".join(f"`{key}`" for key in keys.partition(" : ")[0].split(", ")),
            "meaning": " ".join(meaning.split()).replace("``", "`"),
        }


def sentence(template: str) -> str:
    """A diagnostic as the terminal words it, with the name of each value in its place."""
    text = EITHER.sub(r"\1", template).replace("{um}", "um")
    return re.sub(r"\{(\w+)[^}]*\}", r"*[\1]*", _with_options_as_code(text))


def public_names() -> dict[str, list[str]]:
    groups: dict[str, list[str]] = {"calls": [], "writers": [], "classes": [], "errors": []}
    for name in sorted(gearstiff.__all__, key=str.lower):
        if inspect.isclass(each := getattr(gearstiff, name)):
            groups["errors" if issubclass(each, Exception) else "classes"].append(name)
        else:
            groups["writers" if name.startswith("write_") else "calls"].append(name)
    return groups


def public_methods(name: str) -> list[str]:
    return [key for key in METHOD_NAMES if key in dir(getattr(gearstiff, name))]


def pages() -> dict[str, str]:
    context = {
        "case": sections(Case),
        "stage": stage_sections(),
        "shared": SHARED,
        "study": sections(Study),
        "settings": sections(RunSettings),
        "limits": limits,
        "most_grid_lines": MOST_GRID_LINES,
        "commands": commands(),
        "methods": METHODS.values(),
        "remarks": remarks,
        "attributes": attributes,
        "inputs": input_columns(gearstiff.load_case(gearstiff.example("first-gear"))),
        "catalogue": catalogue,
        "sentence": sentence,
        "names": public_names(),
        "public_methods": public_methods,
    }
    return {path.stem: filled(path, **context) for path in sorted(HERE.glob("*.md.j2"))}


def _write(app: Sphinx) -> None:
    for name, text in pages().items():
        Path(app.srcdir, "reference", name).write_text(text, "utf-8", newline="\n")


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("builder-inited", _write)
    return {"parallel_read_safe": True}
