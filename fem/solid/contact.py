"""The solid model as a `LineModel`: the matrix and the springs of the contact along its lines.

The solid mesh cannot resolve the contact's width, so it carries each slice's load spread over a
band. What the band misses is local and plane. So the contact problem gets

    C = the solid's compliance between the bands,
    u = the plane model's deflection under the resolved contact, less that under the same band.

The part that is subtracted is solved on the solid's own section mesh, so that its mesh error
cancels. It reaches the solver as `Influence.counted`. Compliances are times b, in 1/MPa.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import cos, exp, sqrt

import numpy as np

from gearstiff.analytic.arrays import Complexes, Floats, Integers, Points
from gearstiff.analytic.cached import cached_property
from gearstiff.analytic.contact import hertz
from gearstiff.analytic.contact.line_contact import Influence, LineSolution
from gearstiff.analytic.contact.sharing import Springs
from gearstiff.analytic.contact.slices import Slices
from gearstiff.analytic.contact.sliding import Sliding
from gearstiff.analytic.contact.supports import SupportCompliance
from gearstiff.analytic.geometry.gaps import flank_point
from gearstiff.analytic.geometry.pair import GearPair
from gearstiff.analytic.geometry.transverse import SIDES
from gearstiff.fem.fillet import FELT_TEETH, moved_gauges, principal_stresses
from gearstiff.fem.plane.bodies import plane_section
from gearstiff.fem.plane.section import FemSection, along, directions, mean_weights
from gearstiff.fem.solid.bearings import Mounting, responses, support_compliance
from gearstiff.fem.solid.body import SolidBody
from gearstiff.fem.solid.compliance import SolidCompliance
from gearstiff.fem.solid.crack import CrackOpening, crack_opening, cracked_body
from gearstiff.fem.solid.root_stress import by_position, near_stress

LOAD_BAND = 0.6  # modules
HALF_WIDTHS_PER_BAND = 4  # a band narrower than the real contact would make the local part negative


@dataclass(frozen=True)
class SolidModel:
    section: FemSection
    solids: list[SolidCompliance]
    bodies: list[SolidBody]
    band_width: float
    local_factor: float  # on u: cos of the base helix angle, and more on a very narrow face
    mountings: tuple[Mounting, ...] = ()  # of the gears that have a shaft
    corner_contact = True
    partial_slices = True

    @property
    def tilts(self) -> bool:
        return bool(self.mountings)

    def unit_loads(
        self,
        slices: Slices,
        side: int,
        peak: Floats,
        traction: Floats | None = None,
        on: CrackOpening | None = None,
    ) -> tuple[Floats, Floats]:
        """A unit force on each slice, as weights of the splines across the face and up the flank.

        `peak` is the greatest load per width, which may widen the band. A crack that the loads act
        `on` has splines of its own.
        """
        across, up = self._bands(slices, side, peak, on)
        normal, by_friction = _parts(slices, side)
        if self.solids[side].by_kind[1] is None:
            return across, _by_hand(slices, up * normal[..., None])
        both = normal + by_friction * (0 if traction is None else traction)
        up = np.concatenate([up * both.real[..., None], up * -both.imag[..., None]], -1)
        return across, _by_hand(slices, up)

    def band(self, slices: Slices, peak: Floats) -> Floats:
        return np.maximum(self.band_width, _least_band(slices, peak))

    def _bands(
        self, slices: Slices, side: int, peak: Floats, on: CrackOpening | None = None
    ) -> tuple[Floats, Floats]:
        """Each slice's weights of the face splines and of the profile splines."""
        pair, solid = slices.pair, on or self.solids[side]
        arc = pair.gears[side].shape.arc(slices.approach.rolls[side])
        across = mean_weights(solid.face, pair.axial(slices.face), slices.weight * pair.face_width)
        return across, mean_weights(solid.profile, arc, self.band(slices, peak))

    def tooth_loads(self, solution: LineSolution, side: int) -> tuple[Integers, Floats]:
        """This gear's loaded teeth, and their forces (position, tooth, face spline, load)."""
        teeth, forces = _tooth_forces(solution, side)
        across, up = self.unit_loads(solution.slices, side, solution.peak, solution.traction)
        return teeth, _gathered(across, forces, up)

    @cached_property
    def _resolved_stress(self) -> list[Floats]:
        """The plane model's fillet stress on the loaded tooth, moved to the solid's gauges."""
        return [
            moved_gauges(flank.gauge_places, solid.gauge_places) @ flank.stress[0]
            for flank, solid in zip(self.section.flanks, self.solids, strict=True)
        ]

    def near_stress(self, solution: LineSolution, side: int) -> tuple[Integers, Floats]:
        """This gear's teeth about the loaded ones, and their `root_stress.near_stress`.

        As with the deflection, what the section's coarse mesh misses is local and plane.
        """
        slices, solid, flank = solution.slices, self.solids[side], self.section.flanks[side]
        shape, (loaded, forces) = slices.pair.gears[side].shape, _tooth_forces(solution, side)
        # The fillet feels where the load really acts, which a band near the tip would shift.
        narrow, traction = replace(self, band_width=0.0), solution.traction
        across, up = narrow.unit_loads(slices, side, 0 * solution.peak, traction)
        at_point = flank.splines.values(shape.arc(slices.approach.rolls[side]))
        force = directions(slices, side) * (1 if traction is None else 1 - 1j * traction)
        missed = along(at_point, force) @ self._resolved_stress[side].T
        coarse = solid.plane_stress * (solid.gauge_places[0] > 0)[:, None]
        missed -= up.reshape(*up.shape[:2], -1, coarse.shape[1]).sum(2) @ coarse.T
        local = _gathered(across @ solid.stress_intensities.T, forces, missed)
        stress = near_stress(
            solid.stress, solid.stress_layers, _gathered(across, forces, up), local
        )
        return np.arange(loaded[0] - FELT_TEETH, loaded[-1] + FELT_TEETH + 1), stress

    def fillet_stresses(self, solution: LineSolution) -> Iterator[Floats]:
        """Each gear's greatest principal stress (position, tooth, layer, gauge)."""
        for side in (0, 1):
            # A tooth beside the loaded ones may count, and on a web's rim the next one too.
            beside = 2 if solution.slices.pair.gears[side].blank else 1
            teeth, stress = self.near_stress(solution, side)
            kept = slice(FELT_TEETH - beside, len(teeth) - FELT_TEETH + beside)
            teeth, stress = teeth[kept], stress[:, kept]
            if (by_shaft := self._stress_by_shaft(solution, side, teeth)) is not None:
                stress += by_position(by_shaft)
            yield principal_stresses(stress)[1].astype(float, order="C")

    def port_forces(self, solution: LineSolution, side: int) -> list[tuple[Integers, Complexes]]:
        """For each order, the ports that carry a force, and those forces (position, port)."""
        if not (mounting := next((m for m in self.mountings if m.side == side), None)):
            return []
        assert solution.supports
        slices, found = solution.slices, []
        by_order = responses(self.mountings, solution.supports.response(solution.shares))[side]
        angle = mounting.angle_of_tooth_0(slices)
        for statics, response in zip(mounting.statics, by_order, strict=True):
            size = -slices.pair.face_width * solution.load * np.exp(1j * statics.order * angle)
            found.append((statics.ports, size * response[:, :-2]))
        return found

    def _stress_by_shaft(self, solution: LineSolution, side: int, teeth: Integers) -> Floats | None:
        """The shaft's torque and bending moment pass through the rim too."""
        if not (forces := self.port_forces(solution, side)):
            return None
        turns = np.exp(2j * np.pi * teeth / solution.slices.pair.gears[side].shape.teeth)
        stress = self.solids[side].port_stress
        cases = np.concatenate([stress[n][..., ports] for n, (ports, _) in enumerate(forces)], -1)
        sizes = np.concatenate(
            [at_ports.T[..., None] * turns**n for n, (_, at_ports) in enumerate(forces)]
        )
        one = np.concatenate([cases.real, -cases.imag], -1).astype(np.float32)
        return np.tensordot(one, np.concatenate([sizes.real, sizes.imag]).astype(np.float32), 1)

    def lone_springs(self, slices: Slices) -> Springs:
        plane = self.section.lone_springs(slices)
        flattening = plane.flattening
        return replace(
            plane, flattening=flattening and (lambda loads: self.local_factor * flattening(loads))
        )

    def influence(self, slices: Slices, peak: Floats) -> Influence:
        pair, lever, twist = slices.pair, slices.approach.lever, self.section.twist
        # The bodies' twist is the same for all slices, and the solver adds it in series. So it is
        # taken out of C, where the load acts along the helical normal, and of the plane band.
        matrix = -twist * cos(pair.base_helix_angle) ** 2 * lever[:, :, None] * lever[:, None, :]
        banded = -twist * lever**2
        by_friction, own_friction = None, 0 * lever
        if pair.has_friction:
            turning = Sliding.of_slices(slices, 0.0).turning()
            by_friction = (
                -twist * cos(pair.base_helix_angle) ** 2 * lever[..., None] * turning[:, None]
            )
        for side, (gear, solid) in enumerate(zip(pair.gears, self.solids, strict=True)):
            modulus, teeth = gear.material.youngs_modulus_MPa, SIDES[side] * slices.tooth_pair
            across, up = self._bands(slices, side, peak)
            (arm, rubbing), (normal, tangential) = _parts(slices, side), solid.by_kind
            bands = _by_hand(slices, up)
            own = _between(normal, across, bands, teeth) * (
                pair.face_width / modulus * arm[..., None]
            )
            matrix += own * arm[:, None]
            size = up.shape[-1]
            banded += arm**2 * (up @ solid.plane[:size, :size] * up).sum(-1) / modulus
            if by_friction is not None and tangential is not None:
                down = _between(tangential, across, bands, teeth, is_symmetric=False)
                by_friction -= down * (
                    pair.face_width / modulus * arm[..., None] * rubbing.imag[:, None]
                )
                by_friction += own * rubbing.real[:, None]
                own_friction += self._missed_friction(slices, side, peak)
        if pair.has_open_crack:
            modes = self._crack_modes(slices, peak)
            matrix += modes @ modes.swapaxes(1, 2)
            if by_friction is not None:
                by_friction += modes @ (
                    self._crack_modes(slices, peak, np.ones(())) - modes
                ).swapaxes(1, 2)
        supports = self._supports(slices, peak) if self.mountings else None
        return Influence(matrix, self.local_factor * banded, supports, by_friction, own_friction)

    def _crack_modes(self, slices: Slices, peak: Floats, traction: Floats | None = None) -> Floats:
        """As (position, slice, mode). Their products are what all cracks add to the matrix."""
        pair, found = slices.pair, []
        for side, gear in enumerate(pair.gears):
            scale = sqrt(pair.face_width / gear.material.youngs_modulus_MPa)
            for tooth, crack in gear.cracks.items():
                opening = crack_opening(cracked_body(self.bodies[side], gear, crack))
                loads = self.unit_loads(slices, side, peak, traction, opening)
                found.append(
                    scale * opening.modes(SIDES[side] * (slices.tooth_pair + tooth), *loads)
                )
        return np.concatenate(found, -1)

    def _missed_friction(self, slices: Slices, side: int, peak: Floats) -> Floats:
        """The deflection by a unit traction under the real contact, less that under the band."""
        gear, flank, solid = slices.pair.gears[side], self.section.flanks[side], self.solids[side]
        arc, normal = gear.shape.arc(slices.approach.rolls[side]), directions(slices, side)
        real = mean_weights(
            flank.splines, arc, 2 * _least_band(slices, peak) / HALF_WIDTHS_PER_BAND
        )
        resolved = (along(real, normal) @ flank.remainder[0] * along(real, -1j * normal)).sum(-1)
        up, (arm, rubbing) = self._bands(slices, side, peak)[1], _parts(slices, side)
        moved = np.split(up @ solid.plane[: up.shape[-1]], 2, -1)
        banded = arm * (
            (moved[0] * up).sum(-1) * rubbing.real - (moved[1] * up).sum(-1) * rubbing.imag
        )
        modulus = gear.material.youngs_modulus_MPa
        return self.local_factor * (resolved - banded) / modulus

    def _supports(self, slices: Slices, peak: Floats) -> SupportCompliance:
        loads = [self.unit_loads(slices, side, peak) for side in (0, 1)]
        if not slices.pair.has_friction:
            return support_compliance(self.mountings, slices, loads)
        rubbed = [self.unit_loads(slices, side, peak, np.ones(())) for side in (0, 1)]
        friction = [
            (across, both - up) for (across, up), (_, both) in zip(loads, rubbed, strict=True)
        ]
        return support_compliance(self.mountings, slices, loads, friction)

    def feels_load(self, slices: Slices, peak: Floats) -> bool:
        return bool((_least_band(slices, peak) > self.band_width).any())

    def opening(self, others: Slices, solution: LineSolution) -> Floats:
        pair, loads = others.pair, [self.unit_loads(others, side, solution.peak) for side in (0, 1)]
        twist = self.section.twist * cos(pair.base_helix_angle) ** 2 * solution.load
        opening = -twist * others.approach.lever
        for side, (gear, solid) in enumerate(zip(pair.gears, self.solids, strict=True)):
            teeth, forces = self.tooth_loads(solution, side)
            moved = deflections(
                solid.matrix, teeth, forces, SIDES[side] * others.tooth_pair, *loads[side]
            )
            opening -= moved / gear.material.youngs_modulus_MPa
        if pair.has_open_crack:
            loaded = self._crack_modes(solution.slices, solution.peak, solution.traction)
            opened = np.einsum("pim,pi->pm", loaded, solution.state.loads)
            opening += np.einsum("pim,pm->pi", self._crack_modes(others, solution.peak), opened)
        if solution.supports:
            response = solution.load * solution.supports.response(solution.shares)
            opening += support_compliance(self.mountings, others, loads).opening(response)
        return opening


