"""The load sharing that Ligata measured on a stage of four planets, of which one pin is off.

H. Ligata, Impact of system-level factors on planetary gear set behavior, PhD thesis, The Ohio State
University, 2007, as quoted in the repository molanocortes/OpenPhysicsAI.
"""

from collections.abc import Iterator

from gearstiff.workflow.inputs.building.stage_source import load_stage
from gearstiff.workflow.inputs.studies.starter import example
from gearstiff.workflow.pair.planetary import planetary
from gearstiff.workflow.report.page import Block, Heading, Table
from gearstiff.workflow.report.results import Results

# By the first pin's error in um and the torque in N m: the share of planets 1 and 3, and 2 and 4.
MEASURED = {(-70, 1000): (0.171, 0.331), (70, 200): (0.40, 0.10)}
BEARINGS_N_PER_UM = (200, 130)  # each was assumed by one earlier model of the rig


def shares(error_um: float, torque_Nm: float, bearing: float) -> tuple[float, float]:
    """At one position, since they change by only 0.001 from one spline to the next."""
    stage = load_stage(example("ligata")).as_written()
    stage["torque_Nm"] = torque_Nm
    stage["planet"]["radial_stiffness_N_per_um"] = bearing
    stage["planets"]["pin_errors_um"][0] = error_um
    found = planetary(stage, positions=[0.0]).planet_share[0]
    return float(found[::2].mean()), float(found[1::2].mean())


def chapter(results: Results) -> Iterator[Block]:
    if not results.named("Munro"):  # a copy of the study that has dropped the measurements
        return
    rows = [
        [
            f"{error:+d}".replace("-", "\u2212"),
            torque,
            *(
                "{:.3f} and {:.3f}".format(*each)
                for each in (measured, *(shares(error, torque, b) for b in BEARINGS_N_PER_UM))
            ),
        ]
        for (error, torque), measured in MEASURED.items()
    ]
    yield Heading("The measured load sharing of a planetary stage")
    yield Table(
        "The share of the torque on each of the planets 1 and 3, and on each of 2 and 4, in "
        "Ligata's helical stage with a floating sun and a ring on splines. The stiffness of the "
        "planets' bearings is not known, so FE is given for the two values of earlier models. At "
        "the light load FE unloads two planets, as three published models do.",
        [
            "Error of the first pin (µm)",
            "Torque (N m)",
            "Measured",
            *(f"FE, with bearings of {each} N/µm" for each in BEARINGS_N_PER_UM),
        ],
        rows,
        (),
    )
