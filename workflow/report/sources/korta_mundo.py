"""Published 3D FE of a spur pair with relief, beside ours.

Korta and Mundo, Mech. Mach. Theory 109 (2017) 278-295, as quoted in the repository
romusan/gears-inversion-reproducibility.
"""

from collections.abc import Iterator

import numpy as np

from gearstiff.workflow.report.page import Block, Heading, Table, number
from gearstiff.workflow.report.results import Results, full_cycle

TORQUES_NM = (350, 500, 650)
PEAK_TO_PEAK_UM = {
    "Korta, no relief": (6.078, 8.276, 10.527),
    "Korta, 16.3 um": (3.542, 5.689, 7.960),
    "Korta, 15.4 um": (2.434, 4.462, 6.670),
    "Korta, 13.4 um": (3.775, 5.930, 8.162),
}


def chapter(results: Results) -> Iterator[Block]:
    rows = []
    for case_id, case in results.cases[results.cases["case"].isin(PEAK_TO_PEAK_UM)].iterrows():
        printed = dict(zip(TORQUES_NM, PEAK_TO_PEAK_UM[case["case"]], strict=True))
        if theirs := printed.get(round(case["torque_Nm"])):
            ours = np.ptp(full_cycle(results.rows([case_id]))["transmission_error_um"])
            cells = f"{case['torque_Nm']:.0f}", f"{theirs:.2f}", f"{ours:.2f}"
            rows.append([case["case"], *cells, number(ours - theirs, "+.2f")])
    if rows:
        yield Heading("Published FE results with tip relief")
        yield Table(
            "The peak-to-peak transmission error, in µm. The published values are from Korta and "
            "Mundo, Mech. Mach. Theory 109 (2017) 278-295, as quoted in the repository "
            "romusan/gears-inversion-reproducibility.",
            ["Case", "Torque (N m)", "Published", "Our solid FE", "Difference"],
            rows,
        )
