import re
from math import cos, log, pi, radians, sin, sqrt, tan

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from scipy.optimize import brentq

import gearstiff
from gearstiff.analytic.contact.patch import Site
from gearstiff.fem.flank import log_kernel
from gearstiff.workflow.inputs.keys.coefficients import shipped
from gearstiff.workflow.inputs.keys.sample import HELD_OUT, Sample
from gearstiff.workflow.inputs.keys.sampling import draws
from gearstiff.workflow.upkeep.worked_examples import SPUR
from support import FE_REFERENCE, ROOT, case, solve_contact

PAGE = (ROOT / "docs/theory/general.md").read_text()


def printed(name, letters):
    """The polynomial as the page prints it."""
    listed = PAGE.partition(f"\n{name} = ")[2].partition(r"\end{array}")[0]
    return sum(
        float(number)
        * np.prod([letters[v] ** int(n or 1) for v, n in re.findall(r"v_(\w)\^?(\d?)", term)])
        for number, term in re.findall(r"([+-][\d.]+)(\S*)", "+" + listed)
    )


def by_hand(position, load):
    """The page's worked example, from its printed formulas alone: C, the rings, and the letters."""
    alpha, r, teeth, moduli = radians(22.5), 0.3, (23, 57), (206e3, 170e3)
    rb = [z * cos(alpha) / 2 for z in teeth]
    rho = [rb[0] * (tan(alpha) + 2 * pi * position / 23)]
    rho.append(sum(rb) * tan(alpha) - rho[0])
    modulus = 1 / sum(0.91 / e for e in moduli)
    a = sqrt(4 * load * rho[0] * rho[1] / sum(rho) / (pi * modulus))
    arcs = [p**2 / (2 * b) for p, b in zip(rho, rb, strict=True)]
    to_tip = [
        ((z / 2 + x + 1) ** 2 - b**2) / (2 * b) - s
        for z, x, b, s in zip(teeth, (0.2, -0.2), rb, arcs, strict=True)
    ]
    d = min(*to_tip, a)
    width = (d + sqrt(d**2 + 3 * a**2)) / 1.5
    logarithm = log(4 / width) + (0.375 * width**2 - d * width + d**2) / a**2
    m = (width * (width - d) / (3 * width - 4 * d) - d) * (-1 if to_tip[0] < to_tip[1] else 1)
    rings, letters = [], []
    for i, (z, x, ri, sign) in enumerate(((23, 0.2, 5, 1), (57, -0.2, 10, -1))):
        rf, v = z / 2 + x - 1.25, x - 1.25 + r * (1 - sin(pi / 4))
        phi = (pi / 4 + (1.25 - r) * tan(alpha) + r / cos(alpha) - r * cos(pi / 4) - v) / (z / 2)
        across, up = v * cos(phi) + (z / 2 + v) * sin(phi), (z / 2 + v) * cos(phi) - v * sin(phi)
        g = rho[i] / rb[i] - ((pi / 2 + 2 * x * tan(alpha)) / z + tan(alpha) - alpha)
        free = max(to_tip[i] - sign * m, width / 4)
        rings.append(1.3 * rb[i] ** 2 * (ri**-2 - rf**-2) / (2 * pi * moduli[i]))
        values = [log(z / 50), log(rf / ri), 1 / across, g, (rb[i] - up * cos(g)) / (2 * across)]
        values += [
            1 / (rho[i] * cos(g) - rb[i] * sin(g) + 0.3),
            sign * m,
            log(free + 0.005),
            width / (4 * free),
        ]
        letters.append(
            dict(
                zip(
                    "zhsgbcetwvn",
                    [*values, width / (width + arcs[i]), sign * a**2 / rb[0]],
                    strict=True,
                )
            )
        )
    own = 2 * logarithm / (pi * modulus) + sum(
        printed("T", v) / e for v, e in zip(letters, moduli, strict=True)
    )
    return (
        own * (1 - 2 * m / rb[0]) - 2 * rings[1] * m * (1 / rb[0] + 1 / rb[1]),
        sum(rings),
        letters,
    )


