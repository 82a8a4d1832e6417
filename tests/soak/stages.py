"""A random planetary stage, and what must hold for any: equilibrium and symmetry."""

from math import asin, cos, pi, radians, sin

import numpy as np

import gearstiff
from gearstiff.workflow.inputs.keys.stage import SHARED
from soak.design import GearDesign, PairDesign
from soak.draw import drawn_gear, drawn_pair
from soak.invariants import SAME, heavier, mirrored, require, require_near, scaled

GEARS = ("sun", "planet", "ring")
FAULTS = {"faults", "pitch_errors_um", "runout", "waviness"}
TILT = 0.08  # radians, by which a contact on a tip corner may leave the line of action


class StageDesign(PairDesign):
    """Its pinion is the sun, and its gear a planet."""

    def __init__(self, seed):
        super().__init__(seed)
        self.on_shafts = False
        self.picked("faulty", neither=70, pinion=10, gear=12, ring=8)

    def _draw_gears(self):
        fewest = round(2.1 / sin(radians(self.angle)) ** 2)
        sun, planet = round(self.spread(fewest, 70)), round(self.spread(fewest + 2, 45))
        shifts = [round(self.one_of(0, self.between(0, 0.3)), 3) for _ in range(2)]
        self.pinion = GearDesign(self, "pinion", sun, shifts[0])
        self.gear = GearDesign(self, "gear", planet, shifts[1])
        self.ring = GearDesign(self, "ring", -sun - 2 * planet, -shifts[0] - 2 * shifts[1] - 0.03)
        room = int(pi / asin((planet + 3) / (sun + planet)) - 0.1)
        self.count = int(self.rng.integers(1 if self.chance(0.15) else 2, min(max(room, 2), 9) + 1))


def _planets(design):
    count, places = design.count, design.pinion.teeth - design.ring.teeth
    planets = {"count": count}
    if places % count or design.chance(0.15):
        steps = np.round(places * np.arange(count) / count + design.rng.uniform(-0.7, 0.7, count))
        planets["angles_deg"] = (360 * steps / places).round(3).tolist()
    if design.chance(0.6):
        size = design.deflection_um * design.spread(0.05, 4)
        planets["pin_errors_um"] = design.rng.normal(0, size, count).round(4).tolist()
    if design.picked("faulty") == "gear":
        planets["faulty"] = int(design.rng.integers(count)) + 1
        planets["faulty_flank"] = design.one_of("sun", "ring")
    return planets


def drawn_stage(seed):
    design = StageDesign(seed)
    pair = drawn_pair(design)
    stage = {key: pair[key] for key in SHARED if key in pair and key != "center_distance_mm"}
    stage |= {"sun": pair["pinion"], "planet": pair["gear"], "ring": drawn_gear(design.ring)}
    mesh_stiffness = design.force / design.deflection_um
    for name in GEARS:
        gear, soft = stage[name], float(f"{mesh_stiffness * design.spread(0.1, 10):.4g}")
        floats = name != "planet" and design.count > 2 and design.chance(0.6)
        if "radial_stiffness_N_per_um" not in gear and design.chance(
            0.3 if name == "ring" else 0.6
        ):
            gear["radial_stiffness_N_per_um"] = 0 if floats else soft
    stage |= {"planets": _planets(design), "fixed": design.one_of("ring", "carrier", "sun")}
    turning = [each for each in ("sun", "carrier", "ring") if each != stage["fixed"]]
    stage |= {"driver": design.one_of(*turning)} if design.chance(0.4) else {}
    torque = float(f"{design.count * design.torque:.6g}")
    if stage["fixed"] != "sun" and design.chance(0.2):
        stage |= {"speed_rpm": design.speed, "power_kW": torque * design.speed * pi / 3e4}
    else:
        stage |= {"torque_Nm": torque} | ({"speed_rpm": design.speed} if design.oiled else {})
    if design.chance(0.3):
        stage["tolerances"] = {
            "pin_errors_um": round(design.deflection_um * design.spread(0.1, 2), 4)
        }
    return stage


def telling_positions(stage, seed):
    """Two anywhere, and one near to where each damaged tooth is in mesh."""
    rng = np.random.default_rng([seed, 2])
    teeth = [fault["tooth"] for name in GEARS for fault in stage[name].get("faults", ())]
    return np.r_[rng.uniform(-20, 20, 2), teeth + rng.uniform(-0.4, 0.4, len(teeth))].round(4)


