"""The force in every mesh of a gear train: one torque balance for each body, without losses."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np
from scipy import linalg

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.cached import cached_property
from gearstiff.workflow.importing.rexs.model import Component
from gearstiff.workflow.importing.rexs.train import Stage, Train

AGREED = 1e-3  # files round their torques and speeds
MOST_CROSSED = 4  # meshes of unknown sense whose every combination is tried


def solved(matrix: Floats, wanted: Floats) -> Floats | None:
    """NaN for each unknown that the equations leave open; None if they contradict each other."""
    matrix = np.vstack([matrix, np.zeros(matrix.shape[1])])  # so that there is always a row
    wanted = np.r_[wanted, 0]
    found = np.linalg.lstsq(matrix, wanted, rcond=1e-9)[0]
    if abs(matrix @ found - wanted).max() > AGREED * abs(wanted).max() + 1e-12:
        return None
    is_open = abs(linalg.null_space(matrix, 1e-9)).max(1, initial=0) > 1e-7
    return np.where(is_open, np.nan, found)


@dataclass(frozen=True)
class Equilibrium:
    train: Train

    @cached_property
    def bodies(self) -> list[Component]:
        train = self.train
        geared = (train.bodies[gear] for stage in train.stages for gear in stage.gears)
        return list(dict.fromkeys([*geared, *train.carriers.values()]))

    def matrix(self, flipped: Collection[Stage] = ()) -> Floats:
        """(body, mesh): the torque of a unit of force. By virtual work it also ties the speeds."""
        train, row = self.train, {body: index for index, body in enumerate(self.bodies)}
        matrix = np.zeros((len(row), len(train.stages)))
        for column, stage in enumerate(train.stages):
            levers = np.array([gear.teeth for gear in stage.gears], float)
            if not levers.all():  # so it ties nothing, and stays open
                continue
            levers[1] *= -1 if stage in flipped else 1
            for gear, lever in zip(stage.gears, levers, strict=True):
                matrix[row[train.bodies[gear]], column] += lever
            if carrier := train.carriers.get(stage):
                matrix[row[carrier], column] -= levers.sum()
        return matrix

    @cached_property
    def alike(self) -> list[list[tuple[int, int]]]:
        """Sets of meshes that share one gear's load equally: each with that gear's side."""
        groups = defaultdict(list)
        for (index, stage), side in product(enumerate(self.train.stages), (0, 1)):
            own, mate = stage.gears[side], stage.gears[1 - side]
            size = own.teeth, mate.teeth, own.number("normal_module")
            groups[self.train.bodies[own], *size].append((index, side))
        sets = [group for group in groups.values() if len(group) > 1]
        return [group for group in sets if not self._is_idler(group)]

    def _is_idler(self, group: list[tuple[int, int]]) -> bool:
        """One gear between two equal ones passes the load on, and does not share it."""
        stages = [self.train.stages[index] for index, _ in group]
        mates = [
            self.train.bodies[s.gears[1 - side]] for s, (_, side) in zip(stages, group, strict=True)
        ]
        meshes = [np.count_nonzero(self.matrix()[self.bodies.index(mate)]) for mate in mates]
        return len(group) == 2 and len(set(mates)) == 2 and min(meshes) == 1

    def sharers(self, stage: Stage) -> int:
        index = self.train.stages.index(stage)
        return max((len(g) for g in self.alike if index in dict(g)), default=1)

    @cached_property
    def ends(self) -> list[Component]:
        """The bodies that nothing within the train can balance."""
        train, kinds = self.train, defaultdict(set)
        first = {member: group[0] for group in self.alike for member in group}
        for (index, stage), side in product(enumerate(train.stages), (0, 1)):
            kinds[train.bodies[stage.gears[side]]].add(first.get((index, side), (index, side)))
        for carrier in set(train.carriers.values()):
            kinds[carrier].add((-1, -1))
        return [body for body in self.bodies if len(kinds[body]) == 1 and body is not train.casing]

    def forces(
        self, torques: Mapping[Component, float], free: Collection[Component]
    ) -> Floats | None:
        """Under these `torques`, with any torque at all on the `free` bodies.

        The sense of a bevel or worm mesh is not known, so a force that depends on it stays open.
        """
        crossed = [stage for stage in self.train.stages if not stage.is_cylindrical][:MOST_CROSSED]
        senses = product(*([(), (stage,)] for stage in crossed))
        tried = (self._forces(self.matrix(sum(each, ())), torques, free) for each in senses)
        if not (found := [forces for forces in tried if forces is not None]):
            return None
        agree = np.isclose(np.abs(found), abs(found[0]), rtol=AGREED).all(0)
        return np.where(agree, found[0], np.nan)

    def _forces(
        self, matrix: Floats, torques: Mapping[Component, float], free: Collection[Component]
    ) -> Floats | None:
        held = [body not in free and body is not self.train.casing for body in self.bodies]
        rows, wanted = matrix[held], -np.array([torques.get(b, 0.0) for b in self.bodies])[held]
        if (forces := solved(rows, wanted)) is None:
            return None
        unit = np.eye(matrix.shape[1])
        equal = [unit[a] - unit[b] for group in self.alike for (a, _), (b, _) in pairwise(group)]
        if equal and np.isnan(forces).any():
            shared = solved(np.vstack([rows, *equal]), np.r_[wanted, np.zeros(len(equal))])
            return forces if shared is None else shared
        return forces

    def speeds(self, known: Mapping[Component, float]) -> dict[Component, float]:
        """Of each body whose speed follows from these. After a crossed mesh its sign is a guess."""
        known = dict(known) | ({self.train.casing: 0.0} if self.train.casing else {})
        rows = [index for index, body in enumerate(self.bodies) if body in known]
        ties = self.matrix().T
        found = solved(
            np.vstack([ties, np.eye(len(self.bodies))[rows]]),
            np.r_[np.zeros(len(ties)), [known[self.bodies[row]] for row in rows]],
        )
        each = zip(self.bodies, [] if found is None else found.tolist(), strict=False)
        return {body: speed for body, speed in each if not np.isnan(speed)} | known