def _least_band(slices: Slices, peak: Floats) -> Floats:
    radius = hertz.relative_radius(slices.approach.rolls)
    return HALF_WIDTHS_PER_BAND * hertz.half_width(peak, radius, slices.pair.contact_modulus_MPa)


def deflections(
    compliance: Floats,
    loaded: Integers,
    forces: Floats,
    teeth: Integers,
    across: Floats,
    up: Floats,
) -> Floats:
    """The outward deflection (position, slice) under the `forces` of `SolidModel.tooth_loads`.

    The slices lie on these `teeth`, and `across` and `up` are their `unit_loads`.
    """
    forces, found = (
        forces.reshape(*forces.shape[:2], -1).astype(compliance.dtype),
        np.zeros(teeth.shape),
    )
    for tooth in np.unique(teeth):
        moved = sum(
            forces[:, n] @ (compliance[tooth - t].T if tooth >= t else compliance[t - tooth])
            for n, t in enumerate(loaded)
        )
        by_load = across @ np.reshape(moved, (len(up), across.shape[-1], -1))
        found += (by_load * up).sum(-1) * (teeth == tooth)
    return found


def _tooth_forces(solution: LineSolution, side: int) -> tuple[Integers, Floats]:
    """This gear's loaded teeth, and the outward force (position, tooth, slice) on each."""
    slice_teeth, loads = SIDES[side] * solution.slices.tooth_pair, solution.state.loads
    loaded = slice_teeth[loads > 0] if loads.any() else slice_teeth[:, 0]  # a planet may run free
    teeth = np.arange(loaded.min(), loaded.max() + 1)
    width = solution.slices.pair.face_width
    return teeth, -width * loads[:, None] * (slice_teeth[:, None] == teeth[:, None])


