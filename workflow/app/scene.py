"""The gears of a design as SVG outlines, and how they turn. Lengths are in modules, with y down."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np

from gearstiff.analytic.arrays import Points
from gearstiff.analytic.geometry.gear import Gear
from gearstiff.workflow.inputs.building.build import build
from gearstiff.workflow.inputs.building.stage import built_stage
from gearstiff.workflow.inputs.keys.case import Case
from gearstiff.workflow.inputs.keys.stage import StageCase
from gearstiff.workflow.outputs.gear_outline import (
    FILLS,
    SUN,
    Placed,
    placed_pair,
    placed_stage,
    tooth_outline,
)

Box = tuple[float, float, float, float]  # left, top, width and height
STEP = 0.01  # of a cycle, over which the rate of turning is taken
MOST_POINTS = 6000  # on one gear
UNDER_THE_TOOTH = 5  # points of a fillet


@dataclass(frozen=True)
class Wheel:
    outline: str
    tooth: str  # tooth 0
    fill: str
    centre: complex
    angle_deg: float  # at position 0
    rate_deg: float  # per mesh cycle

    def transform(self, position: float) -> str:
        angle = self.angle_deg + self.rate_deg * position
        return f"translate({self.centre.real:.4f} {self.centre.imag:.4f}) rotate({angle:.4f})"


@dataclass(frozen=True)
class Scene:
    wheels: tuple[Wheel, ...]
    whole: Box
    close: Box
    base_pitch: float = 0.0
    path: tuple[float, float] = (0.0, 0.0)  # of contact, along x


def _line(points: Points) -> str:
    return "M" + " ".join(
        f"{x:.3f},{-y:.3f}" for x, y in zip(points.real, points.imag, strict=True)
    )


@lru_cache(maxsize=16)
def _outline(tooth: bytes, teeth: int, held_radius: float) -> str:
    """With the circle at which the gear is held, so that the material lies between the two."""
    points = np.frombuffer(tooth, complex)[::-1]
    if (every := 1 + teeth * len(points) // MOST_POINTS) > 1:
        half = points[: len(points) // 2][:: -min(every, 4)]
        points = np.r_[half[::-1], -half.conj()]
    around = np.outer(np.exp(-2j * np.pi * np.arange(teeth) / teeth), points).ravel()
    arc = f"A{held_radius},{held_radius} 0 0 0"
    return f"{_line(around)}Z M{held_radius},0 {arc} {-held_radius},0 {arc} {held_radius},0Z"


def _wheels(place: Callable[[float], list[Placed]], fills: Sequence[str]) -> tuple[Wheel, ...]:
    def wheel(gear: Gear, centre: complex, turn: complex, later: complex, fill: str) -> Wheel:
        tooth, shape = tooth_outline(gear), gear.shape
        outline = _outline(tooth.tobytes(), abs(shape.teeth), round(abs(shape.bore_radius), 3))
        angle, rate = (-float(np.angle(each, deg=True)) for each in (turn, later / turn))
        return Wheel(
            outline,
            _line(tooth[UNDER_THE_TOOTH:-UNDER_THE_TOOTH]),
            fill,
            centre.conjugate(),
            angle,
            rate / STEP,
        )

    each = zip(place(0.0), place(STEP), fills, strict=True)
    return tuple(wheel(*now, later[2], fill) for now, later, fill in each)


def _around(members: Sequence[Placed]) -> Box:
    centres = np.array([centre for _, centre, _ in members]).conj()
    radii = np.array([max(abs(g.shape.tip_radius), abs(g.shape.bore_radius)) for g, *_ in members])
    (left, right), (top, bottom) = (
        (float((each - radii).min()) - 1, float((each + radii).max()) + 1)
        for each in (centres.real, centres.imag)
    )
    return left, top, right - left, bottom - top


def pair_scene(case: Case) -> Scene:
    pair = build(case)[0]
    place, (start, end) = partial(placed_pair, pair), pair.base_pitch * np.array(pair.path)
    reach = float(max(0.75 * (end - start), 4.2))
    close = (float(start + end) / 2 - reach, -0.7 * reach, 2 * reach, 1.4 * reach)
    path = float(start), float(end)
    return Scene(_wheels(place, FILLS), _around(place(0.0)), close, pair.base_pitch, path)


def stage_scene(case: StageCase) -> Scene:
    stage = built_stage(case).stage
    place, fills = partial(placed_stage, stage), [SUN, *[FILLS[0]] * stage.count, FILLS[1]]
    members = place(0.0)
    left, top, width, height = _around(members[1:2])
    return Scene(_wheels(place, fills), _around(members), (left, top - 2, width, height + 4))
