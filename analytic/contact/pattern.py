"""The contact pattern: the greatest pressure at each point of a flank, over the mesh cycle."""

from dataclasses import dataclass, field
from math import cos
from typing import Any

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.contact import hertz
from gearstiff.analytic.contact.slices import solid_slices
from gearstiff.analytic.diagnostics import Diagnostic, diagnostic, reported
from gearstiff.analytic.errors import InputError, NotApplicable
from gearstiff.analytic.geometry.gaps import closest_approach
from gearstiff.analytic.geometry.gear import Gear
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.positions import wrapped
from gearstiff.analytic.results.curve import GEAR_NAMES, Curve, plain
from gearstiff.analytic.results.shown import Shown

ROWS = 121  # up the involute
PLANE_COLUMNS = 21


@dataclass(frozen=True, eq=False)
class FlankPattern:
    """One gear's part of a `Pattern`.

    Attributes
    ----------
    diameter_mm
        The diameter of each row, from the start of the involute to the tip.
    face_mm
        The distance of each column from the gear's mid face.
    pressure_MPa
        The maximum Hertz pressure at each point, over the mesh cycle.
    depth_um
        The depth of material that the modifications remove at each point.
    root_diameter_mm, pitch_diameter_mm, tip_diameter_mm, face_width_mm
        The outline of the tooth.
    gap_mm
        The gap between the two helices of a double helical gear.

    Examples
    --------
    >>> import gearstiff
    >>> case = gearstiff.example("first-gear")
    >>> flank = gearstiff.contact_pattern(case).gear
    >>> flank.pressure_MPa.shape == (len(flank.diameter_mm), len(flank.face_mm))
    True
    """

    diameter_mm: Floats
    face_mm: Floats
    pressure_MPa: Floats
    depth_um: Floats
    root_diameter_mm: float
    pitch_diameter_mm: float
    tip_diameter_mm: float
    face_width_mm: float
    gap_mm: float


@dataclass(frozen=True, eq=False, repr=False)
class Pattern(Shown):
    """The contact pattern of a pair, as `contact_pattern` returns it.

    Its main panel shows the pressure on the pinion's flank.

    Attributes
    ----------
    method
        The method that solved the pair.
    force_N
        The normal force.
    pinion, gear
        The `FlankPattern` of each gear.

    Examples
    --------
    >>> import gearstiff
    >>> case = gearstiff.example("first-gear")
    >>> list(gearstiff.contact_pattern(case).to_dataframe())
    ['flank_of', 'diameter_mm', 'face_mm', 'pressure_MPa', 'depth_um']
    """

    method: str
    force_N: float
    pinion: FlankPattern
    gear: FlankPattern
    warnings: list[str]
    diagnostics: list[Diagnostic] = field(default_factory=list)

    @property
    def maps(self) -> dict[str, FlankPattern]:
        return dict(zip(GEAR_NAMES, (self.pinion, self.gear), strict=True))

    def summary(self) -> list[str]:
        lines = []
        for name, flank in self.maps.items():
            row, column = divmod(flank.pressure_MPa.argmax(), len(flank.face_mm))
            lines.append(
                f"The maximum pressure on the {name} is {flank.pressure_MPa.max():.4g} MPa, on "
                f"diameter {flank.diameter_mm[row]:.5g} mm and {flank.face_mm[column]:+.3g} mm "
                "from the middle of its face."
            )
        return lines

    def to_dict(self) -> dict[str, Any]:
        """Return plain lists and numbers, as ``--json`` prints them."""
        return dict(plain(vars(self) | {name: vars(each) for name, each in self.maps.items()}))


def pattern_of(pair: GearPair, curve: Curve) -> Pattern:
    """`curve` is one cycle of the sound pair."""
    sound = pair.healthy()
    faces, position, line_load = _lines(sound, curve)
    loaded, z = line_load > 0, np.broadcast_to(faces, position.shape)
    rolls, pressure = np.array(sound.rolls(position)), np.zeros(position.shape)
    rolls[:, loaded] = closest_approach(sound, position[loaded], z[loaded]).rolls
    radius = hertz.relative_radius(rolls[:, loaded]) / cos(pair.base_helix_angle)
    pressure[loaded] = hertz.peak_pressure(line_load[loaded], radius, pair.contact_modulus_MPa)
    maps = [_map(sound, side, faces, position, rolls[side], pressure) for side in (0, 1)]
    diagnostics = [diagnostic("sound-pattern")] * pair.has_faults + curve.diagnostics
    return Pattern(curve.method, curve.force_N, maps[0], maps[1], **reported(diagnostics))