def _gathered(across: Floats, forces: Floats, up: Floats) -> Floats:
    """Sums the slices' loads into (position, tooth, column of `across`, column of `up`)."""
    return across.swapaxes(1, 2)[:, None] @ (forces[..., None] * up[:, None])


def _parts(slices: Slices, side: int) -> tuple[Floats, Points]:
    """A unit normal force and a unit traction, over the flank's own normal.

    A corner's normal force is tilted, and is replaced by one with the same torque.
    """
    pair, approach = slices.pair, slices.approach
    shape, roll = pair.gears[side].shape, approach.rolls[side]
    nominal = pair.rolls(slices.position)[side]
    arm = (flank_point(shape, roll, nominal) / approach.normal).imag / shape.base_radius
    return arm, -1j * approach.normal * np.exp(1j * (nominal - roll) / shape.base_radius)


def _by_hand(slices: Slices, up: Floats) -> Floats:
    if slices.pair.helix_gap is None:
        return up
    right = (slices.face > 0)[..., None]
    return np.concatenate([up * right, up * ~right], -1)


def _between(
    compliance: Floats, across: Floats, up: Floats, teeth: Integers, is_symmetric: bool = True
) -> Floats:
    """The compliance (position, slice, loaded slice)."""
    each = zip(across.astype(compliance.dtype), up.astype(compliance.dtype), teeth, strict=True)
    return np.array([_at_a_position(compliance, *one, is_symmetric) for one in each])


