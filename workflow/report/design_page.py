"""One offline page on an optimum, or on a pair's tolerances."""

from os import PathLike
from pathlib import Path

from gearstiff.analytic.errors import InputError
from gearstiff.workflow.inputs.reading.arguments import checks_types
from gearstiff.workflow.outputs.result_files import check_replaceable
from gearstiff.workflow.pair.geometry import geometry
from gearstiff.workflow.pair.optimum import Optimum
from gearstiff.workflow.pair.tolerance import Scatter
from gearstiff.workflow.report import optimum_page, scatter_page
from gearstiff.workflow.report.page import lone_items, write_lone_page
from gearstiff.workflow.report.pair_page import inputs


@checks_types
def write_page(result: Optimum | Scatter, path: str | PathLike[str]) -> None:
    """Write the result of `optimise` or `tolerance` as one self-contained HTML page.

    Parameters
    ----------
    result
        An `Optimum` or a `Scatter`.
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
        subject, chapters = "optimised flanks", optimum_page.chapters(result)
    elif isinstance(result, Scatter):
        subject, chapters = "tolerances", scatter_page.chapters(result)
    else:
        raise InputError("result must be one of optimise or of tolerance", "result")
    check_replaceable(Path(path))
    blocks = [*chapters, *inputs.chapter(result.case, geometry(result.case))]
    title = f"{result.case.name or 'Gear pair'}: {subject}"
    write_lone_page(Path(path), title, lone_items(blocks))
