"""The planetary stages of a study. Each is a batch of its own, beside those of the pairs."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from gearstiff.analytic.cached import cached_property
from gearstiff.analytic.positions import cycle_positions
from gearstiff.workflow.files import digest
from gearstiff.workflow.inputs.building.stage import built_stage
from gearstiff.workflow.inputs.keys.stage import StageCase
from gearstiff.workflow.inputs.keys.study import RunSettings, Study
from gearstiff.workflow.pair.cost import Cost, stage_cost
from gearstiff.workflow.pair.planetary import stage_method
from gearstiff.workflow.study.sources import module_digest

MARK = '{"stage": '  # how a stage's line opens, in a list of cases


@dataclass(frozen=True)
class StageEntry:
    """One stage at one load."""

    case: StageCase
    group: str
    solver: str
    positions: int
    refinement: float
    key: str  # of everything that its solution depends on

    @classmethod
    def of(cls, case: StageCase, settings: RunSettings, study: Study) -> "StageEntry":
        method = stage_method(built_stage(case).stage, settings.solver)
        how = method.name, settings.positions or study.positions, float(study.refinement)
        modules = "gearstiff.workflow.stages.solve_planetary", method.code.train.split(":")[0]
        key = digest([case.as_written() | {"name": ""}, *how, module_digest(*modules)])
        return cls(case, settings.group, *how, key)

    def line(self) -> str:
        known = {k: v for k, v in vars(self).items() if k not in ("case", "cost")}
        return json.dumps({"stage": self.case.as_written(), **known}) + "\n"

    @cached_property
    def cost(self) -> Cost:
        stage = built_stage(self.case).stage
        position = cycle_positions(self.positions, stage.usual_cycles)
        return stage_cost(self.solver, stage, position, {"refinement": self.refinement})


def read_stage_entries(path: Path) -> Iterator[StageEntry]:
    with path.open(encoding="utf-8") as file:
        for data in (json.loads(line) for line in file if line.startswith(MARK)):
            yield StageEntry(StageCase.model_validate(data.pop("stage")), **data)
