"""`gearstiff report`: one offline page on one gear pair, fit to send and to print."""

from dataclasses import dataclass, field
from datetime import date
from importlib.metadata import version
from os import PathLike
from pathlib import Path

from gearstiff.analytic.diagnostics import Diagnostic, diagnostic, distinct
from gearstiff.analytic.errors import GearstiffError, InputError
from gearstiff.workflow.inputs.building.build import CaseSource, load_case
from gearstiff.workflow.inputs.keys.case import Case
from gearstiff.workflow.inputs.reading.arguments import checks_types
from gearstiff.workflow.outputs.result_files import check_replaceable, result_file
from gearstiff.workflow.outputs.words import capital
from gearstiff.workflow.pair.compare import compare
from gearstiff.workflow.pair.curve import DEFAULT_POSITIONS
from gearstiff.workflow.pair.geometry import geometry
from gearstiff.workflow.pair.vibration import vibration
from gearstiff.workflow.parallel import process_map
from gearstiff.workflow.report.page import Block, Heading, Item, Paragraph, lone_items, lone_page
from gearstiff.workflow.report.pair_page import findings, inputs


@dataclass(frozen=True)
class _Sweep:
    items: list[Item] = field(default_factory=list)
    diagnostics: list[Diagnostic] = field(default_factory=list)
    dynamic_factors: dict[str, str] = field(default_factory=dict)


@checks_types
def write_report(case: CaseSource, path: str | PathLike[str]) -> list[str]:
    """One HTML page with the drawing, the inputs and all results. Returns its warnings."""
    checked, target = load_case(case), Path(path)
    if target.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{target}: a report's name must end in .html")
    check_replaceable(target)
    comparison = compare(checked, DEFAULT_POSITIONS)
    curve, drawn = next(iter(comparison.curves.values())), geometry(checked)
    with process_map(_swept, [checked] if checked.speed_rpm else []) as sweeps:
        details = lone_items(
            [
                *inputs.chapter(checked, drawn, curve),
                *findings.stiffness(curve),
                *findings.strength(curve),
                *findings.across_the_face(checked, curve),
                *findings.formulas(comparison),
            ]
        )
        swept = next(sweeps, _Sweep())
    warnings = distinct([*curve.diagnostics, *map(Diagnostic.from_dict, drawn["diagnostics"])])
    # The sweep repeats the curve's, with figures from positions of its own.
    known = {(each.code, each.key) for each in warnings}
    further = [each for each in swept.diagnostics if (each.code, each.key) not in known]
    opening: list[Block] = [
        Heading("Summary"),
        findings.summary(curve, drawn, swept.dynamic_factors),
    ]
    if warnings:
        opening += [Heading("Warnings"), *map(_as_a_sentence, warnings)]
    last = max(n for n, item in enumerate(details) if item["kind"] == "Heading")
    details[last:last] = swept.items + lone_items([*map(_as_a_sentence, further)])
    items = lone_items(opening) + details
    byline = f"Written on {date.today():%Y-%m-%d} by gearstiff {version('gearstiff')}"
    with result_file(target) as partial:
        partial.write_bytes(lone_page(checked.name or "Gear pair", byline, items).encode())
    return [each.plain for each in warnings + further]


def _as_a_sentence(warning: Diagnostic) -> Paragraph:
    return Paragraph(f"{capital(warning.plain)}.", "fault")


def _swept(case: Case) -> _Sweep:
    """A sweep that cannot be made does not cost the page. Faults would cost minutes."""
    assert case.speed_rpm
    try:
        swept = vibration(case.with_sound_teeth())
    except GearstiffError as error:
        return _Sweep(diagnostics=[diagnostic("no-sweep", "speed_rpm", reason=str(error))])
    return _Sweep(
        lone_items(list(findings.over_speed(swept, case))),
        swept.diagnostics,
        findings.dynamic_factors(swept, case),
    )