def _lines(pair: GearPair, curve: Curve) -> tuple[Floats, Floats, Floats]:
    """Each slice's z; and (sample, slice) its position and its line load in MPa."""
    if curve.load_share is None or curve.tooth_pairs is None:
        raise NotApplicable(
            f"{curve.method} does not compute how the teeth share the load, so it has no contact "
            "pattern"
        )
    if curve.line_position is not None and curve.line_position.shape[-1] > 1:
        faces = np.asarray(curve.face_position_mm) / pair.module_mm
        position, load = (
            np.reshape(each, (-1, len(faces)))
            for each in (curve.line_position, np.asarray(curve.line_load_N_per_mm))
        )
        return faces, position, load / pair.module_mm
    if curve.face_position_mm is not None and len(curve.face_position_mm) > 1:
        raise InputError(
            f"{len(curve.position):,} positions are too many for the contact pattern of "
            f"{solid_slices(pair, 1)} slices; ask for fewer"
        )
    if pair.helix_angle or pair.has_lead_modification:
        raise NotApplicable(
            f"{curve.method} does not compute the load distribution across the face; use fem-3d"
        )
    faces = pair.span * ((np.arange(PLANE_COLUMNS) + 0.5) / PLANE_COLUMNS - 0.5)
    position = wrapped(curve.position)[:, None] + curve.tooth_pairs
    load = curve.load_share * curve.force_N / (pair.face_width_mm * pair.module_mm)
    return faces, np.outer(position, np.ones(PLANE_COLUMNS)), np.outer(load, np.ones(PLANE_COLUMNS))


def _map(
    pair: GearPair, side: int, faces: Floats, position: Floats, roll: Floats, pressure: Floats
) -> FlankPattern:
    gear, module = pair.gears[side], pair.module_mm
    shape, (low, high) = gear.shape, gear.flank.faces
    rows = np.linspace(shape.form_roll, shape.tip_roll, ROWS)
    z, touching = _own_face(gear, faces, pair.face_width / len(faces))
    greatest = np.zeros((ROWS, len(z)))
    greatest[:, touching] = _up_the_flank(pair, side, rows, position, roll, pressure)
    diameters = [shape.root_radius, shape.pitch_radius, shape.tip_radius + gear.beyond_flank]
    root, pitch, tip = (2 * module * abs(radius) for radius in diameters)
    return FlankPattern(
        2 * module * abs(shape.involute(rows)),
        (module * (z - (low + high) / 2)).round(9) + 0.0,
        greatest,
        1e3 * module * gear.flank.depth(rows[:, None] + 0 * z, z),
        root,
        pitch,
        tip,
        module * (high - low),
        module * (pair.helix_gap or 0.0),
    )


def _own_face(gear: Gear, faces: Floats, step: float) -> tuple[Floats, slice]:
    """The slices, and as many more as the teeth reach beyond the contact; and which are which."""
    low, high = gear.flank.faces
    before, after = (
        np.arange(1, round(room / step - 0.5) + 1) * step
        for room in (faces[0] - low, high - faces[-1])
    )
    z = np.r_[faces[0] - before[::-1], faces, faces[-1] + after]
    return z, slice(len(before), len(before) + len(faces))


def _up_the_flank(
    pair: GearPair, side: int, rows: Floats, position: Floats, roll: Floats, pressure: Floats
) -> Floats:
    """The pressure at these `rows` of the flank, interpolated between the solved positions.

    Each solved contact also counts in the row where it lies, which keeps a corner's.
    """
    wanted = (pair.rolls(np.zeros(()))[side] - rows) / pair.base_pitch * (-1, 1)[side]
    found = np.zeros((len(rows), position.shape[1]))
    for column, (solved, pressed) in enumerate(zip(position.T, pressure.T, strict=True)):
        order = [n for n in solved.argsort() if pair.on_path(solved[n])]
        if order:
            found[:, column] = np.interp(wanted, solved[order], pressed[order]) * pair.on_path(
                wanted
            )
    nearest = np.rint(np.interp(roll, rows, np.arange(len(rows)))).astype(int)
    np.maximum.at(found, (nearest, np.arange(position.shape[1])), pressure)
    return found
