"""The force of one gear pair at any angle and approach, by any method."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from os import PathLike
from typing import Any

import numpy as np

from gearstiff.analytic.dynamics.force_map import FlankMap, ForceMap
from gearstiff.analytic.dynamics.sampling import HEAVIEST, Solve, first_positions, map_cycle
from gearstiff.analytic.geometry.coast import seen_from_behind
from gearstiff.analytic.geometry.faults import Patch
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.positions import cycle_positions
from gearstiff.analytic.progress import tracked
from gearstiff.analytic.results.curve import Extent, Request
from gearstiff.analytic.revolution import meetings
from gearstiff.workflow.inputs.building.build import CaseSource, build, load_case, loaded
from gearstiff.workflow.inputs.building.doubts import case_doubts
from gearstiff.workflow.inputs.keys.case import Case
from gearstiff.workflow.inputs.reading.arguments import checks_types
from gearstiff.workflow.pair.cost import check_cost
from gearstiff.workflow.pair.curve import own_fit
from gearstiff.workflow.pair.evaluate import (
    check_applies,
    checked_options,
    chosen_method,
    cracks_felt,
    evaluate,
    prepared,
    solver,
)
from gearstiff.workflow.pair.method_table import Method

PROMISED = 0.005  # of the force
FIRST_POSITIONS, WITH_A_FAULT, FOR_WARNINGS = 24, 48, 12  # per cycle
POSITIONS_SOLVED = 700  # per distinct cycle, about
NO_BACKLASH = (
    "the pair has no backlash, so its coast flanks touch as soon as its drive flanks part; give "
    "backlash_um, thickness_allowance_mm or center_distance_mm"
)
JAMS = (
    "the pitch errors or the runout may use up the backlash; real gears would jam there, and the "
    "map takes the backlash as zero instead"
)
ON_SHAFTS = (
    "on shafts, the map's approach is that between the gears' two seats, as transmission_error_um "
    "is; the bending and twist of the shafts, and the give of the bearings, come on top of it"
)


@checks_types
def force_map(
    case: CaseSource,
    method: str | None = None,
    *,
    coefficients: str | PathLike[str] | None = None,
    **options: Any,
) -> ForceMap:
    """The normal force in N, to be called as force(pinion_angle_rad, approach_um).

    The arguments are those of `curve`, whose transmission error it inverts.
    """
    checked = load_case(case)
    pair, force = loaded(checked)
    chosen = chosen_method(method, pair)
    fit = own_fit(chosen, coefficients)
    maker = _Maker(chosen, checked_options(chosen, options), fit, force)
    check_applies(chosen, pair)
    drive = maker.flanks(pair)
    warnings = case_doubts(checked, chosen.sees.bore) + drive.warnings
    if not pair.backlash_um and checked.backlash_um is None:
        warnings.append(NO_BACKLASH)
    elif pair.backlash_um < _errors_um(pair):
        warnings.append(JAMS)
    if pair.has_shaft and chosen.sees.shaft:
        warnings.append(ON_SHAFTS)
    # No coast flank stands out farther than this.
    earliest = float(min(own.approach[:, 0].min() for own in drive.maps))
    proudest = _errors_um(pair) + max(abs(pair.lead_mismatch_um) - earliest, 0.0)
    coast = partial(maker.coast, checked, drive)
    return ForceMap(chosen.name, force, drive, coast, proudest - pair.backlash_um, warnings)


def _errors_um(pair: GearPair) -> float:
    """The most that pitch errors and runout can bring two flanks nearer."""
    proud = 0.0
    for gear in pair.gears:
        by_tooth = defaultdict[int, float](float)
        for fault in gear.faults:
            if isinstance(fault.damage, Patch) and fault.damage.low == -np.inf:
                by_tooth[fault.tooth] += fault.damage.depth
        proud += max(map(abs, by_tooth.values()), default=0)
        proud += gear.runout.eccentricity if gear.runout else 0.0
    return 1e3 * pair.module_mm * proud


@dataclass(frozen=True)
class _Maker:
    method: Method
    options: Mapping[str, Any]
    fit: Mapping[str, Any] | None
    force_N: float

    def coast(self, case: Case, drive: FlankMap) -> FlankMap:
        other = case.model_copy(update={"flank": "coast" if case.flank == "drive" else "drive"})
        pair = seen_from_behind(build(other)[0])
        return drive if pair == drive.pair else self.flanks(pair)

    def flanks(self, pair: GearPair) -> FlankMap:
        sliced_alike = replace(pair, partial_fault_elsewhere=pair.has_partial_fault)
        felt = cracks_felt(self.method, pair, self.options)
        each = meetings(sliced_alike, list(range(pair.period)), felt)
        distinct = {meeting: index for index, meeting in enumerate(dict.fromkeys(each))}
        check_cost(self.method.name, pair, POSITIONS_SOLVED * len(distinct), self.options)
        warnings, maps, worst = self._warnings(pair), [], 0.0
        for meeting in tracked(distinct, "cycles"):
            count = WITH_A_FAULT if meeting.has_faults else FIRST_POSITIONS
            own, error = map_cycle(self._prepared(meeting, count), self.force_N, count)
            maps.append(own)
            worst = max(worst, error)
        if worst > PROMISED:
            warnings.append(
                f"between its loads, the map departs from {self.method.name} by up to "
                f"{100 * worst:.2g} % of the force, since that does not rise smoothly here"
            )
        return FlankMap(pair, maps, np.array([distinct[m] for m in each]), worst, warnings)

    def _prepared(self, meeting: GearPair, count: int) -> Solve:
        """Every load is solved at the same first positions, and then at some of its own."""
        request = Request(meeting, self.force_N, first_positions(count), extent=Extent.CONTACT)
        model = prepared(self.method, request, self.options, self.fit)
        return lambda force, position: model(replace(request, force_N=force, position=position))

    def _warnings(self, pair: GearPair) -> list[str]:
        """Those of `curve`, and those that the method itself adds at the last load."""
        position = cycle_positions(FOR_WARNINGS, pair.period)
        request = Request(pair, self.force_N, position, cycles=pair.period, extent=Extent.CONTACT)
        usual = evaluate(self.method, request, self.options, self.fit).warnings
        last = Request(pair.healthy(), HEAVIEST * self.force_N, position[:1], extent=Extent.CONTACT)
        heavy = solver(self.method, self.options, self.fit)(last).warnings
        return usual + [f"at {HEAVIEST:g} times the load, {w}" for w in heavy if w not in usual]