def _at_a_position(
    compliance: Floats, across: Floats, up: Floats, teeth: Integers, is_symmetric: bool
) -> Floats:
    """A tooth's contact line covers only a stretch of the face, so only those splines are used."""
    lines, size = [], up.shape[1]
    for tooth in np.unique(teeth):
        members = np.flatnonzero(teeth == tooth)
        first, last = np.flatnonzero(abs(across[members]).max(0) > 1e-9)[[0, -1]]
        loads = across[members, first : last + 1, None] * up[members, None, :]
        lines.append(
            (tooth, slice(first * size, (last + 1) * size), loads.reshape(len(members), -1))
        )
    ordered, start = np.zeros((len(teeth), len(teeth))), 0
    for index, (tooth, rows, loads) in enumerate(lines):
        loaded, end = lines[: index + 1] if is_symmetric else lines, start + len(loads)
        blocks = np.hstack([loads @ compliance[tooth - t][rows, c] @ f.T for t, c, f in loaded])
        ordered[start:end, : blocks.shape[1]] = blocks
        if is_symmetric:
            ordered[:start, start:end] = ordered[start:end, :start].T
        start = end
    place = teeth.argsort(kind="stable").argsort()
    return ordered[place][:, place]


def solid_model(
    pair: GearPair, bodies: list[SolidBody], solids: list[SolidCompliance], band: float
) -> SolidModel:
    # On a face much narrower than the band, the local part too is in plane stress.
    softer = pair.contact_modulus_MPa / replace(pair, plane="stress").contact_modulus_MPa - 1
    narrow = 1 + softer * exp(-pair.face_width / band) * (bodies[0].faces == "free")
    # The solid holds the real body, and in the local part any body cancels.
    section = plane_section(pair.as_discs())
    mountings = tuple(
        Mounting(pair, side, gear.shaft, bodies[side], solids[side])
        for side, gear in enumerate(pair.gears)
        if gear.shaft
    )
    return SolidModel(section, solids, bodies, band, narrow * cos(pair.base_helix_angle), mountings)
