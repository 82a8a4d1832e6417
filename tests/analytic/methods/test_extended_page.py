"""Each worked example of docs/extended.md, worked again from nothing but the page's words."""

import re
from math import atan, cos, log, pi, radians, sin, sqrt, tan

import numpy as np
import pytest

import gearstiff
from gearstiff.workflow.inputs.keys.coefficients import shipped
from gearstiff.workflow.upkeep.extended_examples import HELICAL, RING, SPUR
from gearstiff.workflow.upkeep.formula_page import extended_page
from support import ROOT

PAGE = (ROOT / "docs/extended.md").read_text()
EQUATIONS = dict(re.findall(r"^(A|B|P|Ki?|Em|C[a-z]+) += (.*)", PAGE, re.M))
NUMBER = r"\d+\.\d+"


def test_the_page_is_the_shipped_fit_of_about_fifty_numbers():
    assert re.sub(NUMBER, "", extended_page(shipped())) == re.sub(NUMBER, "", PAGE)
    now, then = (list(map(float, re.findall(NUMBER, p))) for p in (extended_page(shipped()), PAGE))
    assert now == pytest.approx(then, rel=1e-3)  # another machine's mesh may move an FE result
    assert sum(map(len, shipped()["extended"]["terms"].values())) == 60


def by_hand(teeth, shifts, held, load, alpha=20, helix=0, moduli=(206e3, 206e3), **more):
    """The letters, R, E and how n follows from the position. The shifts add up to 0."""
    teeth, shifts, held, moduli = np.array([teeth, shifts, held, moduli], float)
    addendum, width = np.array(more.get("addendum", (1, 1))), more["width"]
    alpha, helix, modulus = radians(alpha), radians(helix), 2 / sum(1 / moduli)
    transverse, w = atan(tan(alpha) / cos(helix)), modulus / moduli / 2
    lean, reference = atan(tan(helix) * cos(transverse)), teeth / 2 / cos(helix)
    base, tip, root = (
        reference * cos(transverse),
        reference + shifts + addendum,
        reference + shifts - 1.25,
    )
    pitch, sign = pi * cos(transverse) / cos(helix), np.sign(teeth)
    reach = (sign * np.sqrt(tip**2 - base**2) - base * tan(transverse)) / pitch
    middle, virtual = (reach[0] - reach[1]) / 2, teeth / cos(lean) ** 2 / cos(helix)
    rolls = base * tan(transverse) + np.array([1, -1]) * middle * pitch
    depth, radius = tip - sign * np.hypot(rolls, base) - 1, rolls.prod() / rolls.sum() / cos(lean)
    size, bore = np.where(sign > 0, [virtual, held / root], [[30], [30 / 55]])
    load, longer = load / modulus, addendum - 1
    known = dict.fromkeys("floSimvpcjyLTGHUVW", 0) | {
        "t": w @ (30 / virtual) - 1,
        "z": w @ np.log(size / 30),
        "a": log(tan(alpha) / tan(radians(20))),
        "u": log(4 * radius / sin(alpha)) - w @ np.log(size),
        "d": w @ depth,
        "s": w[0] * depth[0] - w[1] * depth[1],
        "e": w[0] - w[1],
        "x": w @ (30 * shifts * (2 - shifts) / virtual),
        "b": w @ (55 / 30 * bore) ** 2 - 1,
        "r": more.get("tip_radius", 0.38) - 0.38,
        "q": log(load / 0.000739),
        "h": w @ longer,
        "k": w @ longer**2,
        "g": w[0] * longer[0] - w[1] * longer[1],
        "O": sum(reach),
        "C": sqrt(radius * load / sum(reach)) / tan(alpha),
        "I": 0,  # no example is undercut
    }
    if teeth[1] < 0:
        i = 2 * w[1]
        known |= {"i": i, "m": i * log((root[1] - held[1]) / 5), "v": -30 * i / virtual[1]}
        known |= {"p": shifts[1], "c": sqrt(radius * load), "j": 2 * w[0] * depth[0]}
    if helix:
        slender = (reference - held) / width
        tilting = slender * abs(np.log(reference / held))
        known |= {"y": sin(lean) ** 2, "L": 10 / width}
        known |= {"U": w @ slender**2, "V": w @ tilting, "W": w @ tilting**2}
    twist = cos(lean) ** 2 * sum(2 * w * 1.3 * base**2 * abs(held**-2 - root**-2) / (2 * pi))
    return known, twist, modulus, lambda position: 1.6535 * (position - middle) / sum(reach)