def without_gross_bending(stage, found):
    """A rim that is warned of as bent by much of a module tilts contacts by more than TILT."""
    bent = max(
        (d.values["deflection_pct"] for d in found.diagnostics if d.code == "bent-rim"), default=0
    )
    if bent < 20:
        return found
    return gearstiff.planetary(heavier(stage, 10 / bent), positions=found.position)


def check_equilibrium(found):
    for name, value in vars(found).items():
        if isinstance(value, np.ndarray):
            require(np.isfinite(value), f"stage: {name} is not finite")
    case, on_sun, on_ring = found.case, found.sun_mesh_force_N, found.ring_mesh_force_N
    require([on_sun >= 0, on_ring >= 0], "stage: a mesh pulls")
    lean = cos(radians(case.helix_angle_deg))
    lever_m = case.sun.teeth * case.module_mm / 2e3 * cos(radians(case.pressure_angle_deg))
    total = found.torque_Nm / lever_m
    require_near(on_sun.sum(1), total, 2e-4 * total, "stage: the meshes do not carry the torque")
    require_near(on_sun, on_ring, TILT * on_sun.max(), "stage: a planet's torques do not cancel")
    if (
        support := case.sun.radial_stiffness_N_per_um
    ) is not None and case.sun.hold.chosen != "rollers":
        # The forces all lean alike to their radii, so only the size of their sum is compared.
        transverse = np.arctan(np.tan(radians(case.pressure_angle_deg)) / lean)
        in_plane = on_sun * lean * cos(radians(case.pressure_angle_deg)) / cos(transverse)
        pushed = abs(in_plane @ np.exp(1j * np.radians(found.planet_angles_deg)))
        offset_um = case.sun.runout.amount_um / 2 if case.sun.runout else 0
        slack = TILT * total + support * offset_um
        held = support * np.hypot(*found.sun_orbit_um.T)
        require_near(pushed, held, slack, "stage: the sun's support does not balance its meshes")


def renumbered(stage, found):
    """The last planet becomes the first. With it comes the shift of the position."""
    angles, planets = np.roll(found.planet_angles_deg, 1), stage["planets"]
    errors = np.roll(planets.get("pin_errors_um", 0 * angles), 1)
    changed = {"angles_deg": angles.tolist(), "pin_errors_um": errors.tolist()}
    return stage | {"planets": changed}, -found.sun_teeth * angles[0] / 360


def check_symmetry(stage, found, in_a_mirror):
    error = found.transmission_error_um
    deflection = found.sun_mesh_force_N / np.maximum(found.sun_mesh_stiffness_N_per_m, 1)
    slack = SAME * np.maximum(abs(error), 1e6 * np.median(deflection, 1))

    def require_same(what, data, shift=0, size=1, order=0):
        other = gearstiff.planetary(data, positions=found.position + shift)
        require_near(
            other.transmission_error_um / size, error, slack, f"the {what} stage's error differs"
        )
        shares = np.roll(found.planet_share, order, 1)
        require_near(other.planet_share, shares, SAME, f"the {what} stage's shares differ")
        for name in found.root_stress:
            ours, theirs = (each.root_stress[name]["greatest_MPa"] for each in (found, other))
            require_near(theirs, ours, 0.01 * ours, f"the {what} stage's {name} stress differs")

    more = gearstiff.planetary(heavier(stage), positions=found.position)
    require(more.transmission_error_um > error, "the stage's error falls with load")
    if in_a_mirror:
        require_same("mirrored", mirrored(stage))
    else:
        scale = 2 if found.case.module_mm < 4 else 0.5
        # Friction leaves a stage's loads alone, and a law of it may not hold at the other size.
        frictionless = {key: value for key, value in stage.items() if key != "friction"}
        require_same("scaled", scaled(frictionless, scale), size=scale)
    if not any(FAULTS & stage[name].keys() for name in GEARS) and found.period_cycles == 1:
        require_same("renumbered", *renumbered(stage, found), order=1)


def check_efficiency(file, found):
    """The meshes lose mu H_V of the power that rolls through them."""
    losses = gearstiff.efficiency(file, [found.torque_Nm], [1000], positions=4)
    require(0 < losses.efficiency.item() <= 1, "stage: the efficiency is not a fraction")
    orders, coefficient = found.orders, found.case.friction and found.case.friction.coefficient
    rolling_W = found.torque_Nm * orders["mesh"] / found.sun_teeth * 1000 * pi / 30
    if coefficient:
        lost = coefficient * losses.loss_factor * rolling_W
        slack = coefficient * lost  # the ring's meshes pass on what the sun's have left
        require_near(losses.power_loss_W, lost, slack, "stage: the loss is not mu H_V P")
