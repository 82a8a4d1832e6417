"""A gearbox's meshes, which work together and are no rival designs."""

from collections.abc import Iterator

import numpy as np

from gearstiff.workflow.report.chapters.designs import (
    MOST_ROWS,
    results_table,
    summaries,
    warnings_table,
)
from gearstiff.workflow.report.page import Block, Heading, Table, number
from gearstiff.workflow.report.results import Results

HEADER = (
    "Stage",
    "Teeth",
    "Module (mm)",
    "Pinion's speed (rpm)",
    "Gear's speed (rpm)",
    "Pinion's torque (N m)",
    "Gear's torque (N m)",
    "Mesh frequency (Hz)",
    "Mesh order",
)


def chapter(results: Results) -> Iterator[Block]:
    cases, stated = results.cases.head(MOST_ROWS), results.plan["study"]["mesh_orders"]
    ratio = cases["gear_teeth"].abs() / cases["pinion_teeth"]
    frequency = cases["pinion_teeth"] * cases["speed_rpm"] / 60
    if stated:
        orders, turn = cases["case"].map(lambda name: stated.get(name, np.nan)), "the input shaft"
    else:
        orders, turn = 60 * frequency / cases["speed_rpm"].iloc[0], "the first stage's pinion"
        orders.iloc[0] = cases["pinion_teeth"].iloc[0]
    speed, torque = cases["speed_rpm"], cases["torque_Nm"]
    columns = cases["module_mm"], speed, speed / ratio, torque, torque * ratio, frequency, orders
    rows = [
        [
            case["case"],
            f"{case['pinion_teeth']}/{number(case['gear_teeth'], 'd')}",
            *(number(each[n], ".6g" if each[n] >= 1e5 else ".5g") for each in columns),
        ]
        for n, case in cases.iterrows()
    ]
    yield Heading("The stages")
    caption = (
        "The speeds and torques of each mesh, with losses ignored. The mesh order is the number "
        f"of mesh cycles in one revolution of {turn}. In a planetary stage, the speeds are "
        "relative to the carrier, and the torques are those of a single mesh."
    )
    yield Table(caption, HEADER, rows)
    found = summaries(results)
    yield results_table(found, found[[]], len(results.cases), "Stage")
    yield from warnings_table(results)