def test_the_worked_example_follows_from_the_printed_formula():
    single, cycle = map(float, re.findall(r"\*\*([\d.]+) MN/m", PAGE))
    own, rings, first = by_hand(-0.4, 100)
    assert 30 / (own + rings) / 1e3 == pytest.approx(single, abs=0.006)
    means = [
        {k: (a[k] + b[k]) / 2 for k in a} | {"k": 0}
        for a, b in zip(first, by_hand(0.6, 100)[2], strict=True)
    ]
    coupling = printed("K", means[0]) / 206e3 + printed("K", means[1]) / 170e3

    def error(position, load):
        return load * by_hand(position, load)[0] + (100 - load) * coupling + 100 * rings

    load = brentq(lambda q: error(-0.4, q) - error(0.6, 100 - q), 1, 99)
    assert 9000 / (3 * error(-0.4, load)) / 1e3 == pytest.approx(cycle, abs=0.006)


def test_the_printed_formula_holds_on_a_tip_too():
    position = gearstiff.geometry(SPUR)["path_of_contact"]["end"] - 0.005
    own, rings, letters = by_hand(position, 100)
    assert letters[0]["e"] < -0.005
    assert gearstiff.curve(SPUR, "general", [position], single_pair=True).stiffness_N_per_m[
        0
    ] == pytest.approx(3e4 / (own + rings))


@pytest.mark.parametrize("room", [2.0, 0.5, 0.0, -1.5])
def test_the_closed_form_patch_matches_a_half_plane_solve(room):
    edges = np.linspace(0, 4, 801)
    x = (edges[1:] + edges[:-1]) / 2
    gap = ((x - room) ** 2 - min(room, 0) ** 2) / 2
    state = solve_contact(
        2 / pi * log_kernel(edges)[None],
        gap[None],
        np.ones((1, 800)),
        pi / 4,
        abs(x - room)[None] < 1,
    )
    patch = Site(np.array(1.0), np.array(room), np.array(1.0), np.array(True)).patch(
        np.array(pi / 4), 1.0
    )
    assert 2 * state.approach[0] == pytest.approx(patch.logarithm, abs=0.005)
    assert np.average(x, weights=state.loads[0]) - max(room, 0) == pytest.approx(
        patch.shift, abs=0.005
    )


@pytest.mark.parametrize(
    "entry",
    [e for e in FE_REFERENCE if e["case"]["plane"] == "strain"],
    ids=lambda e: e["case"]["name"],
)
def test_against_the_independent_solver(entry):
    cycle = entry["cycle"]
    ratio = (
        cycle["transmission_error_um"]
        / gearstiff.curve(entry["case"], "general", cycle["position"]).transmission_error_um
    )
    assert abs(ratio.mean() - 1) < 0.02 and np.sqrt(np.mean((ratio - 1) ** 2)) < 0.03
    if single := entry.get("single_pair"):
        curve = gearstiff.curve(entry["case"], "general", single["position"], single_pair=True)
        assert curve.stiffness_N_per_m == pytest.approx(single["stiffness_N_per_m"], rel=0.02)


@settings(max_examples=15)
@given(st.integers(100, 10**6))
def test_pairs_that_no_study_has_seen(seed):
    data = next(
        draws(
            Sample.read(
                {
                    "seed": seed,
                    "training": 1,
                    "held_out": 1,
                    "ranges": shipped()["general"]["ranges"],
                }
            ),
            HELD_OUT,
        )
    )
    try:
        gearstiff.load_case(data)
    except gearstiff.GeometryError:
        assume(False)
    single, cycle = (
        gearstiff.curve(data, "general", 15, single_pair=alone).stiffness_N_per_m
        / gearstiff.curve(data, "fem", 15, single_pair=alone).stiffness_N_per_m
        - 1
        for alone in (True, False)
    )
    assert (
        abs(single).max() < 0.02 and abs(cycle.mean()) < 0.02 and np.sqrt(np.mean(cycle**2)) < 0.03
    )


@pytest.mark.parametrize(
    ("changes", "word"),
    [
        ({"gear": {"teeth": 170, "bore_diameter_mm": 100}}, "gear.teeth"),
        ({"pressure_angle_deg": 30, "rack": {"tip_radius": 0.1}}, "pressure_angle_deg"),
        ({"pinion": {"profile_shift": 0.7}}, "pinion.profile_shift"),
        ({"pinion": {"bore_diameter_mm": 45}}, "pinion.bore_diameter_mm"),
        ({"rack": {"tip_radius": 0.1}}, "tip_radius"),
        ({"force_N": 100}, "force_N"),
        ({"plane": "stress"}, "plane"),
    ],
)
def test_outside_the_fitted_range_the_input_is_named(changes, word):
    assert gearstiff.curve(case(), "general", 8).warnings == []
    warnings = gearstiff.curve(case(**changes), "general", 8).warnings
    assert word in next(each for each in warnings if "rim is only" not in each)
