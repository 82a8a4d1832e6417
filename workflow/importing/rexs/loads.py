"""Each mesh's load and its driving gear, from the loads and speeds that a model states."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from math import isclose

import numpy as np

from gearstiff.analytic.arrays import Floats
from gearstiff.analytic.errors import InputError
from gearstiff.workflow.importing.mesh import Wishes
from gearstiff.workflow.importing.rexs.equilibrium import Equilibrium
from gearstiff.workflow.importing.rexs.model import Component, Model
from gearstiff.workflow.importing.rexs.places import shaft_of
from gearstiff.workflow.importing.rexs.train import Stage, Train
from gearstiff.workflow.inputs.reading.units import NM_PER_KW_AND_RPM


@dataclass(frozen=True)
class StageLoad:
    torques_Nm: dict[Component, float]  # of the mesh on each gear, about its own axis; or empty
    origin: str  # where they come from, or what is missing
    driver: Component | None = None
    speeds_rpm: dict[Component, float] = field(default_factory=dict)  # against the carrier
    remarks: tuple[str, ...] = ()
    case: int | None = None
    # The torques of every stage in the same load case, which load the same shafts.
    beside: dict[Component, dict[Component, float]] = field(default_factory=dict)
    order: float | None = None  # mesh cycles per turn of the input
    still: tuple[Component, ...] = ()  # the bodies that do not turn

    @property
    def size(self) -> float:
        return abs(next(iter(self.torques_Nm.values()), 0))


def stage_loads(model: Model, wishes: Wishes) -> dict[Component, StageLoad]:
    """By stage. Unless one is asked for, each has the load case that loads it most."""
    cases: list[int | None] = list(range(len(model.load_cases))) or [None]
    if wishes.load_case is not None:
        if not 1 <= wishes.load_case <= len(model.load_cases):
            raise InputError(
                f"has {len(model.load_cases)} load cases, so there is no load case "
                f"{wishes.load_case}; they are counted from 1"
            )
        cases = [wishes.load_case - 1]
    distinct = {_loading_of(model, case): case for case in reversed(cases)}
    each = [
        LoadCase(Train.of(model, case), case).loads(wishes, len(cases))
        for case in distinct.values()
    ]
    return {stage: max((loads[stage] for loads in each), key=lambda x: x.size) for stage in each[0]}


def _loading_of(model: Model, case: int | None) -> str:
    return repr([c.load_cases.get(case) for c in model.components.values() if case in c.load_cases])


class LoadCase:
    def __init__(self, train: Train, case: int | None) -> None:
        self.train, self.case, self.balance = train, case, Equilibrium(train)
        self.torques: dict[Component, float] = defaultdict(float)  # by body
        self.names: dict[Component, list[str]] = defaultdict(list)  # of those loads
        self.free: set[Component] = set()  # bodies that take whatever torque is left
        self.remarks: list[str] = []
        self.parts = list(train.model.components.values())
        self.speeds = self._speeds()
        self._read_loads()

    def _speeds(self) -> dict[Component, float]:
        """A speed that is only a result may be rounded or stale, so those that define lead."""
        stated = [
            (not part.flag("defines_speed", self.case), part, speed)
            for part in self.parts
            if (speed := part.number("rotational_speed", "speed_rpm", self.case)) is not None
            and (speed or part.flag("defines_speed", self.case))  # else 0 may stand for unknown
        ]
        known: dict[Component, float] = {}
        for _, part, speed in sorted(stated, key=lambda each: each[0]):
            if (body := self.train.bodies[part]) not in known:
                known = self.balance.speeds(known | {body: speed * self.train.sense(part)})
        return known if any(known.values()) else {}

    def _read_loads(self) -> None:
        loads = [part for part in self.parts if part.kind == "external_load"]
        loads = [load for load in loads if load.flag("transmits_torque", self.case) is not False]
        stated = {load: torque for load in loads if (torque := self._torque(load)) is not None}
        # A torque that does not define is a result, and counts only if no other is given.
        defining = [x for x in stated if x.flag("defines_torque", self.case) is not False]
        defining = defining if any(stated[load] for load in defining) else list(stated)
        for load in loads:
            body = self.train.bodies[load]
            if load not in defining or not (stated[load] or load.flag("defines_torque", self.case)):
                self.free.add(body)
            elif body not in self.balance.bodies:
                self.remarks.append(f"not carried over: {load.name}, which reaches no gear")
            elif stated[load]:
                self.torques[body] += stated[load]
                self.names[body].append(load.name)

    def _torque(self, load: Component) -> float | None:
        torque = load.number("torque_around_u_axis", "torque_Nm", self.case)
        power = load.number("power", "power_kW", self.case)
        speed = self.speeds.get(self.train.bodies[load])
        own = load.load_cases.get(-1 if self.case is None else self.case, {})
        if power and "power" in own and "torque_around_u_axis" not in own:
            torque = None  # the load case overrides the model
        if torque and power and speed:
            implied = abs(NM_PER_KW_AND_RPM * power / speed)
            if not isclose(implied, abs(torque), rel_tol=0.01):
                self.remarks.append(
                    f"doubtful: the torque of {load.name}, {abs(torque):.5g} N m, is used, but its "
                    f"power gives {implied:.5g} N m"
                )
        if torque or not power:
            shaft = shaft_of(self.train.model, load)
            return None if torque is None else torque * self.train.sense(shaft or load)
        if speed:
            return NM_PER_KW_AND_RPM * power / speed
        self.remarks.append(f"not carried over: the power of {load.name}, whose shaft has no speed")
        return None

    def _inputs_first(
        self, bodies: list[Component], torques: dict[Component, float] | None = None
    ) -> list[Component]:
        """By the power that they put in; else by the flags of their gears; else the fastest."""
        acting = torques or self.torques
        relative = self.speeds or self._speeds_as_if(bodies[:1])
        drivers = {self.train.bodies[g] for s in self.train.stages if (g := self._flagged(s))}
        defining = {self.train.bodies[p] for p in self.parts if p.flag("defines_speed", self.case)}
        return sorted(
            bodies,
            key=lambda body: (
                acting.get(body, 0) * self.speeds.get(body, 0) <= 0,
                body not in drivers,
                body not in defining,
                body not in self.torques,
                abs(self.torques.get(body, 0)),
                self._is_reaction(body),
                -abs(relative.get(body, 0)),
            ),
        )

    def _speeds_as_if(self, turning: list[Component]) -> dict[Component, float]:
        return self.balance.speeds(dict.fromkeys(turning, 1.0))

    def _is_reaction(self, body: Component) -> bool:
        """A ring or a carrier seldom drives."""
        gears = (g for stage in self.train.stages for g in stage.gears if g.is_ring)
        return body in {*self.train.carriers.values(), *(self.train.bodies[g] for g in gears)}

    def _flagged(self, stage: Stage) -> Component | None:
        """The gear that the file marks as driving. Many programs leave both marks false."""
        roles = (r.roles for r in self.train.model.relations_of(stage.component))
        driving = [
            each.get("gear")
            for each in roles
            if (data := each.get("stage_gear_data")) and data.flag("is_driving_gear", self.case)
        ]
        return driving[0] if len(driving) == 1 else None

    def _forces(self) -> Floats:
        """Files often leave the output's load out, or state it with the losses."""
        loose = {body for body in self.balance.ends if body not in self.torques}
        for free in (self.free, self.free | loose):
            forces = self.balance.forces(self.torques, free)
            if self.torques and forces is not None and not np.allclose(forces, 0):
                return forces
            if self.torques and forces is not None and self.free & self.torques.keys():
                self.free -= self.torques.keys()  # an open load beside a stated one took it all
                return self._forces()
        for body in self._inputs_first(list(self.torques))[:0:-1]:
            loose.add(body)
            if (forces := self.balance.forces(self.torques, self.free | loose)) is not None:
                self._drop_unbalanced(loose, forces)
                return forces
        return np.full(len(self.train.stages), np.nan)

    def _drop_unbalanced(self, bodies: set[Component], forces: Floats) -> None:
        needed = -self.balance.matrix() @ np.nan_to_num(forces)
        for body, torque in zip(self.balance.bodies, needed, strict=True):
            if body in bodies and body in self.torques:
                self.remarks.append(
                    f"not carried over: the {self.torques.pop(body):.5g} N m of "
                    f"{' and '.join(self.names.pop(body))}, since equilibrium with the other loads "
                    f"needs {torque:.5g} N m"
                )
                self.free.add(body)

    def _input(self, forces: Floats) -> tuple[Component | None, float]:
        """The body that drives the gearbox, and its torque."""
        torques = -self.balance.matrix() @ np.nan_to_num(forces)
        outer = zip(self.balance.bodies, torques.tolist(), strict=True)
        acting = {b: t for b, t in outer if abs(t) > 1e-9 and b is not self.train.casing}
        return next(((b, acting[b]) for b in self._inputs_first(list(acting), acting)), (None, 0))

    def _with_users_torque(self, forces: Floats, torque_Nm: float) -> Floats:
        """It goes to the input of whatever is left open, or else replaces the file's own."""
        if not np.isnan(forces).any():
            body, torque = self._input(forces)
            if body:
                self.names = {body: [f"--torque-Nm on {self._name(body)}"]}
            return forces * torque_Nm / abs(torque) if body else forces
        touches = self.balance.matrix() != 0
        for body in self._inputs_first([b for b in self.balance.ends if b not in self.torques]):
            if np.isnan(forces[touches[self.balance.bodies.index(body)]]).any():
                self.free.discard(body)
                self.torques[body] = torque_Nm * (-1 if self.speeds.get(body, 0) < 0 else 1)
                self.names[body] = [f"--torque-Nm on {self._name(body)}"]
                forces = self._forces()
        return forces

    def _name(self, body: Component) -> str:
        shafts = (p for p in self.parts if p.kind == "shaft" and self.train.bodies[p] is body)
        return next(shafts, body).name

    def _missing(self) -> str:
        if not all(gear.teeth for each in self.train.stages for gear in each.gears):
            return "a gear of the train has no number of teeth"
        if not self.torques:
            return "the file states no torque, and no power with a speed"
        ends = [b for b in self.balance.bodies if b in self.free or b in self.balance.ends]
        names = [self._name(body) for body in ends if body not in self.torques]
        if len(names) < 2:
            return "the file's torques contradict each other"
        return f"the file lacks the torque on one of {', '.join(names[:6])}"

    def _turning(self) -> tuple[dict[Component, float], bool]:
        """The speeds, and whether they are the file's own. Else the loaded shaft is the input."""
        if self.speeds and len(self.speeds) >= len(self.balance.bodies):
            return self.speeds, True
        known = dict(self.speeds)
        rings = [b for b in self.balance.ends if self._is_reaction(b) and b not in known]
        for body in self._inputs_first(list(self.torques))[:1] if not known else ():
            known[body] = np.sign(self.torques[body]) * (-1 if self._is_reaction(body) else 1)
        speeds = self.balance.speeds(known)
        for body in sorted(rings, key=lambda ring: ring in self.train.carriers.values()):
            speeds = speeds if body in speeds else self.balance.speeds(speeds | {body: 0.0})
        return speeds, False

    def loads(self, wishes: Wishes, among: int) -> dict[Component, StageLoad]:
        forces = self._forces()
        if wishes.torque_Nm:
            forces = self._with_users_torque(forces, wishes.torque_Nm)
        source = " and ".join(name for names in self.names.values() for name in names)
        if self.case is not None:
            source += f" in load case {self.case + 1}"
        if among > 1:
            source += f", the heaviest of {among} (--load-case picks another)"
        turning, driving = self._turning(), self._input(forces)[0]
        input_speed = turning[0].get(driving, 0) if driving else 0
        each = zip(self.train.stages, forces.tolist(), strict=True)
        found = {
            s.component: self._of(s, force, source, *turning, input_speed) for s, force in each
        }
        torques = {stage: load.torques_Nm for stage, load in found.items()}
        return {stage: replace(load, beside=torques) for stage, load in found.items()}

    def _of(
        self,
        stage: Stage,
        force: float,
        source: str,
        speeds: dict[Component, float],
        real: bool,
        input_speed: float,
    ) -> StageLoad:
        train, driver, remarks = self.train, self._flagged(stage), list(self.remarks)
        if np.isnan(force) or abs(force) < 1e-9 * max(map(abs, self.torques.values())):
            cause = (
                self._missing() if np.isnan(force) else "the mesh carries no load in this load case"
            )
            return StageLoad({}, cause, driver, {}, tuple(remarks), self.case)
        carrier = speeds.get(train.carriers[stage], np.nan) if stage in train.carriers else 0
        rolling = {g: speeds.get(train.bodies[g], np.nan) - carrier for g in stage.gears}
        power = force * stage.gears[0].teeth * rolling[stage.gears[0]]  # into the first gear
        if not driver and abs(power) > 0:
            driver = stage.gears[bool(power > 0)]
            if not self.speeds:
                remarks.append(
                    f"assumed: {driver.name} drives, since the file gives no speed that would show "
                    "which gear does"
                )
        origin = f"derived from {source}, without losses"
        if (sharers := self.balance.sharers(stage)) > 1:
            origin += f", shared equally by {sharers} meshes"
        torques = {gear: force * gear.teeth * train.sense(gear) for gear in stage.gears}
        rpm = {gear: abs(speed) for gear, speed in rolling.items() if real and abs(speed) > 1e-9}
        order = abs(power / force / input_speed) if input_speed and abs(power) > 0 else None
        still = tuple(body for body, speed in speeds.items() if abs(speed) < 1e-9)
        return StageLoad(
            torques, origin, driver, rpm, tuple(remarks), self.case, order=order, still=still
        )
