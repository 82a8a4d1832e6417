"""What the three sources on spur gears claim in numbers, tested on the validation study."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from gearstiff.analytic.methods.literature import FLEK_REVIEW, FORMULA_PAPER, WEBER_PAPER, opening
from gearstiff.analytic.results.request import Request
from gearstiff.fem.plane.ring import ring_stiffness_MN_per_m
from gearstiff.fem.plane.sweep import fem
from gearstiff.workflow.report.results import Results
from gearstiff.workflow.report.sources.claims import Claim

ABOUT = 1.25  # "about 10 %" is taken to allow a quarter more
TABLE_1 = {
    27.55: 8146.51,
    41.35: 2929.71,
    55.15: 1544.47,
    68.95: 960.46,
    42.55: 2743.66,
    57.55: 1409.14,
}
MA = {"Ma 22/22": (10, 20), "Ma 62/62": (6, 14)}  # largest error of the formula, and of ISO


def spur_claims(results: Results) -> Iterator[Claim]:
    yield from _rings()
    for name in MA:
        for case_id in results.named(name):
            yield from _ma(name, _errors(results, case_id))
    for case_id in results.named("Ma 22/22"):
        yield from _load_and_size(results.request(case_id, [0.0], True))
    for case_id in results.named("Fernandez 28/28"):
        yield from _fernandez(_errors(results, case_id))
    yield from _flek_review(results)
    yield from _weber_paper(results)


def _errors(results: Results, case_id: int) -> pd.DataFrame:
    return results.crosscheck[results.crosscheck["case_id"] == case_id].set_index("method")


def _rings() -> Iterator[Claim]:
    worst = max(
        abs(ring_stiffness_MN_per_m(15, radius, 20, 200e3, 0.3) / k - 1)
        for radius, k in TABLE_1.items()
    )
    yield Claim(
        f"{opening(FORMULA_PAPER)}, Table 1",
        "The body stiffness kC is within 0.5 % of FE for six rings.",
        f"{100 * worst:.3f} % at worst",
        worst < 0.005,
    )


def _ma(name: str, errors: pd.DataFrame) -> Iterator[Claim]:
    source, (formula, iso) = f"{opening(FORMULA_PAPER)}, {name}", MA[name]
    own, rms = errors.loc["published"], errors["rms_error_pct"]
    zones = max(
        abs(own[f"{zone}_pair_zone_largest_error_pct"])
        for zone in ("one", "two")
        if pd.notna(own[f"{zone}_pair_zone_largest_error_pct"])
    )
    ours = (
        f"{abs(own['largest_error_pct']):.1f} % at worst, or {zones:.1f} % without the "
        "transitions between single and double tooth contact"
    )
    yield Claim(
        source, f"The formula is within about {formula} % of FE.", ours, zones <= ABOUT * formula
    )
    ours = (
        f"{rms['published']:.1f} % over the mesh cycle, and "
        f"{own['single_pair_rms_error_pct']:.1f} % for a single tooth pair"
    )
    yield Claim(source, "The formula's RMS error is under 7 %.", ours, rms["published"] < 7)
    older = rms["energy (base circle)"]
    ours = f"RMS error of {rms['published']:.1f} % for the formula and {older:.1f} % for the beam"
    yield Claim(
        source,
        "The formula is more accurate than a beam clamped at the base circle.",
        ours,
        rms["published"] < older,
    )
    largest = abs(errors.loc["iso", "largest_error_pct"])
    yield Claim(
        source,
        f"The ISO stiffness is in error by up to about {iso} %.",
        f"{largest:.1f} %",
        iso / ABOUT <= largest <= iso * ABOUT,
    )


def _load_and_size(request: Request) -> Iterator[Claim]:
    def stiffness(load: float, scale: float = 1.0) -> float:
        pair = replace(request.pair, module_mm=scale * request.pair.module_mm)
        return float(
            fem(replace(request, pair=pair, force_N=load * pair.face_width_mm)).stiffness_N_per_m[0]
        )

    change = 100 * (stiffness(355) / stiffness(118) - 1)
    statement = "The stiffness hardly changes between loads of 118 and 355 N/mm (we allow 2 %)."
    yield Claim(opening(FORMULA_PAPER), statement, f"{change:+.1f} % on Ma 22/22", abs(change) < 2)
    change = 100 * (stiffness(300, 2.5) / stiffness(300) - 1)
    ours = (
        f"{change:+.1f} % for geometrically similar gears 2.5 times as large, at the same load "
        "per unit face width"
    )
    yield Claim(
        opening(FORMULA_PAPER),
        "The module does not change the stiffness (we allow 2 %).",
        ours,
        abs(change) < 2,
    )


def _fernandez(errors: pd.DataFrame) -> Iterator[Claim]:
    source, rms = f"{opening(FORMULA_PAPER)}, Fernandez 28/28", errors["rms_error_pct"]
    ours = (
        f"RMS error relative to our FE of {rms['published']:.1f} % for the formula and "
        f"{rms['iso']:.1f} % for ISO"
    )
    yield Claim(
        source,
        "The formula is much closer to the reference than ISO.",
        ours,
        rms["published"] < rms["iso"] / ABOUT,
    )
    apart = 100 * (
        (100 + errors.loc["published", "mean_error_pct"])
        / (100 + errors.loc["kuang-yang", "mean_error_pct"])
        - 1
    )
    yield Claim(
        source,
        "The formula agrees with Kuang's model (we allow 10 %).",
        f"the mean stiffnesses differ by {apart:+.1f} %",
        abs(apart) < 10,
    )


def _flek_review(results: Results) -> Iterator[Claim]:
    ids = results.named(*(f"Gearing {number}" for number in range(1, 6)))
    if not ids:
        return
    rows = results.crosscheck[results.crosscheck["case_id"].isin(ids)]
    rms = np.sqrt((rows["rms_error_pct"] ** 2).groupby(rows["method"]).mean())
    ours = (
        f"RMS error over {len(ids)} gear pairs of {rms['energy']:.1f} % for the energy method and "
        f"{rms['iso-fourier']:.1f} % for the ISO Fourier series"
    )
    statement = (
        "The energy method is the better model, and the ISO Fourier series is only approximate."
    )
    yield Claim(opening(FLEK_REVIEW), statement, ours, rms["energy"] < rms["iso-fourier"])
    yield Claim(
        opening(FLEK_REVIEW),
        "The review reports FE stiffnesses for Gearings 1 to 5.",
        "its text gives no values; ours are in the chapter “Curves per case”",
        None,
    )


def _weber_paper(results: Results) -> Iterator[Claim]:
    for case_id in results.named("Weber example"):
        request = replace(results.request(case_id, 21, True), force_N=1.0)
        solved, weber = fem(request), results.curve("weber", request)
        error, stiffness = solved.transmission_error_um, solved.stiffness_N_per_m
        ours = (
            f"{error.mean():.4f} µm by FE, and {weber.transmission_error_um.mean():.4f} µm by "
            "Weber's method"
        )
        yield Claim(
            opening(WEBER_PAPER),
            "A force of 1 N deflects the tooth pair by 2.05 µm.",
            ours,
            abs(error.mean() / 2.05 - 1) < 0.25,
        )
        ours = f"{stiffness[0] / 1e6:.0f} MN/m"
        yield Claim(
            opening(WEBER_PAPER),
            "The stiffness at the start of contact is 0.488 MN/m.",
            ours,
            abs(stiffness[0] / 0.488e6 - 1) < 0.25,
        )
        swing = np.ptp(error) / error.mean()
        yield Claim(
            opening(WEBER_PAPER),
            "The total deflection is constant along the path of contact.",
            f"it varies by {100 * swing:.0f} %",
            swing < 0.05,
        )
        middle = stiffness[len(stiffness) // 2] / stiffness.min()
        yield Claim(
            opening(WEBER_PAPER),
            "The stiffness has its minimum near the pitch point.",
            f"in the middle of the path it is {middle:.2f} times the minimum",
            middle < 1.05,
        )
