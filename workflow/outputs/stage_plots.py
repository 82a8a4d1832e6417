"""The results of a planetary stage."""

from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.figure import Figure

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.errors import InputError
from gearstiff.analytic.planetary.result import Planetary
from gearstiff.analytic.positions import cycle_of
from gearstiff.analytic.results.curve import spectrum
from gearstiff.workflow.outputs import drawing
from gearstiff.workflow.outputs.fault_plot import FAULTY, HARMONICS, HEALTHY
from gearstiff.workflow.outputs.palette import PALETTE

if TYPE_CHECKING:
    from gearstiff.workflow.pair.stage_tolerance import StageScatter

MOST_CYCLES = 12  # that are drawn in full
EACH_CYCLE: dict[np.ufunc, str] = {
    np.maximum: "Mesh cycle, with the maximum of each",
    np.minimum: "Mesh cycle, with the minimum of each",
}
STILL_UM = 0.01  # an orbit smaller than this is not drawn


def _is_long(stage: Planetary) -> bool:
    return bool(np.ptp(stage.position) > MOST_CYCLES)


def _course(stage: Planetary, values: Floats, extreme: np.ufunc) -> tuple[Floats, Floats]:
    """In the order of the positions. Over many cycles, it is just the extreme of each."""
    order = stage.position.argsort()
    if not _is_long(stage):
        return stage.position[order], values[order]
    cycles, starts = np.unique(cycle_of(stage.position[order]), return_index=True)
    return cycles + 0.0, extreme.reduceat(values[order], starts)


def _each_planet(axes: Any, stage: Planetary, values: Floats, extreme: np.ufunc) -> None:
    position, course = _course(stage, values, extreme)
    for planet, column in enumerate(course.T):
        # Planets in phase lie on each other, so later ones are dashed.
        hides = any(np.allclose(column, other, 2e-3) for other in course.T[:planet])
        axes.plot(
            position,
            column,
            color=PALETTE[planet],
            linestyle=(3 * planet, (2, 2 + planet)) if hides else "-",
            linewidth=1.2,
            marker="o" if len(position) < 8 else "",
            label=f"planet {planet + 1}",
        )
    axes.set_xlabel(EACH_CYCLE[extreme] if _is_long(stage) else drawing.POSITION)


def draw_shares(axes: Any, stage: Planetary) -> None:
    _each_planet(axes, stage, 100 * stage.planet_share, np.maximum)
    mean, (low, high) = 100 / stage.planet_share.shape[1], axes.get_ylim()
    axes.set(ylabel="Share of the torque (%)", ylim=(min(low, 0.97 * mean), max(high, 1.03 * mean)))


def draw_main_panel(axes: Any, stage: Planetary) -> None:
    draw_shares(axes, stage)
    axes.legend(frameon=False, fontsize="small")


def stage_figure(stage: Planetary) -> Figure:
    figure, (shares, error, sun, ring, left, right) = drawing.panels(3, 2, height=2.7)
    draw_shares(shares, stage)
    shares.set_title(f"Mesh load factor {stage.mesh_load_factor.max():.3f}", fontsize=10)
    _draw_error(error, stage)
    for axes, mate in ((sun, "sun"), (ring, "ring")):
        _each_planet(
            axes, stage, getattr(stage, f"{mate}_mesh_stiffness_N_per_m") / 1e6, np.minimum
        )
        axes.set_ylabel(drawing.STIFFNESS)
        axes.set_title(f"Meshes with the {mate}", fontsize=10)
    _draw_root_stress(left, stage)
    if not (_draw_spectrum(right, stage) or _draw_orbit(right, stage)):
        _each_planet(right, stage, stage.sun_mesh_pressure_MPa, np.maximum)
        right.set_ylabel("Pressure on the sun (MPa)")
    drawing.legend_below(figure)
    return figure


