"""Whether two runs agree, within tolerances that another machine's mesh and BLAS stay inside."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import compress
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from gearstiff.analytic.errors import InputError
from gearstiff.analytic.results.curve import GEAR_NAMES, ROOT_STRESS_KEYS
from gearstiff.analytic.results.shown import Shown
from gearstiff.workflow.files import read_json
from gearstiff.workflow.inputs.keys.coefficients import SNAPSHOT
from gearstiff.workflow.inputs.reading.arguments import checks_types
from gearstiff.workflow.pair.method_errors import ERROR_COLUMNS, NOISE_COLUMNS
from gearstiff.workflow.pair.solutions import NEIGHBOURS, RESULT_COLUMNS
from gearstiff.workflow.study.database import read_table
from gearstiff.workflow.study.releases import earlier_manifest, may_predate

Key = tuple[str, ...]
RELATIVE, POINTS, ABSOLUTE = "%", "points", "absolute"
RESULT_TOLERANCES = {
    "position": (1e-6, ABSOLUTE),
    "stiffness_N_per_m": (0.2, RELATIVE),
    "transmission_error_um": (0.2, RELATIVE),
    "shaft_to_shaft_error_um": (0.2, RELATIVE),
    "pinion_deflection_um": (0.2, RELATIVE),
    "gear_deflection_um": (0.2, RELATIVE),
    "tangent_stiffness_N_per_m": (2.0, RELATIVE),
    "peak_pressure_MPa": (2.0, RELATIVE),
    **dict.fromkeys(("face_load_factor", *ROOT_STRESS_KEYS[:2]), (1.0, RELATIVE)),
    **dict.fromkeys(NEIGHBOURS, (0.005, ABSOLUTE)),
}
ERROR_TOLERANCE = 0.3  # percentage points, or that many per 10 of a large error
COEFFICIENT_TOLERANCE = 0.5


@dataclass(frozen=True)
class Check:
    quantity: str
    unit: str
    compared: int
    largest: float
    tolerance: float

    @property
    def passed(self) -> bool:
        return self.largest <= self.tolerance


@dataclass(repr=False)
class Verification(Shown):
    """The comparison of two runs, as `verify` returns it.

    Its plot shows how much of each tolerance is used.

    Attributes
    ----------
    passed
        Whether the runs agree.
    checks
        For each ``quantity``: the number of values ``compared``, the ``largest`` difference, the
        ``tolerance``, the ``unit`` of both, and whether it ``passed``.
    drift
        A sentence for each thing that differs.
    notes
        A sentence for each thing that only one run holds, where that is allowed.

    Examples
    --------
    >>> import gearstiff
    >>> gearstiff.verify(gearstiff.run("paper").folder).drift
    []
    """

    checks: list[Check] = field(default_factory=list)
    drift: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def passed(self) -> bool:
        return not self.drift

    def summary(self) -> list[str]:
        return ["The runs agree."] if self.passed else ["The runs differ.", *self.drift[:3]]

    def to_dataframe(self) -> Any:
        """A row for each of the ``checks``."""
        return pd.DataFrame([vars(check) | {"passed": check.passed} for check in self.checks])

    def compare(
        self, quantity: str, ours: Any, theirs: Any, tolerance: float, unit: str, labels: Any
    ) -> None:
        ours, theirs = np.asarray(ours, float), np.asarray(theirs, float)
        scale = {
            RELATIVE: abs(theirs) / 100 + 1e-300,
            POINTS: np.maximum(abs(theirs) / 10, 1),
            ABSOLUTE: 1,
        }
        difference = np.nan_to_num(abs(ours - theirs) / scale[unit], nan=np.inf, posinf=np.inf)
        difference[np.isnan(ours) & np.isnan(theirs)] = 0
        self.checks.append(
            Check(quantity, unit, ours.size, float(difference.max(initial=0)), tolerance)
        )
        if not self.checks[-1].passed:
            worst = np.unravel_index(difference.argmax(), difference.shape)
            self.drift.append(
                f"{quantity} of {labels[worst[0]]}: {ours[worst]:.6g}, not {theirs[worst]:.6g}"
            )


@checks_types
def verify(folder: str | PathLike[str], other: str | PathLike[str] | None = None) -> Verification:
    """Check that two runs agree, within tolerances that allow for another machine.

    Parameters
    ----------
    folder
        The folder of a finished run.
    other
        The folder of another run. By default it is the reference run of the study ``paper``, which
        comes with gearstiff.

    Returns
    -------
    Verification
        The largest difference in each quantity, beside its tolerance.

    Examples
    --------
    >>> import gearstiff
    >>> gearstiff.verify(gearstiff.run("paper").folder).passed
    True
    """
    ours, theirs = Path(folder), Path(other) if other else SNAPSHOT
    result = Verification()
    for name, check in (
        ("database.csv", _database),
        ("coefficients.json", _coefficients),
        ("crosscheck.csv", _crosscheck),
    ):
        for path in (ours / name, theirs / name):
            if not path.is_file():
                raise InputError(f"{path} is missing; give the folder of a finished run")
        try:
            check(result, ours / name, theirs / name)
        except (ValueError, KeyError, TypeError) as error:
            raise InputError(
                f"{ours / name} or {theirs / name} is damaged ({error}); run it again"
            ) from error
    return result


def _sort_missing(result: Verification, ours: Path, theirs: Path, missing: list[Key]) -> None:
    """What only `theirs` holds is drift, unless it did not exist when `ours` was written."""
    earlier = earlier_manifest(ours, theirs)
    failed = {failure["case"] for failure in earlier["failures"]} if earlier else set()
    for key in missing:
        if earlier and not failed.intersection(key):
            result.notes.append(f"not yet in that release's {ours.name}: {', '.join(key)}")
        else:
            result.drift.append(f"missing from {ours.name}: {', '.join(key)}")


def _matched(
    result: Verification, ours: Path, theirs: Path, keys: list[str]
) -> tuple[Any, Any, list[str]]:
    """The rows and columns that both tables hold, and a label for each row."""
    tables = []
    for table in map(read_table, (ours, theirs)):
        table["load"] = table["force_N"].map("{:.6g} N".format)
        tables.append(table.assign(row=table.groupby(keys).cumcount()).set_index([*keys, "row"]))
    first, second = tables
    rows, columns = (
        second.index.intersection(first.index),
        second.columns.intersection(first.columns),
    )

    def only_in(table: Any) -> list[Key]:
        lone = table.index.difference(rows).droplevel("row").unique()
        return [*((f"the column {name}",) for name in table.columns.difference(columns)), *lone]

    result.notes += [f"new in {ours.name}: {', '.join(key)}" for key in only_in(first)]
    _sort_missing(result, ours, theirs, only_in(second))
    if rows.empty:
        result.drift.append(f"the two {ours.name} have no case in common")
    labels = [", ".join(map(str, key[:-1])) for key in rows]
    return first.loc[rows, columns], second.loc[rows, columns], labels


def _straddle(version: str, ours: Path, theirs: Path) -> bool:
    return may_predate(version, ours) != may_predate(version, theirs)


def _sloped_flanks(inputs: Any, first: Any, _: Any) -> Any:
    """Before 0.4.0, the contact's normal left out the slope of one of the two ground flanks."""
    sloped = (inputs.filter(like="_tip_relief_amount_um") > 0).all(axis=1)
    sloped |= (inputs.filter(regex="_(profile_slope|twist)_um$").fillna(0) != 0).any(axis=1)
    sloped |= (inputs.filter(like="_modifications").fillna("") != "").any(axis=1)
    return first.index.get_level_values("case").isin(inputs.index[sloped])


