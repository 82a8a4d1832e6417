"""The validation study: assumptions, the papers' claims, a measurement, and mesh convergence."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from gearstiff.fem.plane.bodies import bodies
from gearstiff.fem.plane.compliance import body_mesh
from gearstiff.fem.plane.sweep import fem
from gearstiff.workflow.report.page import Block, Heading, Table, number
from gearstiff.workflow.report.results import Results
from gearstiff.workflow.report.sources import korta_mundo, strain_gauges
from gearstiff.workflow.report.sources.claims import claims_table
from gearstiff.workflow.report.sources.munro import MEASURED, reduced_stiffness
from gearstiff.workflow.report.sources.spur_claims import spur_claims

REFINEMENTS = (0.5, 1, 2, 4)


def chapter(results: Results) -> Iterator[Block]:
    yield Heading("The papers' claims")
    caption = (
        "The papers do not tabulate their own FE curves, so each claim is tested against our FE "
        "solution, which includes the coupling between neighbouring teeth. Where a claim says "
        "“about”, we allow 1.25 times the stated value."
    )
    yield claims_table(caption, spur_claims(results))
    yield assumptions(results)
    for case_id in results.named("Munro"):
        yield Heading("Measurements")
        yield _munro(results, case_id)
        yield strain_gauges.table()
    yield from korta_mundo.chapter(results)
    if ids := results.named("Ma 22/22", "Gearing 5", "FZG C"):
        yield Heading("FE mesh convergence")
        header = [
            "Case",
            "Relative element size",
            "Triangles per pinion tooth",
            "Single-pair stiffness at the pitch point (MN/m)",
        ]
        header += [
            "Single tooth pair, maximum difference (%)",
            "Full mesh cycle, maximum difference (%)",
        ]
        rows = [row for case_id in ids for row in _convergence(results, case_id)]
        yield Table(
            "The effect of the element size on the stiffness. The element size is relative to the "
            "default, and the differences are relative to the finest FE mesh.",
            header,
            rows,
        )


def assumptions(results: Results) -> Table:
    rows = [
        [
            c.case,
            f"{c.pinion_teeth}/{c.gear_teeth}",
            f"{c.pinion_bore_diameter_mm:g}/"
            f"{np.fmax(c.gear_bore_diameter_mm, c.gear_outer_diameter_mm):g}",
            f"{c.force_N:.5g}",
            c.plane,
            c.group,
        ]
        for c in results.cases.drop_duplicates("case").itertuples()
    ]
    header = [
        "Case",
        "Teeth",
        "Held at diameters (mm)",
        "Force (N)",
        "Plane stress or strain",
        "Source and assumptions",
    ]
    return Table(
        "The cases of this study. Unless the source specifies a basic rack, ISO 53 profile A is "
        "used. Above a pressure angle of 23°, its tool tip radius is reduced to the largest that "
        "fits, which gives a fully rounded tip.",
        header,
        rows,
        (0, 4, 5),
    )


def _munro(results: Results, case_id: int) -> Table:
    pair = results.request(case_id, 1).pair
    rows = [["Measured", *(f"{value:.2f}" for value in MEASURED.values()), "", ""]]
    for plane in ("stress", "strain"):
        ours = reduced_stiffness(replace(pair, plane=plane))
        errors = [
            number(100 * (ours[n] / measured - 1), "+.1f") for n, measured in MEASURED.items()
        ]
        rows.append([f"FE, plane {plane}", *(f"{ours[n]:.2f}" for n in MEASURED), *errors])
    caption = (
        "The stiffness of one tooth pair, in N/(mm µm), at two positions n, which are in base "
        "pitches from the pitch point. It is derived from the increase in deflection between 26 "
        "and 520 N/mm, with one and with two tooth pairs loaded. The measurements are from Munro, "
        "Palmer and Morrish, Proc. IMechE C 215 (2001) 793-803, as quoted in the repository "
        "molanocortes/OpenPhysicsAI. The face is only 3 modules wide, so plane stress is the "
        "appropriate model."
    )
    return Table(
        caption, ["", "n = 0.5", "n = 0", "Error at n = 0.5 (%)", "Error at n = 0 (%)"], rows
    )


def _convergence(results: Results, case_id: int) -> Iterator[list[str]]:
    requests = results.request(case_id, 21, True), results.request(case_id, 40)
    curves = {r: [fem(request, r).stiffness_N_per_m for request in requests] for r in REFINEMENTS}
    for refinement, own in curves.items():
        changes = [abs(a / b - 1).max() for a, b in zip(own, curves[REFINEMENTS[-1]], strict=True)]
        yield [
            results.cases.loc[case_id, "case"],
            f"{1 / refinement:g}",
            str(len(body_mesh(bodies(requests[0].pair, refinement)[0]).triangles)),
            f"{np.interp(0, requests[0].position, own[0]) / 1e6:.2f}",
            *(number(100 * change if change else np.nan, ".3f") for change in changes),
        ]
