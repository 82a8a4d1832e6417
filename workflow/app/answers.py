"""What the workers do for the page. Each function takes a document, and calls the library."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import gearstiff
from gearstiff.analytic.diagnostics import Diagnostic, distinct
from gearstiff.analytic.errors import GearstiffError
from gearstiff.analytic.planetary.result import Planetary
from gearstiff.analytic.results.curve import Curve
from gearstiff.workflow.app.document import Document, Place, value_at
from gearstiff.workflow.app.pattern_image import PatternImage, pattern_images
from gearstiff.workflow.app.scene import Scene, pair_scene, stage_scene
from gearstiff.workflow.inputs.building.stage_source import held_back, load_pair_or_stage
from gearstiff.workflow.inputs.keys.case import Case
from gearstiff.workflow.inputs.reading.text import reading_only
from gearstiff.workflow.pair.pattern import pattern_beside


@dataclass(frozen=True)
class Answer:
    """All that the page shows of one design."""

    document: Document
    written: Document  # with what the library derived
    result: Curve | Planetary
    scene: Scene
    diagnostics: list[Diagnostic]
    geometry: dict[str, Any] = field(default_factory=dict)
    patterns: dict[str, PatternImage] = field(default_factory=dict)  # by gear
    formulas: dict[str, Curve | str] = field(default_factory=dict)  # or why one does not apply

    def derived(self, place: Place) -> Any:
        """The value that the library gave to a key which the document leaves out."""
        if value_at(self.document, place) is not None:
            return None
        written = value_at(self.written, place)
        return value_at(self.geometry, place) if written is None else written


def _checked(document: Document) -> Any:
    with reading_only():
        return load_pair_or_stage(document)


def _formula(case: Case, method: str) -> Curve | str:
    try:
        return gearstiff.curve(case, method)
    except GearstiffError as error:
        return str(error)


def solve(document: Document, formulas: Sequence[str] = ()) -> Answer:
    with held_back() as said:
        case = _checked(document)
    with held_back():  # the results hold these warnings themselves
        if not isinstance(case, Case):
            stage = gearstiff.planetary(case)
            said = distinct(said + stage.diagnostics)
            return Answer(document, case.as_written(), stage, stage_scene(case), said)
        curve, geometry = gearstiff.curve(case), gearstiff.geometry(case)
        return Answer(
            document,
            case.as_written(),
            curve,
            pair_scene(case),
            distinct(
                [*said, *curve.diagnostics, *map(Diagnostic.from_dict, geometry["diagnostics"])]
            ),
            geometry,
            pattern_images(pattern_beside(case, curve)),
            {method: _formula(case, method) for method in formulas},
        )


def called(name: str, document: Document, options: dict[str, Any]) -> Any:
    """The result of the library's function of that name."""
    with held_back():
        return getattr(gearstiff, name)(_checked(document), **options)


def written(name: str, subject: Any, suffix: str) -> bytes:
    """The file that the library's function of that name writes of a document or a result."""
    write: Callable[[Any, Path], object] = getattr(gearstiff, name)
    with TemporaryDirectory() as folder, held_back():
        file = Path(folder, "download" + suffix)
        write(_checked(subject) if isinstance(subject, dict) else subject, file)
        return file.read_bytes()
