"""`gearstiff curve`."""

import sys
import textwrap
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import gearstiff
from gearstiff.analytic.errors import InputError
from gearstiff.analytic.wording.friction import LEFT_OUT, loss_lines
from gearstiff.workflow.commands import common

if TYPE_CHECKING:
    from gearstiff.analytic.arrays import Floats
    from gearstiff.analytic.results.curve import Curve
    from gearstiff.workflow.outputs.export import Units

MOST_ROWS_SHOWN, MOST_ROWS_ON_A_TERMINAL = 200, 20


def curve(
    case: common.CaseFile,
    method: common.MethodName = None,
    positions: common.PositionCount = None,
    at: common.At = None,
    cycles: common.Cycles = None,
    revolution: Annotated[
        bool,
        typer.Option(
            "--revolution",
            help=(
                "Cover a whole revolution of the pinion. With faults, the curve covers its whole "
                "period with or without this option."
            ),
        ),
    ] = False,
    single_pair: Annotated[
        bool,
        typer.Option(
            "--single-pair",
            help="Let only the reference tooth pair touch, to get the single-pair stiffness.",
        ),
    ] = False,
    option: common.Options = None,
    coefficients: common.Coefficients = None,
    as_json: common.AsJson = False,
    csv: Annotated[
        Path | None,
        common.file_option("Write the curve to this CSV file, with one row per position."),
    ] = None,
    mat: Annotated[
        Path | None, common.file_option("Write the curve to this MATLAB data file.")
    ] = None,
    fourier: Annotated[
        Path | None,
        common.file_option("Write the mean and the Fourier coefficients to this CSV file."),
    ] = None,
    harmonics: common.Harmonics = 5,
    against: Annotated[
        str,
        typer.Option(
            metavar="position|angle|time",
            help=(
                "Give the table and the exported files against mesh position, pinion angle or time."
            ),
        ),
    ] = "position",
    speed_rpm: Annotated[
        float | None,
        typer.Option(
            help=(
                "Use this pinion speed, in rpm, for --against time. The default is the case's "
                "speed."
            )
        ),
    ] = None,
    torsional: Annotated[
        bool,
        typer.Option(
            "--torsional",
            help=(
                "Give the table and the exported files as torsional stiffness at the pinion, in N "
                "m/rad."
            ),
        ),
    ] = False,
    plot: common.PlotFile = None,
    vtu: Annotated[
        Path | None,
        common.file_option(
            "Write the FE displacements and stresses to this VTU file for ParaView. They are for "
            "the position given with --at, or else for position 0."
        ),
    ] = None,
    columns: common.Columns = None,
) -> None:
    """Compute the mesh stiffness and transmission error of a pair."""
    from gearstiff.workflow.outputs.export import Units

    loaded = gearstiff.load_case(case, common.mapped(columns))
    common.check_outputs([case, coefficients], plot, csv, mat, fourier, vtu)
    if against == "time" and speed_rpm is None:
        speed_rpm = loaded.speed_rpm
    units, where = Units(against, speed_rpm, torsional), common.positions_asked(positions, at)
    if vtu and isinstance(where, list) and len(where) > 1:
        raise InputError("--vtu holds one position; give just one with --at")
    options = common.method_options(method, loaded, option, needs_fields=bool(vtu))
    with common.working_on(case):
        result = gearstiff.curve(
            loaded,
            method,
            where,
            single_pair=single_pair,
            coefficients=coefficients,
            cycles=cycles,
            revolution=revolution,
            **options,
        )
        if fourier:  # first, since it alone may still refuse
            gearstiff.write_fourier(result, fourier, harmonics, **vars(units))
        if vtu:
            position = where[0] if isinstance(where, list) else 0.0
            gearstiff.write_vtu(loaded, vtu, position, method, single_pair=single_pair, **options)
        if csv:
            gearstiff.write_csv(result, csv, **vars(units))
        if mat:
            gearstiff.write_mat(result, mat, **vars(units))
        if plot:
            gearstiff.write_plot(result, plot, loaded.name)
    if as_json:
        common.print_json(result.to_dict())
    else:
        _print(result, units, brief=any((csv, mat, fourier, plot, vtu)))


def _print(result: "Curve", units: "Units", brief: bool) -> None:
    """A reader gets the summary first, and a program the rows."""
    rows = len(result.position)
    if not brief and not sys.stdout.isatty() and rows <= MOST_ROWS_SHOWN:
        _print_rows(result, units)
        print()
    _print_summary(result)
    if not brief and sys.stdout.isatty():
        if rows <= MOST_ROWS_ON_A_TERMINAL:
            print()
            _print_rows(result, units)
        else:
            print("For the curve itself, add --plot FILE or --csv FILE.")
    common.print_warnings(result.warnings)