def _draw_error(axes: Any, stage: Planetary) -> None:
    order, error = stage.position.argsort(), stage.transmission_error_um
    axes.set(xlabel=drawing.POSITION, ylabel=drawing.TRANSMISSION_ERROR)
    if stage.healthy_transmission_error_um is not None:
        error = error - stage.healthy_transmission_error_um
        axes.set_ylabel("TE added by the faults (µm)")
    style = {"color": "black", "linewidth": 1, "marker": "o" * (len(order) < 8)}
    axes.plot(stage.position[order], error[order], **style)


def _draw_root_stress(axes: Any, stage: Planetary) -> None:
    lines = {}
    for name, dashes in (("sun", "-"), ("planet", "--"), ("ring", ":")):
        if (stress := getattr(stage, f"{name}_root_stress_MPa")) is not None:
            position, greatest = _course(stage, stress.reshape(len(stress), -1).max(1), np.maximum)
            style = {"color": "black", "linewidth": 1, "marker": "o" * (len(position) < 8)}
            (lines[name],) = axes.plot(position, greatest, linestyle=dashes, **style)
    axes.set_xlabel(EACH_CYCLE[np.maximum] if _is_long(stage) else drawing.POSITION)
    axes.set_ylabel("Root stress (MPa)")
    above = {"loc": "lower center", "bbox_to_anchor": (0.5, 0.98), "ncols": 3}
    if lines:
        axes.legend(lines.values(), lines.keys(), frameon=False, fontsize="small", **above)


def _draw_orbit(axes: Any, stage: Planetary) -> bool:
    if (reach := abs(stage.sun_orbit_um).max()) < STILL_UM:
        return False
    x, y = stage.sun_orbit_um[stage.position.argsort()].T
    is_a_point = np.ptp(x) < 0.02 * reach or len(x) < 8
    axes.plot(x, y, color="black", linewidth=1, marker="o" if is_a_point else "")
    axes.plot(0, 0, "+", color="grey")
    axes.set(xlabel="Towards planet 1 (µm)", ylabel="Across (µm)")
    axes.set_aspect(1, adjustable="datalim")
    axes.set_title("Orbit of the sun on the carrier", fontsize=10)
    return True


def _draw_spectrum(axes: Any, stage: Planetary) -> bool:
    if stage.healthy_transmission_error_um is None:
        return False
    harmonics = min(HARMONICS, (len(stage.position) // stage.period_cycles - 1) // 2)
    try:
        healthy, faulty = (
            abs(spectrum(stage, each, harmonics))[1:]
            for each in (stage.healthy_transmission_error_um, stage.transmission_error_um)
        )
    except InputError:
        return False
    if not faulty.any():
        return False
    orders, floor = np.arange(1, len(faulty) + 1) / stage.period_cycles, 1e-4 * faulty.max()
    for amplitude, style in ((healthy, HEALTHY | {"linewidth": 4}), (faulty, FAULTY)):
        axes.vlines(orders, floor, np.maximum(amplitude, floor), **style)
    axes.set(yscale="log", ylim=(floor, None), ylabel="Amplitude of TE (µm)")
    axes.set_xlabel("Frequency / mesh frequency")
    return True


def draw_load_factors(axes: Any, scatter: "StageScatter") -> None:
    band = scatter.mesh_load_factor
    span = (
        min(scatter.load_factors.min(), band["nominal"]) - 0.005,
        scatter.load_factors.max() + 0.005,
    )
    axes.hist(scatter.load_factors, 30, span, color="#c6dbef", edgecolor="white")
    axes.axvline(band["nominal"], color="black", label="nominal")
    for name, dashes in (("p50", ":"), ("p95", "--")):
        axes.axvline(
            band[name], color=PALETTE[1], linestyle=dashes, label=f"{name[1:]} % are below"
        )
    axes.set(xlabel="Mesh load factor", ylabel="Number of stages")
    axes.legend(frameon=False)


def load_factors_figure(scatter: "StageScatter") -> Figure:
    figure, (axes,) = drawing.panels()
    draw_load_factors(axes, scatter)
    return figure
