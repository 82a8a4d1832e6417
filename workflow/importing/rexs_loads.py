"""REXS puts torque on the shafts. This follows it through the stages."""

from collections import defaultdict
from dataclasses import dataclass

from gearstiff.workflow.importing.rexs_model import Component, Model


@dataclass(frozen=True)
class StageLoad:
    driver: Component
    torque_Nm: float
    origin: str


def shaft_of(model: Model, part: Component) -> Component | None:
    shafts = (
        roles.get("assembly") for roles in model.of_type("assembly") if roles.get("part") is part
    )
    return next((shaft for shaft in shafts if shaft and shaft.kind == "shaft"), None)


def _applied(model: Model) -> dict[Component, tuple[float, str]]:
    """By shaft. Of a load spectrum, the greatest."""
    found = {}
    for load in (c for c in model.components.values() if c.kind == "external_load"):
        cases = load.in_load_cases("torque_around_u_axis", "torque_Nm")
        torque = max(map(abs, cases or [load.number("torque_around_u_axis", "torque_Nm") or 0]))
        if torque and (shaft := shaft_of(model, load)):
            which = "the greatest load case of " * (len(cases) > 1)
            found[shaft] = torque, f"derived from {which}{load.name} as the input, without losses"
    return found


def stage_loads(
    model: Model, stages: dict[Component, list[Component]]
) -> dict[Component, StageLoad]:
    """Where the power splits other than among equal planets, the later stages get no load."""
    loads: dict[Component, StageLoad] = {}
    # In a gearbox that slows down, the least torque is the input. It is followed to the end first.
    pending = sorted(_applied(model).items(), key=lambda item: item[1][0])
    while pending:
        shaft, (torque, origin) = pending.pop(0)
        onward = [
            (stage, gear, mate)
            for stage, gears in stages.items()
            for gear, mate in (gears, gears[::-1])
            if stage not in loads and shaft_of(model, gear) is shaft
        ]
        kinds = {(gear, mate.number("number_of_teeth")) for _, gear, mate in onward}
        if len(kinds) != 1:
            continue
        origin += f", shared equally by {len(onward)} meshes" * (len(onward) > 1)
        passed: dict[Component | None, float] = defaultdict(float)
        for stage, gear, mate in onward:
            loads[stage] = StageLoad(gear, torque / len(onward), origin)
            teeth = [abs(each.number("number_of_teeth") or 0) for each in (gear, mate)]
            if all(teeth):
                passed[shaft_of(model, mate)] += loads[stage].torque_Nm * teeth[1] / teeth[0]
        pending[:0] = [(each, (total, origin)) for each, total in passed.items() if each]
    return loads
