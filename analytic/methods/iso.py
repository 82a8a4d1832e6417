"""ISO 6336-1 method B, and the Fourier series of Flek's review. Stiffness in N/(mm um).

single stiffness:  c' = c'_th C_M C_R C_B cos(beta), with factors for material and load;
mesh stiffness:    c_gamma = c' (0.75 x contact ratio + 0.25).
"""

from math import cos, degrees, exp, inf, log

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.diagnostics import Diagnostic, diagnostic
from gearstiff.analytic.errors import NotApplicable
from gearstiff.analytic.geometry.contact_lines import lines_in_contact, share_of_face
from gearstiff.analytic.geometry.gear import Gear
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.geometry.tooth import Shape
from gearstiff.analytic.methods import validity
from gearstiff.analytic.positions import require_contact, wrapped
from gearstiff.analytic.results.curve import Curve
from gearstiff.analytic.results.request import Request

MEASURED_OVER_THEORETICAL = 0.8  # C_M
STEEL_MPA = 206e3
WEB_WIDTHS = (0.2, 1.2)  # of the face width


def _by_size(pair: GearPair) -> list[Shape]:
    return sorted((g.shape for g in pair.gears), key=lambda s: (abs(s.teeth), -s.shift))


def theoretical_stiffness(pair: GearPair) -> float:
    small, large = _by_size(pair)
    virtual = cos(pair.base_helix_angle) ** 2 * cos(pair.helix_angle)
    z1, z2, x1, x2 = small.teeth / virtual, large.teeth / virtual, small.shift, large.shift
    if pair.is_internal:  # the standard takes an internal gear as a rack
        z2 = inf
    flexibility = 0.04723 + 0.15551 / z1 + 0.25791 / z2 - 0.00635 * x1 - 0.11654 * x1 / z1
    flexibility += -0.00193 * x2 - 0.24188 * x2 / z2 + 0.00529 * x1**2 + 0.00182 * x2**2
    return 1 / flexibility


def rack_factor(gear: Gear) -> float:
    rack = gear.shape.rack
    return (1 + 0.5 * (1.2 - rack.dedendum)) * (1 - 0.02 * (20 - degrees(rack.pressure_angle)))


def blank_factor(gear: Gear, pair: GearPair) -> float:
    if gear.web is None:
        return 1.0
    width = np.clip(gear.web.width_mm / pair.face_width_mm, *WEB_WIDTHS)
    rim = max(gear.web.rim_thickness_mm / pair.module_mm, 1)
    return 1 + log(width) / 5 * exp(-rim / 5)


def iso_values(request: Request, level: str = "measured") -> dict[str, float]:
    """The standard's stiffnesses and factors. The level "theoretical" leaves out C_M."""
    pair = request.pair
    tangential = cos(pair.base_helix_angle) * cos(pair.pinion.shape.transverse_pressure_angle)
    # A plain ring is no disc, so the pinion's factor stands alone, as in KISSsoft's reports.
    blanks = [gear for gear in pair.gears if gear.shape.sign > 0 or gear.web]
    factors = {
        "C_M": MEASURED_OVER_THEORETICAL if level == "measured" else 1.0,
        "C_R": sum(blank_factor(gear, pair) for gear in blanks) / len(blanks),
        "C_B": sum(rack_factor(gear) for gear in pair.gears) / 2,
        "material_factor": pair.mean_modulus_MPa / STEEL_MPA,
        "load_factor": min(request.force_N * tangential / pair.face_width_mm / 100, 1) ** 0.25,
    }
    theory = theoretical_stiffness(pair)
    single = theory * float(np.prod(list(factors.values()))) * cos(pair.helix_angle)
    mean = single * (0.75 * pair.contact_ratio + 0.25)
    return {
        "c_th": theory,
        "c_single": single,
        "c_gamma_alpha": mean,
        "c_gamma_beta": 0.85 * mean,
    } | factors


def iso(request: Request, level: str = "measured") -> Curve:
    """c' for one line of contact and 0.75 c' for each further one, which averages to c_gamma."""
    values = iso_values(request, level)
    if request.single_pair:
        multiple = _single_pair(request)
    else:
        multiple = 0.25 + 0.75 * lines_in_contact(request.pair, request.position)
    diagnostics = range_diagnostics(request.pair) + _ignored(request.pair)
    return _curve("iso", request, values["c_single"] * multiple, diagnostics, values)


def iso_fourier(request: Request, harmonics: float = 100) -> Curve:
    """As Flek's review prints it: no correction factors, and c_gamma as the two-pair level."""
    pair = request.pair
    if pair.contact_ratio >= 2:
        raise NotApplicable(
            "the Fourier series assumes one or two tooth pairs in contact, but the contact ratio "
            "is 2 or more; use iso"
        )
    diagnostics = validity.steel_only(pair) + range_diagnostics(pair) + _ignored(pair)
    diagnostics += validity.key_outside(
        "pressure_angle_deg", validity.pressure_angle_deg(pair), (20, 20)
    )
    single, doubled = theoretical_stiffness(pair), pair.contact_ratio - 1
    double = single * (0.75 * pair.contact_ratio + 0.25)
    if request.single_pair:
        stiffness = single * _single_pair(request)
    else:
        phase = 2 * np.pi * (wrapped(request.position) - np.mean(pair.path) - 0.5)
        wave = np.full(len(phase), doubled)
        for order in range(1, round(harmonics) + 1):
            wave += 2 * np.sin(np.pi * order * doubled) / (np.pi * order) * np.cos(order * phase)
        stiffness = single + (double - single) * wave
    details = {"c_th": single, "c_single": single, "c_gamma": double}
    return _curve("iso-fourier", request, stiffness, diagnostics, details)


def _single_pair(request: Request) -> Floats:
    share = share_of_face(request.pair, request.position)
    require_contact(request.pair, request.position, np.where(share > 0, 0, np.inf))
    return share


def _curve(
    method: str,
    request: Request,
    stiffness: Floats,
    diagnostics: list[Diagnostic],
    details: dict[str, float],
) -> Curve:
    per_width = 1e3 * stiffness
    approach = request.load_MPa / per_width
    return request.answer(
        method, approach, 0 * approach, per_width, diagnostics=diagnostics, details=details
    )


def range_diagnostics(pair: GearPair) -> list[Diagnostic]:
    small, large = _by_size(pair)
    diagnostics = validity.outside(
        "sum of the profile shifts", small.shift + large.shift, (-0.5, 2)
    )
    if small.shift < large.shift:
        diagnostics.append(diagnostic("shifts-reversed", "pinion.profile_shift"))
    for name, gear in validity.named_gears(pair):
        if web := gear.web:  # the standard takes the nearest end of these ranges
            width, rim = web.width_mm / pair.face_width_mm, web.rim_thickness_mm / pair.module_mm
            diagnostics += validity.outside(
                f"{name}.web.width_mm / face width", width, WEB_WIDTHS, f"{name}.web.width_mm"
            )
            diagnostics += validity.outside(
                f"{name}.web.rim_thickness_mm in modules",
                rim,
                (1, inf),
                f"{name}.web.rim_thickness_mm",
            )
    if pair.helix_angle:
        return diagnostics + validity.key_outside(
            "helix_angle_deg", abs(degrees(pair.helix_angle)), (0, 30)
        )
    return diagnostics + validity.outside("contact ratio", pair.contact_ratio, (1.2, inf))


def _ignored(pair: GearPair) -> list[Diagnostic]:
    if pair.has_relief or pair.has_lead_modification:
        return [diagnostic("ignores-modifications")]
    return []