def _cracks_solved_anew(inputs: Any, first: Any, second: Any) -> Any:
    """Before 0.4.0, neither `fem-3d` nor `slicing` took a crack."""
    faults = inputs.filter(like="_faults").astype(str).agg("".join, axis=1)
    solvers = first.columns.intersection(["solver", "reference"])
    anew = (first[solvers] != second[solvers]).any(axis=1)
    if "method" in first.index.names:
        anew |= first.index.get_level_values("method") == "slicing"
    cracked = faults.index[faults.str.contains("crack")]
    return anew & first.index.get_level_values("case").isin(cracked)


CHANGED_ROWS = {
    "cases with sloping flanks, whose results were corrected in 0.4.0": _sloped_flanks,
    "cracks by fem-3d or slicing, which are new in 0.4.0": _cracks_solved_anew,
}


def _without_changed_rows(
    result: Verification, ours: Path, theirs: Path, first: Any, second: Any, labels: list[str]
) -> tuple[Any, Any, list[str]]:
    """The inputs of the newer run tell which rows those are."""
    newer = (theirs if may_predate("0.4.0", ours) else ours).with_name("database.csv")
    if not (_straddle("0.4.0", ours, theirs) and newer.exists()):
        return first, second, labels
    inputs = read_table(newer).drop_duplicates("case").set_index("case")
    for words, rows_of in CHANGED_ROWS.items():
        if (changed := rows_of(inputs, first, second)).any():
            result.notes.append(f"not compared in {ours.name}: {words}")
        first, second, labels = first[~changed], second[~changed], list(compress(labels, ~changed))
    return first, second, labels


