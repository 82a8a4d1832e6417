"""How the flanks roll and slide at their contacts, and the friction that follows.

A surface passes through a contact at the speed v = omega a, where the arm a is the contact's
distance from the gear's centre along the normal. On the line of action that is the roll length.

Coulomb friction adds to each normal load f the force t f along the flank, where the traction t is
the coefficient, signed positive towards the pinion's tip. In each gear's line frame the whole force
then has the direction n (1 - i t), and its lever on the pinion grows by t a.
"""

from dataclasses import dataclass, replace
from math import cos, pi

import numpy as np

from gearstiff.analytic.arrays import Floats, Mask, Points
from gearstiff.analytic.contact import hertz
from gearstiff.analytic.contact.slices import Slices
from gearstiff.analytic.errors import InputError, NotApplicable
from gearstiff.analytic.geometry.gaps import flank_point
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.lubrication import laws
from gearstiff.analytic.lubrication.conditions import Lubrication
from gearstiff.analytic.lubrication.rolling import Rolling

STICKING = 2e-3  # the slide-to-roll ratio under which friction falls to 0; about Carter's mu a / R
SETTLED = 1e-6  # of the load: the change of the friction at which a local law has converged
SHORTEST_ARM = 1e-3  # modules; a surface stands still on its base circle
NEEDS_SPEED = "friction.law needs a speed; add the pinion's speed_rpm to the case"
UNSETTLED = "the friction of this law does not settle under the loads; give a coefficient instead"
BEYOND_THE_LAW = (
    "the friction law {law} gives a coefficient so high that the mesh would lock. "
    "The roughness, the speed or the oil is far from those that the law was fitted on; give "
    "friction.coefficient instead"
)


@dataclass(frozen=True)
class Sliding:
    """Arrays have a row per position and a column per contact. Lengths are in modules.

    A line load is the force per length of the contact line, over the module, in MPa.
    """

    pair: GearPair
    load: Floats | float  # the mesh's nominal F / (b m)
    arms: Floats  # [side]
    radius: Floats  # the relative one, across the contact line
    blur: Floats | float = 0.0  # by how much the sliding at a slice's edges differs from its mean

    @classmethod
    def of(
        cls,
        pair: GearPair,
        load: Floats | float,
        position: Floats,
        rolls: Floats,
        normal: Points | float = 1.0,
        blur: Floats | float = 0.0,
    ) -> "Sliding":
        each = zip(pair.gears, rolls, pair.rolls(position), strict=True)
        arms = [(flank_point(gear.shape, roll, at) / normal).real for gear, roll, at in each]
        radius = hertz.relative_radius(rolls) / cos(pair.base_helix_angle)
        return cls(pair, load, np.array(arms), radius, blur)

    @classmethod
    def on_the_path(cls, pair: GearPair, load: Floats | float, position: Floats) -> "Sliding":
        return cls.of(pair, load, position, np.array(pair.rolls(position)))

    @classmethod
    def of_slices(cls, slices: Slices, load: Floats | float) -> "Sliding":
        pair, approach = slices.pair, slices.approach
        along_path = slices.weight * pair.helices * pair.overlap_ratio * pair.base_pitch
        blur = abs(1 + _ratio(pair)) * along_path / 2
        return cls.of(pair, load, slices.position, approach.rolls, approach.normal, blur)

    def at_speed(self, speed_rpm: float | None) -> "Sliding":
        return replace(self, pair=self.pair.at_speed(speed_rpm))

    @property
    def conditions(self) -> Lubrication:
        return self.pair.lubrication or Lubrication()

    @property
    def speeds(self) -> tuple[Floats, Floats]:
        """Of the two surfaces, per radian of the pinion."""
        return self.arms[0], self.arms[1] * _ratio(self.pair)

    @property
    def sliding(self) -> Floats:
        """Per radian of the pinion. It is positive beyond the pitch point."""
        return self.speeds[0] - self.speeds[1]

    @property
    def beyond(self) -> Floats:
        """The sign of the sliding. A slice across the pitch line has the mean of its two parts."""
        near = STICKING * self.pair.pitch_roll + self.blur
        return np.clip(self.sliding / near, -1, 1)

    def rolling(self, line_load: Floats | float) -> Rolling:
        pair, scale = self.pair, 1e-3 * self.pair.module_mm * pi / 30
        if not (speed_rpm := self.conditions.speed_rpm):
            raise InputError(NEEDS_SPEED, "speed_rpm")
        one, other = (scale * speed_rpm * np.maximum(each, SHORTEST_ARM) for each in self.speeds)
        pressure = hertz.peak_pressure(line_load, self.radius, pair.contact_modulus_MPa)
        return Rolling(
            (one, other), pair.module_mm * self.radius, pressure, 2 * pair.contact_modulus_MPa
        )

    def coefficient(self, line_load: Floats | float) -> Floats:
        pair, known, law = self.pair, self.conditions, self.conditions.law
        if not isinstance(law, str):
            return np.full(self.radius.shape, law or 0.0)
        assert known.oil and known.roughness_Ra_um
        if law == "xu":
            viscosity = float(1e3 * known.oil.viscosity_Pa_s())
            rms = laws.combined_rms_um(known.roughness_Ra_um)
            return laws.xu(self.rolling(line_load), viscosity, rms)
        at_pitch_point = Sliding.on_the_path(pair, self.load, np.zeros(())).rolling(0.0)
        load = np.asarray(self.load * pair.module_mm * cos(pair.base_helix_angle))
        return laws.schlenk(at_pitch_point, load, known.oil, known.mean_Ra_um) + 0 * self.radius

    def traction(self, line_load: Floats | float) -> Floats:
        sense = 1 if self.pair.driver == "pinion" else -1
        return sense * self.beyond * self.coefficient(line_load)

    def turning(self, side: int = 0) -> Floats:
        """What a unit traction adds to a load's lever on this gear, as a share of that lever."""
        base_radius = self.pair.gears[side].shape.base_radius
        return self.arms[side] / (base_radius * cos(self.pair.base_helix_angle))

    def check_free(self, traction: Floats) -> None:
        """A mesh locks where the friction's torque on a gear cancels that of the normal force."""
        for side, name in enumerate(("pinion", "gear")):
            against = -traction * self.turning(side)
            if against.max() >= 1:
                if isinstance(law := self.conditions.law, str):
                    raise NotApplicable(BEYOND_THE_LAW.format(law=law), "friction.law")
                found = abs(traction.flat[against.argmax()])
                raise NotApplicable(
                    f"the mesh would lock: before the pitch point, friction with a coefficient of "
                    f"{found:.3g} holds the {name} back as much as the normal force turns it. The "
                    f"coefficient must stay under {found / against.max():.3g}",
                    "friction",
                )


def check_runs(pair: GearPair, load: float) -> None:
    """Refuses a mesh that would lock anywhere on its path, whichever positions are solved."""
    along = Sliding.on_the_path(pair, load, np.linspace(*pair.path, 201))
    along.check_free(along.traction(load))


def has_settled(traction: Floats, before: Floats, loads: Floats) -> Mask:
    """Whether each position's friction is that of its loads."""
    return np.asarray((abs(traction - before) * loads).sum(1) <= SETTLED * loads.sum(1))


def _ratio(pair: GearPair) -> float:
    return pair.pinion.shape.teeth / pair.gear.shape.teeth