def _print_rows(result: "Curve", units: "Units") -> None:
    from gearstiff.workflow.outputs.export import columns

    table = dict(list(columns(result, units).items())[:4])
    rows = zip(*table.values(), strict=True)
    common.print_table(
        list(table), ([f"{x:.5g}", f"{k:.4e}", f"{t:.4e}", f"{e:.3f}"] for x, k, t, e in rows)
    )


def _print_summary(result: "Curve") -> None:
    from gearstiff.analytic.results.curve import stiffness_loss

    stiffness, error = result.stiffness_N_per_m / 1e6, result.transmission_error_um
    print(f"{result.method}, {result.force_N:.5g} N, contact ratio {result.contact_ratio:.3f}")
    print(
        f"stiffness: mean {stiffness.mean():.4g} MN/m, from {stiffness.min():.4g} to "
        f"{stiffness.max():.4g}"
    )
    print(
        f"transmission error: mean {error.mean():.4g} um, peak to peak "
        f"{error.max() - error.min():.4g}"
    )
    if (loss := stiffness_loss(result)) is not None:
        worst = (
            f"; the maximum loss of stiffness is {100 * loss.max():.3g} %, at position "
            f"{result.position[loss.argmax()]:.4g}"
        )
        repeats = f"faults: the curve repeats after {result.period_cycles} cycles"
        print(repeats + worst if loss.any() else repeats)
    elif result.period_cycles > 1:
        print(f"splines: the curve repeats after {result.period_cycles} cycles")
    if result.stiffness_fluctuation_pct is not None and result.contact_length_mm is not None:
        length = result.contact_length_mm
        print(f"contact lines: {length.min():.4g} to {length.max():.4g} mm in total length")
        print(
            f"fluctuation, (maximum - minimum) / mean: {result.stiffness_fluctuation_pct:.3g} % in "
            f"stiffness, {result.contact_length_fluctuation_pct:.3g} % in length"
        )
    if result.face_load_factor and result.details["slices"] > 1:
        print(
            f"face load factor: {result.face_load_factor:.3f} (maximum / mean load per unit face "
            "width)"
        )
    if result.shafts:
        _print_shafts(result)
    for name, found in (result.root_stress or {}).items():
        print(f"root stress of the {name}: {root_stress_line(found)}")
    if result.normal_force_N is not None:
        _print_friction(result, result.normal_force_N)


def _print_friction(result: "Curve", normal_force_N: "Floats") -> None:
    from gearstiff.analytic.methods.loss_summary import loss_figures

    print(f"normal force: from {normal_force_N.min():.5g} to {normal_force_N.max():.5g} N")
    print_losses(loss_figures(result))


def print_losses(figures: dict[str, float]) -> None:
    for words, value in loss_lines(figures):
        print(f"{words}: {value}")
    if "efficiency" in figures:
        print(textwrap.fill(LEFT_OUT, 100, initial_indent="  ", subsequent_indent="  "))


def _print_shafts(result: "Curve") -> None:
    from gearstiff.analytic.results.curve import SHAFT_KEYS, SHAFT_MISMATCH

    whole, centre, mismatch = (getattr(result, key) for key in SHAFT_KEYS)
    print(
        f"shaft-to-shaft transmission error: mean {whole.mean():.4g} um, peak to peak "
        f"{whole.max() - whole.min():.4g}"
    )
    print(
        f"load centre: {centre.mean():+.3g} mm from the middle of the face; the shafts act like a "
        f"lead mismatch of {mismatch.mean():+.3g} um"
    )
    print(
        textwrap.fill(
            f"{SHAFT_MISMATCH}. `gearstiff relief` can choose that slope.",
            100,
            initial_indent="  ",
            subsequent_indent="  ",
        )
    )
    for name, shaft in (result.shafts or {}).items():
        forces = ", ".join(f"{force:.5g}" for force in shaft["bearing_force_N"])
        print(f"bearing forces of the {name}: {forces} N")
    print("  A positive bearing force opposes the mesh force.")


def root_stress_line(found: dict[str, Any]) -> str:
    parts = []
    if "greatest_MPa" in found:
        face = (
            f", {found['face_mm']:+.3g} mm from the middle of the face"
            if "face_mm" in found
            else ""
        )
        parts.append(
            f"{found['greatest_MPa']:.4g} MPa at position {found['position']:.3g}, on diameter "
            f"{found['diameter_mm']:.5g} mm ({found['angle_deg']:.0f} deg tangent){face}"
        )
    if "range_MPa" in found:
        parts.append(f"range {found['range_MPa']:.4g} MPa")
    if "iso_nominal_MPa" in found:
        parts.append(f"ISO 6336-3 nominal {found['iso_nominal_MPa']:.4g} MPa")
    return "; ".join([*parts, *found.get("iso_notes", ())])
