"""What the solid model says: of slicing, of the load across the face, and of the plane models."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from gearstiff.fem.plane.sweep import fem
from gearstiff.fem.solid.sweep import fem_3d
from gearstiff.workflow.outputs import drawing
from gearstiff.workflow.outputs.curve_plots import draw_plane_of_action
from gearstiff.workflow.report.page import Block, Heading, Paragraph, Plot, Table, number
from gearstiff.workflow.report.results import Results, full_cycle
from gearstiff.workflow.study.cache import Cache

PICTURED = ("3D helix_angle_deg=24", "3D crowned", "LCR full relief")


def chapter(results: Results) -> Iterator[Block]:
    if not (results.cases["solver"] == "fem-3d").any():
        return
    yield Heading("Slicing compared with solid FE")
    if fit := results.coefficients.get("slicing"):
        yield Paragraph(
            "Slices computed by plane FE are exact for a very wide spur gear, so any error that "
            "they show comes from slicing itself. Independent slices miss three effects. The "
            "largest is that the axial force bends each gear body like a plate. In addition, a "
            "tooth spreads its load along the face width, and it is more compliant near its free "
            "end faces. Coupling the slices adds these three effects. Slices computed by the "
            "energy method have a further error, which that method also shows on spur gears: it "
            "counts the shared gear body again for every tooth pair."
        )
        rows = [
            [
                label,
                fit[key]["pairs"],
                *(
                    number(fit[key][kind][m])
                    for kind in ("uncoupled", "coupled")
                    for m in ("rms_error_pct", "largest_error_pct")
                ),
            ]
            for label, key in (("Training", "training"), ("Held out", "held_out"))
            if fit[key]["pairs"]
        ]
        header = [
            "Helical pairs",
            "Cases",
            "Uncoupled, RMS",
            "Uncoupled, worst case",
            "Coupled, RMS",
            "Coupled, worst case",
        ]
        yield Table(
            "The error in mean stiffness of plane FE slices relative to solid FE, in %. The "
            "coupling was fitted to the training pairs, and the held-out pairs took no part in "
            "the fit.",
            header,
            rows,
        )
        rows = [
            [name, number(value, ".4g"), f"{fit['standard_errors'][name]:g}"]
            for name, value in fit["coupling"].items()
        ]
        yield Table(
            "The coefficients of the coupling between slices.",
            ["Coefficient", "Value", "Standard error"],
            rows,
        )
    if ids := results.named(*PICTURED):
        yield _pictures(results, ids)
    if len(series := results.cases.index[results.cases["group"] == "plane"]) > 1:
        yield from _planes(results, list(series))


def _pictures(results: Results, ids: list[int]) -> Plot:
    figure, axes = drawing.panels(1, len(ids), width=4.2, height=3.8)
    for each, case_id in zip(axes, ids, strict=True):
        curve = fem_3d(
            results.request(case_id, 48), compliance=Cache(results.folder).solid_compliance
        )
        draw_plane_of_action(each, curve)
        each.set_title(drawing.literal(results.cases.loc[case_id, "case"]))
    return Plot(
        "plane-of-action",
        "The load distribution over the plane of action, computed by solid FE.",
        figure,
    )


def _planes(results: Results, ids: list[int]) -> Iterator[Block]:
    cycles, rows = full_cycle(results.rows(ids)), []
    for case_id in ids:
        solid = cycles[cycles["case_id"] == case_id]
        request = results.request(case_id, solid["position"].to_numpy())
        planes = (
            fem(replace(request, pair=replace(request.pair, plane=plane)))
            for plane in ("stress", "strain")
        )
        errors = (
            100 * (curve.stiffness_N_per_m.mean() / solid["stiffness_N_per_m"].mean() - 1)
            for curve in planes
        )
        rows.append([request.pair.face_width, *errors])
    width, stress, strain = np.array(sorted(rows)).T
    even = np.interp(0, -(stress + strain), width, np.nan, np.nan)
    caption = (
        "The error in mean stiffness of plane FE relative to solid FE, in %, for a spur pair with "
        "free end faces."
    )
    caption += (
        ""
        if np.isnan(even)
        else (
            f" Plane strain is more accurate than plane stress for face widths above {even:.1f} "
            "modules."
        )
    )
    yield Table(
        caption,
        ["Face width (modules)", "Plane stress", "Plane strain"],
        [[f"{w:g}", number(a, "+.1f"), number(b, "+.1f")] for w, a, b in sorted(rows)],
        (),
    )
