"""One offline page on an optimum, or on a pair's tolerances."""

from os import PathLike
from pathlib import Path

from gearstiff.analytic.errors import InputError
from gearstiff.analytic.planetary.result import Planetary
from gearstiff.workflow.inputs.keys.case import Case
from gearstiff.workflow.inputs.reading.arguments import checks_types
from gearstiff.workflow.outputs.result_files import check_replaceable
from gearstiff.workflow.pair.geometry import geometry
from gearstiff.workflow.pair.optimum import Optimum
from gearstiff.workflow.pair.stage_tolerance import StageScatter
from gearstiff.workflow.pair.tolerance import Scatter
from gearstiff.workflow.report import optimum_page, scatter_page, stage_page
from gearstiff.workflow.report.page import lone_items, write_lone_page
from gearstiff.workflow.report.pair_page import inputs


@checks_types
def write_page(
    result: Optimum | Scatter | Planetary | StageScatter, path: str | PathLike[str]
) -> None:
    """Write the result of `optimise`, `tolerance` or `planetary` as one self-contained HTML page.

    Parameters
    ----------
    result
        An `Optimum`, `Scatter`, `Planetary` or `StageScatter`.
    path
        The file to write.

    Examples
    --------
    >>> import gearstiff
    >>> case = gearstiff.load_case(gearstiff.example("first-gear")).as_written()
    >>> case["tolerances"] = {"profile_slope_um": 6}
    >>> gearstiff.write_page(gearstiff.tolerance(case, samples=200), "scatter.html")
    """
    if isinstance(result, Optimum):
        title, blocks = "{}: optimised flanks", [*optimum_page.chapters(result)]
    elif isinstance(result, Scatter):
        title, blocks = "{}: tolerances", [*scatter_page.chapters(result)]
    elif isinstance(result, Planetary):
        title, blocks = "{}", [*stage_page.chapters(result)]
    elif isinstance(result, StageScatter):
        title, blocks = "{}: tolerances", [*stage_page.scatter_chapters(result)]
    else:
        raise InputError("result must be one of optimise, of tolerance or of planetary", "result")
    check_replaceable(Path(path))
    if is_pair := isinstance(result.case, Case):
        blocks += inputs.chapter(result.case, geometry(result.case))
    name = result.case.name or ("Gear pair" if is_pair else "Planetary stage")
    write_lone_page(Path(path), title.format(name), lone_items(blocks))
