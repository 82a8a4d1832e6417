"""The layout of database.csv, and reading it a part at a time."""

from collections.abc import Callable, Iterator
from math import degrees
from pathlib import Path
from typing import Any

import pandas as pd

from gearstiff.analytic.geometry.gear import Gear, TipRelief
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.result import Request
from gearstiff.workflow.inputs.build import build
from gearstiff.workflow.inputs.case import Case
from gearstiff.workflow.study.plan import Entry

TEXT_COLUMNS = ("case", "group", "solver", "kind", "plane", "method", "reference", "status", "note")
CHUNK_ROWS = 5000


def input_columns(case: Case) -> dict[str, Any]:
    """Every input, with its default filled in."""
    pair, force = build(case)
    columns = {
        "module_mm": float(pair.module_mm),
        "pressure_angle_deg": float(case.pressure_angle_deg),
        "helix_angle_deg": degrees(pair.helix_angle),
        "face_width_mm": float(pair.face_width_mm),
        "center_distance_mm": pair.centre_distance * pair.module_mm,
        "force_N": float(force),
        "torque_Nm": force / pair.force_from_torque(1.0),
        "plane": pair.plane,
        "lead_mismatch_um": float(pair.lead_mismatch_um),
        "contact_ratio": pair.contact_ratio,
        "overlap_ratio": pair.overlap_ratio,
    }
    for name, gear in (("pinion", pair.pinion), ("gear", pair.gear)):
        columns |= {f"{name}_{k}": v for k, v in _gear_columns(gear, pair.module_mm).items()}
    return columns


def _gear_columns(gear: Gear, module: float) -> dict[str, Any]:
    shape, relief = gear.shape, gear.tip_relief or TipRelief(0.0, 0.0)
    return {
        "teeth": shape.teeth,
        "profile_shift": shape.shift,
        "bore_diameter_mm": 2 * shape.bore_radius * module,
        "root_diameter_mm": 2 * shape.root_radius * module,
        "tip_diameter_mm": 2 * shape.tip_radius * module,
        "addendum": round(shape.tip_radius - shape.pitch_radius - shape.shift, 9),
        "dedendum": shape.rack.dedendum,
        "rack_tip_radius": shape.rack.tip_radius,
        "youngs_modulus_GPa": gear.material.youngs_modulus_MPa / 1e3,
        "poisson_ratio": gear.material.poisson_ratio,
        "tip_relief_amount_um": 1e3 * relief.amount * module,
        "tip_relief_length_mm": relief.length * module,
        "tip_relief_exponent": float(relief.exponent),
        "lead_crowning_um": float(gear.lead_crowning_um),
        "web_width_mm": gear.web.width_mm if gear.web else 0.0,
        "web_rim_thickness_mm": gear.web.rim_thickness_mm if gear.web else 0.0,
    }


def read_table(path: Path, **options: Any) -> Any:
    """Names stay text, even `NA` or `007`; an empty number is NaN."""
    header = pd.read_csv(path, nrows=0).columns
    return pd.read_csv(
        path,
        dtype={column: str for column in header if column in TEXT_COLUMNS},
        keep_default_na=False,
        na_values={column: [""] for column in header if column not in TEXT_COLUMNS},
        **options,
    )


def read_rows(folder: Path, select: Callable[[pd.DataFrame], pd.DataFrame]) -> pd.DataFrame:
    """What `select` keeps of the database, without ever holding the rest."""
    with read_table(folder / "database.csv", chunksize=CHUNK_ROWS) as chunks:
        return pd.concat([select(chunk) for chunk in chunks])


def each_case(folder: Path, entries: Iterator[Entry]) -> Iterator[tuple[Entry, pd.DataFrame]]:
    """The rows of one case and load at a time."""
    for rows in _by_case_id(folder):
        case_id = rows["case_id"].iloc[0]
        yield next(entry for entry in entries if entry.id == case_id), rows


def _by_case_id(folder: Path) -> Iterator[pd.DataFrame]:
    pending = None
    with read_table(folder / "database.csv", chunksize=CHUNK_ROWS) as chunks:
        for chunk in chunks:
            *whole, pending = (rows for _, rows in pd.concat([pending, chunk]).groupby("case_id"))
            yield from whole
    yield pending


def requested(
    rows: pd.DataFrame, pair: GearPair, force: float, kind: str
) -> tuple[Request, pd.DataFrame]:
    """One case's rows of this kind, and the request that they answer."""
    chosen, alone = rows[rows["kind"].to_numpy() == kind], kind == "single_pair"
    position = chosen["position"].to_numpy()
    # Rounding may have put an end just off the path.
    return Request(pair, force, position.clip(*pair.path) if alone else position, alone), chosen