def compliances(known, equations):
    """Of a tooth pair by itself, and of what is in series; and Em."""
    parts = {
        n: eval(re.sub(r" ([A-Za-z])\b", r" * \1", text), known) for n, text in equations.items()
    }
    factors = [value for name, value in parts.items() if name.startswith("C")]
    tooth_pair = (parts["A"] * known["n"] ** 2 + parts["B"]) * np.prod(
        np.broadcast_arrays(*factors), 0
    )
    shared = parts["K"] + parts["Ki"]
    return 1 / tooth_pair - shared, shared + parts["P"], parts["Em"]


@pytest.mark.parametrize(
    ("data", "position", "sizes", "more"),
    [
        (
            SPUR,
            -0.4,
            ((23, 57), (0.2, -0.2), (5, 10), 9000 / (30 * 3)),
            {"alpha": 22.5, "moduli": (206e3, 170e3), "tip_radius": 0.3},
        ),
        (
            RING,
            -0.45,
            ((30, -80), (0.2, -0.2), (7.5, -185 / 4), 4000 / (20 * 2)),
            {"addendum": (1, 0.85), "tip_radius": 0.25},
        ),
    ],
)
def test_the_spur_pair_and_the_ring(data, position, sizes, more):
    known, twist, modulus, scaled = by_hand(*sizes, width=10, **more)
    known |= {"n": scaled(position + np.arange(2)), "N": 0}
    own, in_series, _ = compliances(known, EQUATIONS)
    stiffness = 1e3 * modulus * data["face_width_mm"] / (twist + in_series + 1 / sum(1 / own))
    assert f"**{stiffness / 1e6:.1f} MN/m**" in PAGE
    curve = gearstiff.curve(data, "extended", [position])
    assert curve.stiffness_N_per_m == pytest.approx(stiffness)


HELICAL_BY_HAND = by_hand((23, 61), (0, 0), (7, 12), 9000 / (30 * 2.5), helix=20, width=12)


def test_the_one_line():
    def if_even(term):
        return "" if any(term[0].split().count(letter) % 2 for letter in "nN") else term[0]

    known, twist, modulus, _ = HELICAL_BY_HAND
    even = {
        n: re.sub(rf" [+-] {NUMBER}( [A-Za-z])+", if_even, text) for n, text in EQUATIONS.items()
    }
    own, in_series, pairs = compliances(known | {"n": 0.48, "N": 0.67}, even)
    stiffness = 1e3 * modulus * 30 / (twist + in_series + own / pairs)
    assert f"**{stiffness / 1e6:.1f} MN/m**" in PAGE
    details = gearstiff.curve(HELICAL, "extended", 1).details
    assert details["one_line_mean_stiffness_N_per_m"] == pytest.approx(stiffness)


def test_the_slices_sum_to_the_integral_over_the_face():
    """At so light a load no tip corner touches."""
    known, twist, modulus, scaled = by_hand((23, 61), (0, 0), (7, 12), 0.01, helix=20, width=12)
    across, overlap = (np.arange(20_000) + 0.5) / 10_000 - 1, 12 * sin(radians(20)) / pi
    for position in (-0.5, -0.2, 0.1):
        n = scaled(position + np.arange(-3, 4)[:, None] + overlap * across / 2)
        own, in_series, _ = compliances(known | {"n": n.clip(-1, 1), "N": across}, EQUATIONS)
        teeth = ((abs(n) <= 1.6535 / 2) / own).mean(1).sum()
        curve = gearstiff.curve(HELICAL | {"force_N": 0.75}, "extended", [position])
        expected = 1e3 * modulus * 30 / (twist + in_series + 1 / teeth)
        assert curve.stiffness_N_per_m[0] == pytest.approx(expected, rel=3e-4)