def _database(result: Verification, ours: Path, theirs: Path) -> None:
    first, second, labels = _matched(result, ours, theirs, ["case", "load", "kind"])
    if may_predate("0.2.0", ours) or may_predate("0.2.0", theirs):
        # It gave the unbounded pressure on a sharp edge, which no other run can match.
        on_edge = (first["tip_corner_load_share"] > 0) | (second["tip_corner_load_share"] > 0)
        for gear in GEAR_NAMES:
            kinked = first[f"{gear}_tip_relief_exponent"] < 2
            on_edge |= kinked & (first[f"{gear}_tip_relief_amount_um"] > 0)
        for table in (first, second):
            table["peak_pressure_MPa"] = table["peak_pressure_MPa"].mask(on_edge)
    solid = first["solver"] == "fem-3d"
    if solid.any() and _straddle("0.3.0", ours, theirs):
        result.notes.append("not compared: the root stress of fem-3d, which 0.3.0 has corrected")
        for table in (first, second):
            table.loc[solid, table.columns.intersection(ROOT_STRESS_KEYS)] = np.nan
    if "pinion_faults" in first and _straddle("0.4.0", ours, theirs):
        faulty = first["pinion_faults"] + first["gear_faults"] != ""
        if (alone := faulty & (first.index.get_level_values("kind") == "single_pair")).any():
            result.notes.append(
                "not compared: the single-pair curves of cases with faults, which were those of "
                "undamaged teeth before 0.4.0"
            )
            first, second, labels = first[~alone], second[~alone], list(compress(labels, ~alone))
    first, second, labels = _without_changed_rows(result, ours, theirs, first, second, labels)
    for column, (tolerance, unit) in RESULT_TOLERANCES.items():
        if column in first:
            result.compare(column, first[column], second[column], tolerance, unit, labels)
    inputs = second.select_dtypes("number").columns.difference([*RESULT_COLUMNS, "case_id"])
    result.compare("inputs", first[inputs], second[inputs], 1e-4, RELATIVE, labels)


def _crosscheck(result: Verification, ours: Path, theirs: Path) -> None:
    first, second, labels = _matched(result, ours, theirs, ["method", "case", "load"])
    first, second, labels = _without_changed_rows(result, ours, theirs, first, second, labels)
    if (is_older := may_predate("0.3.0", ours)) != may_predate("0.3.0", theirs):
        status = (first if is_older else second)["status"]
        learnt = (status != "ok") & (status.index.get_level_values("method") == "extended")
        if learnt.any():
            result.notes.append("not compared: extended beyond the range that it had before 0.3.0")
            first, second, labels = first[~learnt], second[~learnt], list(compress(labels, ~learnt))
    if "fe_stiffness_loss_pct" in first and _straddle("0.4.0", ours, theirs):
        alone = [column for column in first if column.startswith("single_pair_")]
        for table in (first, second):
            table.loc[table["fe_stiffness_loss_pct"].notna(), alone] = np.nan
    errors = [column for column in (*ERROR_COLUMNS, *NOISE_COLUMNS) if column in first]
    harmonics = [column for column in errors if column.startswith(("harmonic", "transmission"))]
    others = [column for column in errors if column not in harmonics]
    result.compare("method errors", first[others], second[others], ERROR_TOLERANCE, POINTS, labels)
    result.compare(
        "harmonic errors", first[harmonics], second[harmonics], 10 * ERROR_TOLERANCE, POINTS, labels
    )
    changed = pd.Series(labels)[(first["status"] != second["status"]).to_numpy()]
    # A later release may warn where an earlier one did not; the errors above must still agree.
    found = result.notes if earlier_manifest(ours, theirs) else result.drift
    found += [f"the status of {label} changed" for label in changed]


def _fitted_values(fit: dict[str, Any], teeth_range: Any) -> Iterator[tuple[str, float]]:
    """Cz and Calpha are compared by value, since their coefficients trade off."""
    yield from ((f"{part}.{name}", fit[part][name]) for part in ("tooth", "pair") for name in "AB")
    for term in fit["extended"]["terms"]["parabola"] if "extended" in fit else ():
        yield f"extended.{'A' if term['term'] else 'B'}", term["coefficient"]
    for teeth in np.linspace(teeth_range[0], teeth_range[1], 5):
        yield f"Cz({teeth:g})", sum(fit["Cz"][f"z{power}"] * teeth**power for power in range(4))
    for angle, terms in fit["Calpha"].items():
        yield from (
            (f"Calpha({angle} deg, n = {n})", terms["n2"] * n**2 + terms["n0"]) for n in (0, 0.7)
        )


def _coefficients(result: Verification, ours: Path, theirs: Path) -> None:
    fits = read_json(ours), read_json(theirs)
    lows, highs = zip(*(fit["Cz"]["teeth"] for fit in fits), strict=True)
    first, second = (dict(_fitted_values(fit, (max(lows), min(highs)))) for fit in fits)
    _sort_missing(result, ours, theirs, [(name,) for name in second if name not in first])
    names = [name for name in second if name in first]
    found, expected = ([values[name] for name in names] for values in (first, second))
    result.compare("coefficients", found, expected, COEFFICIENT_TOLERANCE, RELATIVE, names)
